import { type Converter, endAll, type Run, startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { Context } from "../../stream/stages/trace.ts";
import type { Block } from "../../core/tokens/block.ts";
import { checkHeadless, namingLink, tableChain, typingLinks } from "../chains/chain.ts";
import type { PartFacts, ReadState } from "../chains/config.ts";
import type { ReadOptions } from "../chains/options.ts";
import type { PartPlan, Use } from "../chains/part_plan.ts";
import { type RangeSource, readRange } from "./range_source.ts";

/** What the start of a file settles for all of it. */
export interface FileHead
  extends Required<Pick<PartPlan, "encoding" | "isEncodingAssumed" | "dialect" | "facts">> {
  /** How many bytes that took. The first part has at least these. */
  readonly length: number;
  /** The length of its longest record of several lines. */
  readonly longestRecord: number;
}

const STEP = 1 << 12;
const LONGEST_READ = 1 << 18;

/** Reads as far as the stages need to. */
export async function readHead(
  file: RangeSource,
  options: ReadOptions,
  context: Context,
): Promise<FileHead> {
  const probes = { columns: new Probe(options, "columns", context), ...rowProbe(options, context) };
  const all = Object.values(probes);
  const isSettled = () => all.every((probe) => probe.error || probe.isSettled);
  let length = 0;
  while (length < file.size && !isSettled()) {
    const wanted = Math.min(LONGEST_READ, Math.max(8 * STEP, length));
    const bytes = await readRange(file, length, Math.min(file.size, length + wanted));
    for (let from = 0; from < bytes.length && !isSettled(); from += STEP) {
      const step = bytes.subarray(from, from + STEP);
      for (const probe of all) probe.attempt((run) => run.push(step));
      length += step.length;
    }
  }
  if (!isSettled()) all.forEach((probe) => probe.attempt(endAll));
  const sound = Object.entries(probes).filter(([, probe]) => !probe.error);
  if (sound.length === 0) throw all.at(-1)!.error;
  const facts = Object.fromEntries(sound.map(([use, probe]) => [use, probe.facts]));
  return { ...sound[0]![1].text, facts, length };
}

/** Options that need names can be meant only for columns, which have a header by default. */
function rowProbe(options: ReadOptions, context: Context): { rows?: Probe } {
  try {
    if (!options.header) checkHeadless(options);
  } catch {
    return {};
  }
  return { rows: new Probe(options, "rows", context) };
}

/** Runs the stages of one use over the head, and notes what they settle. */
class Probe {
  error: unknown;
  readonly #run: Run<Chunk>;
  readonly #settled: ReadState;
  #hasRow = false;
  #longestRecord = 0;

  constructor(options: ReadOptions, use: Use, context: Context) {
    this.#settled = { context };
    const forColumns = use === "columns";
    const { header = forColumns, types = forColumns && "columns", select } = options;
    const settings = {
      ...options,
      header,
      types,
      select: forColumns ? undefined : select,
      skipFooter: undefined,
      // A part may be given a listener, and its rows are then labelled.
      onIssue: ignore,
    };
    const [detect, tokenize, ...rest] = tableChain(settings, (own) => [
      ...forColumns || own.header ? [namingLink({ ...own, select })] : [],
      // A misfit is for the first part to tell of, and must not hide that the types are settled.
      // Rows must not go on before the sample is full either, as they would with `detect: false`.
      ...typingLinks({ ...own, onInvalid: "null", detect: undefined }),
    ]);
    const measure: Converter<Block, Block> = (emit) => ({
      push: (block) => {
        this.#measure(block);
        emit(block);
      },
    });
    this.#run = startChain(
      [detect!, tokenize!, measure, ...rest],
      () => this.#hasRow = true,
      this.#settled,
    );
  }

  attempt(work: (run: Run<Chunk>) => void): void {
    try {
      if (!this.error) work(this.#run);
    } catch (error) {
      this.error = error;
    }
  }

  get isSettled(): boolean {
    const { tableFacts, input } = this.#settled;
    const awaitsTable = tableFacts !== undefined && !tableFacts();
    return this.#hasRow && !awaitsTable && !input!.isHolding;
  }

  get facts(): PartFacts {
    const { widths, header, typed, tableFacts } = this.#settled;
    return { widths, header, types: typed?.facts, table: tableFacts?.() };
  }

  get text(): Omit<FileHead, "facts" | "length"> {
    const { isDecimalGuessed: _, ...dialect } = this.#settled.label!;
    const { encoding = "utf-8", isHolding } = this.#settled.input!;
    const isEncodingAssumed = isHolding === false;
    return { dialect, encoding, isEncodingAssumed, longestRecord: this.#longestRecord };
  }

  #measure(block: Block): void {
    for (let record = 0; record < block.count; record++) {
      if (block.line(record + 1) - block.line(record) < 2) continue;
      const length = block.start(record + 1) - block.start(record);
      this.#longestRecord = Math.max(this.#longestRecord, length);
    }
  }
}
