import { times, toJson } from "../../stream/helpers/basics.ts";
import type { Writer } from "../../stream/stages/converter.ts";
import {
  type Dialect,
  END_OF_DUMP,
  type FirstRow,
  firstRowOf,
  isRegularRow,
  looksLikeSepLine,
  misleads,
  plainSyntax,
  type Syntax,
} from "../dialect/dialect.ts";
import {
  createError,
  type CsvError,
  type IssueDetails,
  optionsError,
  pass,
  quoted,
} from "../issues/issues.ts";
import { isIndexed } from "../rows/csv_row.ts";
import { fileOf, namesOf } from "../rows/own_rows.ts";
import type { FileContext, FileState } from "../rows/row_group.ts";
import { checkRow, isPosition } from "../rows/shape.ts";
import { hasSignature } from "../tokens/text_input.ts";
import type { LineBuffer, Utf8Output } from "./_line_buffer.ts";
import { CellWriter } from "./cell_writer.ts";
import {
  columnGetter,
  type Getter,
  NamedColumns,
  type QuoteMode,
  type Speller,
  Unwritable,
  type WriteSettings,
} from "./options.ts";
import { decimalSpeller } from "./spell_value.ts";

export interface RowWriterSettings extends WriteSettings {
  /**
   * What collects short lines faster than joining strings does. It is handed in, so that the core's
   * `formatRows` can do without its code.
   */
  readonly Buffer?: typeof LineBuffer;
}

/** A short output is not worth a buffer. */
const BUFFERED_FROM = 16;
const FEW_CELLS = 8;

/**
 * Engines forget the shape of a class when none of its objects is alive, and with it the code that
 * they have optimised for it. So one writer stays, with its buffer, once an output has been long.
 */
let specimen: RowWriter | undefined;

function keepSpecimen(Buffer: typeof LineBuffer): void {
  if (specimen) return;
  specimen = new RowWriter(plainSyntax({ newline: "\n" }), { Buffer });
  for (let row = 0; row <= BUFFERED_FROM; row++) specimen.text(["a", "b"]);
}

export function writingSyntax(
  options: WriteSettings,
  syntaxOf: (dialect: Dialect) => Syntax,
): Syntax {
  const syntax = syntaxOf({
    ...options,
    newline: options.newline ?? (options.backslashes ? "\n" : "\r\n"),
  });
  const { delimiter, newline, quote } = syntax;
  const isAnnounced = looksLikeSepLine(`sep=${delimiter}`) && !syntax.backslashes;
  if (options.sepLine && (!isAnnounced || !/^[\r\n]+$/.test(newline))) {
    throw optionsError(
      "sepLine needs a delimiter of one character or a few signs, and an ordinary line end",
    );
  }
  const { quoteMode = "necessary" } = options;
  const modes = [
    ...typeof quoteMode === "string" ? [quoteMode] : Object.values(quoteMode),
    ...options.ownModes ?? [],
  ];
  const quoting = modes.find((mode) => mode && mode !== "necessary");
  if (quote === "" && quoting) throw optionsError(`quoteMode "${quoting}" needs a quote`);

  return syntax;
}

/** Adding strings is fastest for a few, but several times slower for hundreds. */
function joined(fields: readonly string[], delimiter: string): string {
  if (fields.length > FEW_CELLS) return fields.join(delimiter);
  let line = fields[0] ?? "";
  for (let at = 1; at < fields.length; at++) line += delimiter + fields[at];
  return line;
}

/** Whether a line would be taken for an empty one, a comment, or a mark of a file's start or end. */
export function wouldBeMisread(
  line: string,
  { comment, quote }: Syntax,
  isFirst: boolean,
): boolean {
  if (line === "") return true;
  if (line === END_OF_DUMP && quote !== "") return true;
  if (comment !== "" && line.startsWith(comment)) return true;
  if (!isFirst) return false;
  // Markup at the start would make a web page of it.
  if (quote !== "" && /^\s*</.test(line)) return true;
  return line.startsWith("\ufeff") || looksLikeSepLine(line) || hasSignature(line);
}

/** Turns each row of one run into its line, with whatever must precede it. */
export class RowWriter implements Writer<object> {
  readonly #syntax: Syntax;
  readonly #options: RowWriterSettings;
  readonly #transform: WriteSettings["transform"];
  readonly #output: Utf8Output | undefined;
  readonly #state: FileState;
  readonly #cells: CellWriter;
  /** By position, those of the columns that have a quote mode of their own. */
  readonly #ownCells: CellWriter[] = [];
  #columns: readonly string[] | undefined;
  /** Set if the columns are the first record's keys, which later records must keep to. */
  #known: ReadonlySet<string> | undefined;
  #headers: readonly string[] | undefined;
  #getters: readonly Getter[] | undefined;
  /** Set if the caller has named the columns. */
  readonly #named: NamedColumns | undefined;
  /** The columns that the reader gave as exact decimals, if those need another mark. */
  #decimals: FileContext["decimals"];
  /** By position, what spells a column as its type asks. */
  readonly #byType: (Speller | undefined)[] = [];
  #first: FirstRow | undefined;
  #buffer: LineBuffer | undefined;
  #lines = 0;
  /** Whether the last line still lacks its line end. */
  #isOpen = false;
  /** The object whose `toJSON` gave the row that is being written. */
  #model: object | undefined;

