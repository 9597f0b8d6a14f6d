import type { Decimal } from "../dialect/dialect.ts";
import type { Finding } from "../issues/finding.ts";
import type { Conventions } from "./readers.ts";
import type { Spelling } from "./spelling.ts";
import type { Survey } from "./survey.ts";

/** How many cells can be read with only one decimal mark, for each mark. */
export type Proofs = Readonly<Record<Decimal, number>>;

/** What is known about a file's numbers before its columns are looked at, as plain data. */
export interface MarkHints {
  /** The file's decimal mark, and whether the caller gave it. */
  readonly decimal: Decimal;
  readonly isDecimalGiven: boolean;
  /** Semicolons are the delimiter of countries that put points between thousands. */
  readonly hasSemicolons: boolean;
  /** Whether typing cell by cell has a sample too, to judge numbers such as `1.200` by. */
  readonly doubtsCells: boolean;
}

/** All that speaks about one column. */
export interface Evidence extends MarkHints {
  /** Its name, or `""`. */
  readonly name: string;
  readonly survey: Survey;
  readonly conventions: Conventions;
  /** Whether reading goes on after a cell that does not fit its type. */
  readonly keepsMisfits: boolean;
  /** The file's columns, selected or not, and their proofs. Few files need either. */
  columns(): readonly Survey[];
  proofs(): Proofs;
  /** A few cells of the column to its right. */
  neighbour(): Survey;
}

/** What is to be told once about a column, at the first cell with this text. */
export interface Note {
  readonly text: string;
  readonly finding: Finding;
}

export interface Decision {
  readonly spelling: Spelling;
  readonly note?: Note | undefined;
}

/** Enough of any name to say what its column holds. */
const NAME_LENGTH = 200;

/** A column's name in lower case, with its words apart. */
export function wordsOfName({ name }: Evidence): string {
  return name.slice(0, NAME_LENGTH).replace(/([a-z])([A-Z])/g, "$1 $2").replace(/_/g, " ")
    .toLowerCase();
}
