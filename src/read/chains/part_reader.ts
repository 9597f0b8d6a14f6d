import type { Brief } from "../../core/brief.ts";
import { createIssue, factsOf, splitError } from "../../core/issues/create_issue.ts";
import { CsvError, type Issue } from "../../core/issues/csv_error.ts";
import type { Settled } from "../../core/settled.ts";
import { LF } from "../../core/tokens/locator.ts";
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
import { BytePlaces } from "./_byte_places.ts";
import type { ReadOptions } from "./options.ts";
import { type PartPlan, termsOfPart, type Use } from "./part_plan.ts";

/** The chain for these options, and if they are a split's, a guard around it. */
export function wholeOrPart(
  options: ReadOptions,
  brief: Brief,
  use: Use,
  chainFor: (options: ReadOptions, brief: Brief) => Link[],
): Link[] {
  if (!options.split) return chainFor(options, brief);
  const plan = options.split as PartPlan;
  const [settings, part] = termsOfPart(options, use);
  const partChain = (own: ReadOptions) => chainFor(own, { ...brief, ...part });
  return [(emit, _next, settled) => new PartReader(plan, settings, partChain, emit, settled)];
}

/** Checks that a part has just its bytes, and gives each issue its place in the whole file. */
class PartReader implements Run<Chunk> {
  readonly #plan: PartPlan;
  readonly #places: BytePlaces;
  readonly #stages: ChainRun<Chunk>;
  readonly #settled: Settled;
  /** Whether a record may be told of long after the tokenizer has delivered it. */
  readonly #holdsRecords: boolean;
  #at: number;

  constructor(
    plan: PartPlan,
    settings: ReadOptions,
    chainFor: (settings: ReadOptions) => Link[],
    emit: Emit<unknown>,
    settled: Settled,
  ) {
    const { onIssue } = settings;
    this.#plan = plan;
    this.#settled = settled;
    this.#holdsRecords = Boolean(onIssue || settings.skipFooter);
    this.#at = plan.start;
    this.#places = new BytePlaces(plan.start, plan.encoding);
    const placing = onIssue && { onIssue: (issue: Issue) => onIssue(this.#placed(issue)) };
    this.#stages = startChain(chainFor({ ...settings, ...placing }), emit, settled);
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
    if (this.#holdsRecords || !batcher?.isDirect || input!.isHolding) return undefined;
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
