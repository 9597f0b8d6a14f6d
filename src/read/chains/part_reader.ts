import { isBytes } from "../../stream/helpers/bytes.ts";
import { describe } from "../../stream/helpers/inspect.ts";
import {
  type AGAIN,
  type ChainRun,
  type Emit,
  type Link,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { createIssue, factsOf, splitError } from "../../core/issues/create_issue.ts";
import { CsvError, type Issue } from "../../core/issues/csv_error.ts";
import { LF } from "../../core/tokens/locator.ts";
import { BytePlaces } from "./_byte_places.ts";
import type { ReadConfig, ReadState } from "./config.ts";
import { configOfPart, type PartPlan, type Use } from "./part_plan.ts";

/** The chain for these options, and if they are a split's, a guard around it. */
export function wholeOrPart(
  config: ReadConfig,
  use: Use,
  chainFor: (config: ReadConfig) => Link[],
): Link[] {
  if (!config.split) return chainFor(config);
  const plan = config.split as PartPlan;
  const part = configOfPart(config, use);
  return [(emit, _next, settled) => new PartReader(plan, part, chainFor, emit, settled)];
}

/** Checks that a part has just its bytes, and gives each issue its place in the whole file. */
class PartReader implements Run<Chunk> {
  readonly #plan: PartPlan;
  readonly #places: BytePlaces;
  readonly #stages: ChainRun<Chunk>;
  readonly #settled: ReadState;
  /** Whether a record may be told of long after the tokenizer has delivered it. */
  readonly #holdsRecords: boolean;
  #at: number;

  constructor(
    plan: PartPlan,
    config: ReadConfig,
    chainFor: (config: ReadConfig) => Link[],
    emit: Emit<unknown>,
    settled: ReadState,
  ) {
    const { onIssue } = config;
    this.#plan = plan;
    this.#settled = settled;
    this.#holdsRecords = Boolean(onIssue || config.skipFooter);
    this.#at = plan.start;
    this.#places = new BytePlaces(plan.start, plan.encoding);
    const placing = onIssue && { onIssue: (issue: Issue) => onIssue(this.#placed(issue)) };
    this.#stages = startChain(chainFor({ ...config, ...placing }), emit, settled);
  }

  push(chunk: Chunk): void {
    if (!isBytes(chunk)) throw new TypeError(`a split is read from bytes, not ${describe(chunk)}`);
    if (this.#at + chunk.length > this.#plan.end) {
      throw this.#lengthError("more; the source may have ignored the range");
    }
    // At a line's start the stages may hold nothing, and then nothing needs to be remembered.
    const lineEnd = chunk.lastIndexOf(LF) + 1;
    this.#feed(chunk.subarray(0, lineEnd));
    this.#feed(chunk.subarray(lineEnd));
  }

  end(): void | typeof AGAIN {
    if (this.#at < this.#plan.end) {
      throw this.#lengthError(`only ${this.#at - this.#plan.start}; the file may have changed`);
    }
    return this.#placingErrors(this.#stages.end);
  }

  halt(): void {
    this.#placingErrors(this.#stages.halt);
  }

  #feed(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.#places.add(bytes);
    this.#placingErrors(() => this.#stages.push(bytes));
    this.#at += bytes.length;
    const line = bytes.at(-1) === LF ? this.#nextLineIfIdle() : undefined;
    if (line === undefined) this.#places.keep();
    else this.#places.restart(line, this.#at);
  }

  /** The line that comes next, if no stage holds anything above it. */
  #nextLineIfIdle(): number | undefined {
    const { batcher, tokenizer, input } = this.#settled;
    if (this.#holdsRecords || !batcher?.hasStarted || input!.isHolding) return undefined;
    return tokenizer!.nextLine;
  }

  #placingErrors<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CsvError) || error.offset !== undefined) throw error;
      const { cause } = error;
      throw new CsvError(this.#placed(error), cause === undefined ? {} : { cause });
    }
  }

  #placed(issue: Issue): Issue {
    const { finding, position } = factsOf(issue);
    const { line, column } = position;
    const byte = line > 0 ? this.#places.find(line, column) : this.#at;
    return createIssue(finding, { ...position, byte, isMidFile: this.#plan.start > 0 });
  }

  #lengthError(found: string): CsvError {
    const { start, end } = this.#plan;
    const wanted = `the part from byte ${start} should have ${end - start} bytes`;
    return splitError(`${wanted}, but has ${found}`, this.#at);
  }
}