  /** Short lines go straight to an `output`, if there is one. Its owner adds all other text. */
  constructor(
    syntax: Syntax,
    options: RowWriterSettings,
    state: FileState = {},
    output?: Utf8Output,
  ) {
    this.#state = state;
    this.#output = output;
    this.#syntax = syntax;
    this.#options = options;
    this.#transform = options.transform;
    const { quoteMode } = options;
    this.#cells = new CellWriter(
      syntax,
      options,
      typeof quoteMode === "string" ? quoteMode : "necessary",
    );
    this.#columns = options.columns;
    const paths = (options.keys ?? options.columns)?.filter((path) => path !== undefined);
    // Whoever has said what stands for a missing value expects some.
    if (paths && options.nullValue === undefined) this.#named = new NamedColumns(paths);
  }

  text(given: object): string {
    const row = toJson(given) as object;
    this.#model = row === given ? undefined : given;
    if (this.#lines > 0) return this.#nextLine(this.#cellsOf(row));
    if (this.#options.decimal === ",") {
      this.#decimals = fileOf(row, this.#state)?.decimals ?? this.#state.context?.decimals;
    }
    const start = this.#start(namesOf(checkRow(row), this.#state), true);
    const head = this.#lines > 0 ? start + this.#syntax.newline : start;
    const line = this.#line(this.#cellsOf(row));
    this.#isOpen = true;
    return head + line;
  }

  /** With the last line's end, if that is sure to come: a reader of a live feed waits for it. */
  held(): string {
    return this.#buffered() + this.#trailingNewline();
  }

  end(): string {
    this.#named?.end();
    if (this.#lines > 0) return this.#trailingNewline();
    // Without rows, only the reader can tell the names.
    const start = this.#start(this.#state.context?.names, false);
    this.#isOpen = this.#lines > 0;
    return start + this.#trailingNewline();
  }

  #buffered(): string {
    if (this.#output) this.#buffer?.takeInto(this.#output);
    return this.#buffer?.take() ?? "";
  }

  #trailingNewline(): string {
    // Without its line end, a dump's last row would be lost if it is one empty string.
    const { trailingNewline = this.#syntax.backslashes } = this.#options;
    if (!trailingNewline || !this.#isOpen) return "";
    this.#isOpen = false;
    return this.#syntax.newline;
  }

  #start(names: readonly string[] | undefined, hasRows: boolean): string {
    const { bom, sepLine, header = true } = this.#options;
    const { delimiter, newline } = this.#syntax;
    if (!this.#columns && names) this.#takeColumns(names);
    this.#placeQuoteModes(hasRows);
    let text = bom ? "\ufeff" : "";
    if (sepLine) text += `sep=${delimiter}${newline}`;
    if (header && this.#columns) text += this.#line(this.#columns);
    return text;
  }

  /** Takes a record's keys for the columns. */
  #takeColumns(names: readonly string[]): readonly string[] {
    this.#columns = names;
    this.#known = new Set(names);
    return names;
  }

  #placeQuoteModes(hasRows: boolean): void {
    const { quoteMode, ownModes } = this.#options;
    const place = (mode: QuoteMode | undefined, at: number) => {
      if (mode) this.#ownCells[at] = new CellWriter(this.#syntax, this.#options, mode);
    };
    for (const [key, mode] of Object.entries(typeof quoteMode === "object" ? quoteMode : {})) {
      const named = Array.isArray(quoteMode) ? -1 : this.#columns?.indexOf(key) ?? -1;
      if (named >= 0) place(mode, named);
      else if (isPosition(key)) place(mode, Number(key));
      else if (mode && hasRows) {
        throw optionsError(`quoteMode names ${quoted(key)}, which is no column`);
      }
    }
    ownModes?.forEach(place);
  }

  #startBuffer(): void {
    const { delimiter, comment } = this.#syntax;
    const { Buffer, surelyEncodable = 1 << 16 } = this.#options;
    const hasOneWriter = this.#cells.isSimple && this.#ownCells.length === 0;
    if (!Buffer || !hasOneWriter || delimiter.length > 1 || comment) return;
    this.#buffer = new Buffer(this.#cells, this.#syntax, surelyEncodable);
    keepSpecimen(Buffer);
  }

  #nextLine(cells: readonly unknown[]): string {
    if (this.#lines === BUFFERED_FROM) this.#startBuffer();
    // The cells of any other row may need quotes that their text does not show.
    if (this.#isOpen && isRegularRow(cells.length, this.#first) && this.#buffer?.add(cells)) {
      this.#lines++;
      return "";
    }
    const line = this.#line(cells);
    const before = this.#isOpen ? this.#buffered() + this.#syntax.newline : "";
    this.#isOpen = true;
    return before + line;
  }

  #cellsOf(row: object): readonly unknown[] {
    const transform = this.#transform;
    const { getters, spellers } = this.#options;
    const isList = Array.isArray(row) && (row.constructor === Array || !isIndexed(row));
    let cells: readonly unknown[];
    if (isList) cells = getters ? this.#fetch(row) : row;
    else cells = this.#byName(checkRow(row));
    if (transform) {
      cells = Array.from(cells, (value, at) => transform(value, at, this.#columns?.[at]));
    }
    if (this.#decimals || this.#options.spellerByType) cells = this.#spellByType(cells);
    if (spellers) {
      cells = Array.from(cells, (value, at) => spellers[at] ? spellers[at](value) : value);
    }
    return cells;
  }

  #spellByType(cells: readonly unknown[]): unknown[] {
    const { keys, spellerByType } = this.#options;
    for (let at = this.#byType.length; at < cells.length; at++) {
      const names = [this.#columns?.[at], keys?.[at]].filter((name) => name !== undefined);
      const isExact = this.#decimals?.some((key) => key === at || key === names.at(-1));
      this.#byType.push(spellerByType?.(names, at) ?? (isExact ? decimalSpeller(",") : undefined));
    }
    return times(cells.length, (at) => this.#byType[at]?.(cells[at]) ?? cells[at]);
  }

  #byName(row: object): readonly unknown[] {
    this.#named?.see(row, this.#model);
    const columns = this.#columns ?? this.#takeColumns(namesOf(row, this.#state)!);
    if (isIndexed(row) && !this.#options.getters) {
      if (this.#headers !== row.headers && row.headers.join("\0") === columns.join("\0")) {
        this.#headers = row.headers;
      }
      return this.#headers === row.headers ? row : this.#byName(row.toObject());
    }
    const record = row as Record<string, unknown>;
    if (!this.#options.getters) {
      const keys = Object.keys(record);
      if (keys.length === columns.length && keys.every((key, at) => key === columns[at])) {
        return Object.values(record);
      }
      const unlisted = this.#known && keys.find((key) => !this.#known!.has(key));
      if (unlisted !== undefined) {
        const cause = `has the key ${quoted(unlisted)}, which the first lacks`;
        throw this.#error({ cause, advice: [pass("columns")] });
      }
    }
    return this.#fetch(record);
  }

  #fetch(row: object): unknown[] {
    const getters = this.#getters ??= this.#columns!.map((name, at) =>
      this.#options.getters?.[at] ?? columnGetter(name)
    );
    const model = this.#known ? undefined : this.#model;
    const cells = new Array<unknown>(getters.length);
    let at = 0;
    try {
      for (; at < cells.length; at++) cells[at] = getters[at]!(row, model);
    } catch (cause) {
      throw this.#error({ cause: `could not be had: ${(cause as Error)?.message}` }, at, { cause });
    }
    return cells;
  }

  #line(cells: readonly unknown[]): string {
    const { delimiter } = this.#syntax;
    const writer = this.#cells;
    const own = this.#ownCells;
    let at = 0;
    try {
      let fields = new Array<string>(cells.length);
      for (; at < cells.length; at++) {
        const ownWriter = at < own.length ? own[at] : undefined;
        fields[at] = (ownWriter ?? writer).write(cells[at]);
      }
      at = 0;
      if (!isRegularRow(cells.length, this.#first)) fields = this.#unmistakable(fields, cells);
      const line = joined(fields, this.#options.separator ?? delimiter);
      if (line === "" && cells.length === 1 && this.#options.refusesLoneNull) {
        throw new Unwritable(
          "is null and alone in its row, so it would read as text",
          pass("nullValue"),
        );
      }
      const isMisread = cells.length > 0 && wouldBeMisread(line, this.#syntax, this.#lines === 0);
      this.#first ??= firstRowOf(cells.length, line);
      this.#lines++;
      return isMisread ? writer.protect(fields[0]!) + line.slice(fields[0]!.length) : line;
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      throw this.#error(error, at);
    }
  }

  /** Quotes each text that detection could take for a sign of another dialect. */
  #unmistakable(fields: string[], cells: readonly unknown[]): string[] {
    const { delimiter, quote, backslashes } = this.#syntax;
    if (quote !== '"' || backslashes) return fields;
    return fields.map((field, at) => {
      const isMistakable = typeof cells[at] === "string" &&
        misleads(fields, at, this.#first, delimiter);
      return isMistakable ? this.#cells.protect(field) : field;
    });
  }

  /** The cause is said of the cell at `index`, or of the record if there is none. */
  #error(
    { cause, advice }: Pick<IssueDetails, "cause" | "advice">,
    index?: number,
    options?: { cause: unknown },
  ): CsvError {
    const record = this.#lines + 1;
    const column = (index ?? 0) + 1;
    const isOfCell = index !== undefined;
    const subject = isOfCell ? `record ${record} has a cell ${column} that` : `record ${record}`;
    const field = isOfCell ? this.#columns?.[index] || undefined : undefined;
    return createError(
      { code: "invalid_value", cause: `${subject} ${cause}`, advice, namesPlace: true, field },
      { line: record, column, record, excerpt: "" },
      options,
    );
  }
}
