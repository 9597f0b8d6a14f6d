import type { Meaning, Wording } from "../cells/date_words.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Advice, Finding } from "../issues/finding.ts";
import type { Parse } from "./cell_reader.ts";
import type { DateOrder } from "./column_type.ts";
import type { Spelling } from "./spelling.ts";
import type { Survey } from "./survey.ts";

/** How many cells can be read with only one decimal mark, for each mark. */
export interface Proofs extends Readonly<Record<Decimal, number>> {
  /** The mark that they show beyond doubt, if none shows the other. */
  readonly settled: Decimal | undefined;
}

/** What is known about a file's numbers before its columns are looked at, as plain data. */
export interface MarkHints {
  /** The file's decimal mark, and whether the caller gave it. */
  readonly decimal: Decimal;
  readonly isDecimalGiven: boolean;
  /** Semicolons are the delimiter of countries that put points between thousands. */
  readonly hasSemicolons: boolean;
  /** Between commas a decimal comma needs quotes, so such files have points as a rule. */
  readonly hasCommas: boolean;
  /** Whether the text may well be the reader's own, as a codec's is, and so have decimal points. */
  readonly expectsPoints: boolean;
  /** Whether typing cell by cell has a sample too, to judge numbers such as `1.200` by. */
  readonly doubtsCells: boolean;
}

/** What `locale` and `timeZone` say, for whatever a file leaves open. */
export interface Region {
  readonly locale?: string;
  readonly decimal?: Decimal;
  readonly order?: DateOrder;
  /** Absent for the Gregorian one. */
  readonly calendar?: string | undefined;
  /** When the zone's clocks show a time. */
  instantOf?(clock: number): number;
}

/** What all the columns of a run share. */
export interface Conventions {
  readonly decimal: Decimal;
  readonly dateOrder?: DateOrder | undefined;
  readonly firstYear?: number | undefined;
  readonly nulls: ReadonlySet<string>;
  readonly region?: Region | undefined;
  /** The core has none. */
  readonly guesser?: Guesser | undefined;
  /** The value of an unquoted empty cell, if the caller gave one. */
  readonly empty?: { readonly value: unknown } | undefined;
}

/** All that speaks about one column. */
export interface Evidence extends MarkHints {
  /** Its name, or `""`. */
  readonly name: string;
  readonly survey: Survey;
  readonly conventions: Conventions;
  /** Whether reading goes on after a cell that does not fit its type. */
  readonly keepsMisfits: boolean;
  /** Whether the survey has seen every row, so that no later one can contradict it. */
  readonly isWholeFile: boolean;
  /** The file's columns, selected or not, and their proofs. Few files need either. */
  columns(): readonly Survey[];
  proofs(): Proofs;
  /** A few cells of the column to its right. */
  neighbour(): Survey;
  /** Whether all its cells are in quotes, while the file's numbers as a rule are not. */
  isQuotedAlone(): boolean;
}

/** What is to be told once about a column, at the first cell with this text. */
export interface ColumnRemark {
  readonly text: string;
  readonly finding: Finding;
}

export interface Decision {
  readonly spelling: Spelling;
  readonly remark?: ColumnRemark | undefined;
}

/** What the main entry adds to typing by column. */
export interface Guesser {
  /** For `types: "auto"`. */
  decide(evidence: Evidence): Decision;
  /** Why `types: "columns"` leaves a column as text although it nearly has a type, if it does. */
  explain(evidence: Evidence): ColumnRemark | undefined;
  /** Adds to a spelling of dates what the column's name, its neighbours and the locale say. */
  refineDates(spelling: Spelling, evidence: Evidence): Spelling;
  /** All that the folded words of a date may mean, in any language. */
  meaningsOf(
    wording: Wording,
    spelling: Spelling,
    locale: string | undefined,
  ): Meaning[];
  /** Reads dates by their `format`. */
  formatParser(spelling: Spelling, conventions: Conventions): Parse;
  /** What would make a cell fit a type. */
  advise(text: string, spelling: Spelling, conventions: Conventions): Advice;
}

/** Enough of any name to say what its column holds. */
export const NAME_LENGTH = 200;

/** A column's name in lower case, with its words apart. */
export function wordsOfName({ name }: Evidence): string {
  return name.slice(0, NAME_LENGTH).replace(/_|(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
}
