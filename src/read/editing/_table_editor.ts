// Finds the cells that an answer of the caller's changes.
import { describe, hasTag } from "../../stream/helpers/basics.ts";
import { createError, type CsvError, quoted } from "../../core/issues/issues.ts";
import { isObject } from "../../core/issues/option_rules.ts";
import { type CsvRow, isIndexed } from "../../core/rows/csv_row.ts";
import { listOfNames } from "../../core/rows/missing_columns.ts";
import { positionOfCell, rangeOf, type RowGroup, traceAt } from "../../core/rows/row_group.ts";
import { positionIn } from "../../core/rows/shape.ts";
import type { WriteOptions } from "../../core/writing/options.ts";
import { separatorOf } from "../forms/file_form.ts";
import type { TableForm } from "../forms/table_form.ts";
import { type Edit, type NewCell, Patcher, type Place } from "./_patches.ts";
import type { EditedTable } from "./_reading.ts";
import type { EditOptions } from "./options.ts";

type Settings = EditOptions & Pick<WriteOptions, "bom" | "sepLine">;

export class TableEditor {
  readonly form: TableForm;
  readonly patcher: Patcher;
  /** The names of the added columns, as cells of the header. */
  readonly headings: readonly NewCell[];
  readonly #table: EditedTable;
  readonly #add: readonly string[];

  /** `first` is the table's header, or else its first rows. */
  constructor(table: EditedTable, first: RowGroup, settings: Settings) {
    const { add = [], escapeFormulas, bom, sepLine, nullValues, types } = settings;
    const { form, header, names } = table;
    const { syntax } = rangeOf(first)!.block;
    const taken = add.find((name) => names.includes(name) || header.includes(name));
    if (taken !== undefined) {
      const cause = `add names ${quoted(taken)}, which is a column already`;
      throw createError({ code: "duplicate_header", cause }, positionOfCell(traceAt(first, 0)));
    }
    this.form = form;
    this.#table = table;
    this.#add = add;
    this.patcher = new Patcher(
      syntax,
      {
        escapeFormulas,
        bom,
        sepLine,
        backslashes: syntax.backslashes,
        nullValue: nullValues?.[0],
        reserved: nullValues ?? [],
        separator: separatorOf(syntax, settings),
        // Only cell by cell do quotes keep a text from being read as a number.
        types: types === true,
      },
      form,
      header.length,
    );
    this.headings = this.#addedCells((name) => name);
  }

  editFor(group: RowGroup, row: number, answer: unknown): Edit {
    if (answer === null) return { group, row, cells: [], added: [], isDeleted: true };
    const given = answer === undefined ? {} : recordOf(answer);
    const names = group.layout.shape.names!;
    const cells: NewCell[] = [];
    const keys = Object.keys(given);
    for (let at = 0; at < keys.length; at++) {
      const name = keys[at]!;
      const position = names[at] === name ? at : positionIn(names, name);
      const value = given[name];
      if (position < 0 && !this.#add.includes(name)) throw missingKey(name, { group, row });
      if (position < 0 || value === undefined || isSame(value, group.cell(row, position))) continue;
      cells.push({ name, position, field: this.#table.selected?.[position] ?? position, value });
    }
    if (cells.length > 1) cells.sort((a, b) => a.field - b.field);
    const added = this.#addedCells((name) => Object.hasOwn(given, name) ? given[name] : undefined);
    return { group, row, cells, added, isDeleted: false };
  }

  #addedCells(valueOf: (name: string) => unknown): NewCell[] {
    const { length } = this.#table.header;
    return this.#add.map((name, at) => (
      { name, position: undefined, field: length + at, value: valueOf(name) }
    ));
  }
}

function recordOf(answer: unknown): Record<string, unknown> {
  if (isIndexed(Object(answer))) return (answer as CsvRow<unknown>).toObject();
  if (isObject(answer) && !(Symbol.toStringTag in answer)) return answer;
  throw new TypeError(
    `a change gives the cells to set, undefined or null, not ${describe(answer)}`,
  );
}

function isSame(value: unknown, old: unknown): boolean {
  if (old instanceof Date && hasTag(value, "Date")) return Object.is(+old, +(value as Date));
  return value === old || Object.is(value, old);
}

function missingKey(name: string, { group, row }: Place): CsvError {
  return createError({
    code: "missing_column",
    cause: `the change sets ${quoted(name)}, but the columns are ${
      listOfNames(group.layout.shape.names!)
    }`,
    advice: [{ action: "for a new column, name it in", option: "add" }],
    missing: [name],
  }, positionOfCell(traceAt(group, row)));
}
