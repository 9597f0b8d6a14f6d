import { isStream } from "../../stream/codecs/codec.ts";
import { describe, hasTag, lazily } from "../../stream/helpers/basics.ts";
import type { Link } from "../../stream/stages/converter.ts";
import { chainStage, sliced } from "../../stream/stages/drivers.ts";
import { type Delay, DONE, Flow, WAIT } from "../../stream/stages/flow.ts";
import { applyStage } from "../../stream/stages/pipe.ts";
import {
  type ByteSource,
  type Chunk,
  needsTraces,
  type Source,
} from "../../stream/stages/stage.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import { createError, type Issue, quoted, START } from "../../core/issues/issues.ts";
import { checkOptions, COUNT, STRING } from "../../core/issues/option_rules.ts";
import type { FileContext } from "../../core/rows/row_group.ts";
import type { Known, RowOf } from "../../core/types/row_types.ts";
import { GIVING_ROWS, tableChain, typingLinks } from "../chains/chain.ts";
import { type ReadConfig, type ReadOptions, recordRules } from "../chains/config.ts";
import { Input, ownNaming } from "./_input.ts";
import { type JoinedTable, joinedTable, sourceLink, spreadLink, Union } from "./_union.ts";

/** Options of {@linkcode concatCsv}: those of reading, with a header by default. They hold for each source. */
export interface ConcatOptions extends Omit<ReadOptions, "header" | "split" | "table"> {
  /** `true` by default. A list names the columns of files that have no header. */
  header?: true | "auto" | readonly string[] | undefined;
  /** The table to read in each source, from 0, without its title, totals and notes. */
  table?: number | undefined;
  /** The name of a first column, which has the key or the position of each record's source. */
  sourceColumn?: string | undefined;
}

/** A file in any form. */
export type CsvSource = Chunk | Source<Chunk> | ByteSource;

/** The record that {@linkcode concatCsv} gives for these sources and options. */
export type JoinedRecord<Sources, Options> =
  & (Options extends { sourceColumn: infer Name extends string }
    ? Record<Name, Sources extends readonly unknown[] ? number : string>
    : unknown)
  & RowOf<Options, true>;

const concatRules = /* @__PURE__ */ lazily(() => ({
  ...recordRules(),
  table: COUNT,
  sourceColumn: STRING,
}));

/**
 * Gives the records of several files in turn, each with the columns of all. Every file has its own
 * dialect and encoding. Names match whatever their case, accents, spaces and punctuation, and the
 * first spelling is kept.
 *
 * `sources` is a list, or an object that names them. An issue has that position or key as its
 * `source`.
 *
 * @example
 * ```ts
 * import { concatCsv, toArray } from "@rowflow/csv";
 *
 * const months = { jan: "day,temp\n1,4.5\n", feb: "Temp;Wind;Day\n5,5;9;2\n" };
 * await toArray(concatCsv(months, { types: "auto", sourceColumn: "month" }));
 * // [{ month: "jan", day: 1, temp: 4.5, Wind: null }, { month: "feb", day: 2, temp: 5.5, Wind: 9 }]
 * ```
 */
export function concatCsv<
  Sources extends readonly CsvSource[] | { readonly [name: string]: CsvSource },
  const Options extends ConcatOptions = Record<never, never>,
>(
  sources: Sources,
  options?: Known<Options, ConcatOptions>,
): AsyncIterable<JoinedRecord<Sources, Options>> {
  const given: ConcatOptions = options ?? {};
  checkOptions(given, concatRules());
  checkedSyntax(given);
  const inputs = entriesOf(sources).map(([name, source]) => new Input(name, source as never));
  return chainStage<object[], never>([oneByOne])(new Join(inputs, given));
}

/** As a step of a chain, it hands records to a writer by plain calls, which saves a quarter of the time. */
const oneByOne: Link = (emit) => ({
  push(records: object[]) {
    for (let at = 0; at < records.length; at++) emit(records[at]);
  },
});

function entriesOf(sources: unknown): [name: string | number, source: unknown][] {
  if (Array.isArray(sources)) return [...sources.entries()];
  const isPlain = hasTag(sources, "Object") && !isStream(sources);
  if (isPlain) return Object.entries(sources as object);
  throw new TypeError(`expected a list of sources or an object of them, not ${describe(sources)}`);
}

/** Reads the names of all sources, and then the records of each, in lists. */
class Join extends Flow<object[]> {
  readonly #inputs: readonly Input[];
  readonly #config: ReadConfig;
  readonly #sourceColumn: string | undefined;
  #table: JoinedTable | undefined;
  /** By source, where its columns are among all. */
  readonly #places: number[][] = [];
  #next = 0;
  #records: Flow<object> | undefined;

  constructor(
    inputs: readonly Input[],
    { sourceColumn, header = true, ...options }: ConcatOptions,
  ) {
    super({ isRepeatable: inputs.every((input) => input.isRepeatable) });
    this.#inputs = inputs;
    this.#config = { ...options, header };
    this.#sourceColumn = sourceColumn;
  }

  protected fill(): Delay {
    if (!this.#table) return this.#readNames();
    const input = this.#inputs[this.#next];
    if (!input) return this.finish();
    const records = this.#records ??= this.#read(input, this.#table, this.#places[this.#next]!);
    let first;
    try {
      first = records.poll();
    } catch (error) {
      throw input.namedError(error);
    }
    if (first === WAIT) return records;
    if (first !== DONE) return this.emit(records.pollRest(first));
    this.#records = undefined;
    this.#next++;
  }

  async #readNames(): Promise<void> {
    const union = new Union();
    for (const input of this.#inputs) {
      if (this.finished) return;
      const names = await input.readNames(this.#config)
        .catch((error) => Promise.reject(input.namedError(error)));
      this.#places.push(union.add(names));
    }
    const table = joinedTable(union.names, this.#config);
    const names = this.#withSourceColumn(table.names);
    if (union.names.length > 0) {
      this.state.context = { names } as FileContext;
      this.#config.onHeader?.([...names]);
    }
    this.#table = table;
  }

  #withSourceColumn(names: readonly string[]): readonly string[] {
    const name = this.#sourceColumn;
    if (name === undefined) return names;
    if (!names.includes(name)) return [name, ...names];
    const cause = `sourceColumn names ${quoted(name)}, which is a column already`;
    throw createError({ code: "duplicate_header", cause, isOfFile: true }, START);
  }

  #read(input: Input, table: JoinedTable, places: readonly number[]): Flow<object> {
    const { onIssue } = this.#config;
    const name = this.#sourceColumn;
    const telling = onIssue && { onIssue: (issue: Issue) => onIssue(input.named(issue)) };
    const chain = tableChain({ ...this.#config, ...telling }, (own) => [
      ownNaming(own),
      spreadLink(table, places, own),
      ...typingLinks(own),
      ...name === undefined ? [] : [sourceLink({ name, value: input.name }, own)],
    ]);
    const chunks = input.chunks();
    // The stages behind the join say whether its rows need traces.
    chunks.state.isPiped = !needsTraces(this.state);
    return applyStage(chunks, sliced(chainStage<Chunk, object>([...chain, GIVING_ROWS])));
  }

  protected async release(reason: unknown): Promise<void> {
    const left = this.#inputs.slice(this.#next).map((input) => input.cancel(reason));
    await Promise.all([this.#records?.cancel(reason), ...left]);
  }
}
