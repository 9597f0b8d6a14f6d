import type { Finding } from "../issues/finding.ts";

/** What a reader gives for text that is not of its type. */
export const MISFIT: unique symbol = Symbol("misfit");

/** A value that comes with a finding, or `MISFIT` with its reason. */
export class Remark {
  readonly value: unknown;
  /** Its cause is said of the cell. One finding is told once for each column. */
  readonly finding: Finding;

  constructor(value: unknown, finding: Finding) {
    this.value = value;
    this.finding = finding;
  }
}

export function refusal(finding: Finding): Remark {
  return new Remark(MISFIT, finding);
}

/** Gives a value, `MISFIT` or a `Remark` for a cell that is trimmed and not empty. */
export type Parse = (text: string) => unknown;

export function isRefused(result: unknown): boolean {
  const value = result instanceof Remark ? result.value : result;
  return value === MISFIT;
}

/** Turns a cell's text into its value. It has no side effects, and may be asked twice. */
export interface Reader {
  read(text: string, quoted: boolean): unknown;
  /** Whether it does nothing but read by its column's spelling, so that a faster one may stand in. */
  readonly followsSpelling?: boolean;
  /** For a reader that decides cell by cell, and knows no nulls: whether it reads quoted cells too. */
  readonly readsQuoted?: boolean | undefined;
  /** For a reader that leaves text as it is or makes it `null`: no more bytes than this are `null`. */
  readonly longestNull?: number | undefined;
  /** Whether the kernel must leave numbers such as `1.200` to `read`. */
  readonly isWary?: boolean;
}
