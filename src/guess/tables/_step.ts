import type { Head } from "./_head.ts";
import type { Line } from "./_line.ts";
import type { Role, Ruling } from "./role.ts";

/** The roles of the next rows, and the head of a table that starts after them. */
export interface Step {
  readonly rulings: readonly Ruling[];
  readonly head?: Head | undefined;
  /** The first of the rows that belong to that table, as its title. */
  readonly titleAt?: number;
}

/** What the last row that held anything was, and whether blank rows have followed it. */
export interface Recent {
  readonly role: Role;
  readonly isApart: boolean;
}

export const DATA: Ruling = { role: "data" };

export function roleOfEmpty(line: Line): Role {
  return line.isRule ? "note" : "blank";
}
