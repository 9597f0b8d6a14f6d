import { mostCommon } from "../../stream/helpers/most_common.ts";
import { extentOf, type Row } from "../cells/filled.ts";
import type { Advice, Finding } from "../issues/finding.ts";
import type { Records } from "../tokens/records.ts";

/** How many fields the records of a table have. It is plain data, so a split can carry it. */
export interface Widths {
  /** Those that a record should have. Unless the caller has named them, the first record says. */
  width?: number | undefined;
  /** The columns up to the last that has a name or a value. Empty cells beyond them are dropped. */
  readonly used?: number | undefined;
  /** If most rows are wider than the header: the width up to which a row is like them. */
  readonly usualWidth?: number | undefined;
  /** The width of all rows under the header, if a delimiter at the end makes it differ by one. */
  readonly rowWidth?: number | undefined;
}

interface Options {
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  readonly strict?: boolean | undefined;
  readonly table?: unknown;
}

/** Rows that must have the same width for it to be the table's. */
export const FEW_ROWS = 32;

/** The rows of a sample that hold anything, under the names that the caller has given. */
function tableOf(sample: readonly Row[], { header }: Options): Row[] {
  const rows = sample.filter(extentOf);
  return typeof header === "object" ? [header, ...rows] : rows;
}

/** Whether a sample of the first records is long enough for `widthsOf`. */
export function showsWidths(sample: readonly Row[], options: Options): boolean {
  const last = sample.at(-1)!;
  // Whoever reads a report has waited for its first rows, and they show which columns are in use.
  if (options.table !== undefined && sample.length < FEW_ROWS) return false;
  if (!options.strict) return extentOf(last) > 0;
  const table = tableOf(sample, options);
  if (table.length >= FEW_ROWS) return true;
  return table.length > 1 && !rowWidthOf(table);
}

export function widthsOf(sample: readonly Row[], options: Options): Widths {
  const { header } = options;
  if (!header) return {};
  const table = tableOf(sample, options);
  const width = typeof header === "object" && header.length > 0 ? header.length : undefined;
  const rows = sample.filter(extentOf);
  // A cell beyond the header makes no column for the other rows.
  const used = rows[0] && (width ?? Math.min(rows[0].length, Math.max(...rows.map(extentOf))));
  return { width, used, usualWidth: usualWidthOf(table), rowWidth: rowWidthOf(table) };
}

function usualWidthOf([header = [], ...rows]: readonly Row[]): number | undefined {
  const widths = rows.filter((row) => extentOf(row) > header.length).map(({ length }) => length);
  if (2 * widths.length <= rows.length) return undefined;
  const usual = mostCommon(widths);
  const areEven = 2 * widths.filter((width) => width === usual).length > rows.length;
  return areEven ? usual : Number.MAX_SAFE_INTEGER;
}

function rowWidthOf([header, ...rows]: readonly Row[]): number | undefined {
  const width = rows[0]?.length;
  const areEven = rows.slice(0, FEW_ROWS - 1).every((row) => row.length === width);
  return areEven && Math.abs(width! - header?.length!) === 1 ? width : undefined;
}

/** How many cells a record gives. */
export function keptWidth(block: Records, record: number, { used = Infinity }: Widths): number {
  let width = block.width(record);
  while (width > used && block.isVacant(block.firstField(record) + width - 1)) width--;
  return width;
}

/** Whether a record is as wide as it should be. Only a strict reader minds a surplus delimiter. */
export function fits(block: Records, record: number, widths: Widths, strict = false): boolean {
  const width = block.width(record);
  if (width === (widths.width ?? width)) return true;
  return keptWidth(block, record, widths) === widths.used && (!strict || width === widths.rowWidth);
}

/** Whether the columns surely have names, from the file or from the caller. */
export function hasNames({ header }: Options): boolean {
  return typeof header === "object" ? header.length > 0 : header === true;
}

export function widthFault(width: number, expected: number): Finding {
  const fields = width === 1 ? "field" : "fields";
  return {
    code: width < expected ? "too_few_fields" : "too_many_fields",
    cause: `this record has ${width} ${fields} where the table has ${expected}`,
  };
}

export const UNQUOTED_DELIMITER: Advice = {
  action: "a cell may hold a delimiter without being quoted",
};
