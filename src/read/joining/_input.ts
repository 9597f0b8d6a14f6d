// One source of a join, which is read twice: for its names, and then for its records.
import { keep } from "../../stream/helpers/basics.ts";
import { endAll, type Link, startChain } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/drivers.ts";
import { type Delay, DONE, type Flow, ignore, WAIT } from "../../stream/stages/flow.ts";
import { isRepeatable, Relay, toFlow } from "../../stream/stages/sources.ts";
import type { Chunk, Source } from "../../stream/stages/stage.ts";
import { plainNaming } from "../../core/headers/namer.ts";
import { createIssue, CsvError, factsOf, type Issue } from "../../core/issues/issues.ts";
import { namingLink, tableChain } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";

export class Input {
  /** Its key or its position among the sources. */
  readonly name: string | number;
  readonly isRepeatable: boolean;
  readonly #source: Source<Chunk>;
  #flow: Flow<Chunk>;
  /** What has been read of a source that cannot be read again. */
  readonly #head: Chunk[] = [];

  constructor(name: string | number, source: Source<Chunk>) {
    this.name = name;
    this.isRepeatable = isRepeatable(source);
    this.#source = source;
    this.#flow = toFlow(source);
  }

  /** A file is closed again, so that any number of them can be joined. */
  async readNames(config: ReadConfig): Promise<readonly string[]> {
    const flow = this.#flow;
    const state: ReadState = {};
    let names: string[] | undefined;
    const onHeader = (found: string[]) => void (names ??= found);
    // Whatever there is to tell is told when the records are read.
    const quiet = { ...config, strict: false, onIssue: undefined, onDialect: undefined };
    const run = startChain(tableChain(quiet, (own) => [ownNaming(own, onHeader)]), ignore, state);
    while (!names) {
      const chunk = flow.poll();
      if (chunk === DONE) break;
      if (chunk === WAIT) await flow.wait();
      else {
        state.context ??= flow.state.context;
        if (!this.isRepeatable) this.#head.push(keep(chunk));
        for (const slice of slices(chunk, HEAD_SLICE)) if (!names) run.push(slice);
      }
    }
    if (!names) endAll(run);
    if (this.isRepeatable) await this.#restart();
    return names ?? [];
  }

  async #restart(): Promise<void> {
    const used = this.#flow;
    this.#flow = toFlow(this.#source);
    await used.cancel();
  }

  /** All its chunks, from the first. */
  chunks(): Flow<Chunk> {
    return this.#head.length > 0 ? new Replay(this.#head.splice(0), this.#flow) : this.#flow;
  }

  cancel(reason: unknown): Promise<void> {
    return this.#flow.cancel(reason);
  }

  /** The same issue, which also says that it is about this source. */
  named(issue: Issue): Issue {
    const { details, position } = factsOf(issue);
    return createIssue(details, { ...position, source: this.name });
  }

  /** An error that the caller has made of an issue has its source already. */
  namedError(error: unknown): unknown {
    if (!(error instanceof CsvError) || error.source !== undefined) return error;
    const { cause } = error;
    return new CsvError(this.named(error), cause === undefined ? {} : { cause });
  }
}

/** Most headers are found in the first of these. */
const HEAD_SLICE = 1 << 14;

/** Names a source's columns as it has them. What the options ask of names is asked of all sources together. */
export function ownNaming(config: ReadConfig, onHeader?: (names: string[]) => void): Link {
  const matchNames = plainNaming(config).wishes;
  return namingLink({ ...config, select: undefined, looseNames: false, matchNames, onHeader });
}

class Replay<T> extends Relay<T, T> {
  readonly #head: T[];

  constructor(head: T[], rest: Flow<T>) {
    super(rest);
    this.#head = head.reverse();
  }

  protected fill(): Delay {
    const item = this.#head.pop() ?? this.upstream.poll();
    if (item === WAIT) return this.upstream;
    return item === DONE ? this.finish() : this.emit(item);
  }
}
