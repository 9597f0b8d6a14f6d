import type { Advice } from "../issues/finding.ts";

/** Why a cell cannot be written. It is thrown to the writer, which knows where the cell is. */
export class Unwritable {
  /** What is said of the cell. */
  readonly cause: string;
  readonly advice: readonly Advice[];

  constructor(cause: string, ...advice: Advice[]) {
    this.cause = cause;
    this.advice = advice;
  }
}
