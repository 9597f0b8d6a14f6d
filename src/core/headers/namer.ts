import { describe, lazily, remembering, times } from "../../stream/helpers/basics.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { isBlank } from "../cells/text.ts";
import {
  createError,
  createIssue,
  damageError,
  type Issue,
  type IssueDetails,
  optionsError,
  quoted,
} from "../issues/issues.ts";
import { STRING } from "../issues/option_rules.ts";
import { isIndexed } from "../rows/csv_row.ts";
import { MOST_LAYOUTS } from "../rows/record_reader.ts";
import { isFatal, UNQUOTED_DELIMITER, widthFault } from "../rows/reporter.ts";
import {
  eachRow,
  type FileContext,
  type FileState,
  type Layout,
  NO_FIELD,
  Padding,
  paysFor,
  positionOfCell,
  type RowGroup,
  type RowTrace,
  sizeOf,
  spellingOf,
  traceAt,
  type Untyped,
} from "../rows/row_group.ts";
import {
  positionIn,
  recordShape,
  renamed,
  type Shape,
  type UniqueName,
  uniqueNames,
} from "../rows/shape.ts";

/** Options that turn rows into records. */
export interface HeaderOptions {
  /** `true` takes the first row for the names, a list gives them, and `"auto"` decides. */
  header?: boolean | "auto" | readonly string[] | undefined;
  /** New names, by old name or from a function. `select` and `types` use the new ones. */
  rename?:
    | Readonly<Record<string, string>>
    | ((name: string, index: number) => string | undefined)
    | undefined;
  /** The names or positions of the columns to keep, in the order wanted. */
  select?: readonly (string | number)[] | undefined;
  /**
   * Matches the names in `select` and `types` whatever their case, accents, spaces and punctuation.
   * Records then have your spelling.
   */
  looseNames?: boolean | undefined;
  /** Gives `CsvRow`s, which answer to positions as well as names. */
  indexed?: boolean | undefined;
  /** Called before the first record with the names of its columns, even if no record follows. */
  onHeader?: ((names: string[]) => void) | undefined;
  /** `false` keeps a value beyond the header, which else throws unless there is an `onIssue`. */
  strict?: boolean | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

/** Throws for an option that needs names. `more` says the same of further options. */
export function refuseNames(
  { indexed, looseNames, onHeader, rename, select }: HeaderOptions,
  more?: object,
): void {
  const byName = {
    indexed,
    looseNames,
    onHeader,
    rename,
    select: select?.some(STRING[1]),
    ...more,
  };
  for (const [option, needsNames] of Object.entries(byName)) {
    if (needsNames) throw optionsError(`${option} needs column names here; pass header: true`);
  }
}

/** The cells that may be made up for each character of a short row, and each cell of a full one. */
const PADDING_RATE = 8;

export type ShapeOf = (names: readonly string[]) => Shape;

/** The names of one table's columns, and the shape of its records. */
export class ColumnNames {
  /** The header's names, and then those made up for cells beyond it. */
  readonly names: string[];
  /** How many of them the header has. */
  readonly width: number;
  /** For the cells that short rows are given. */
  readonly padding: Padding = new Padding(PADDING_RATE);
  readonly #uniqueName: UniqueName;
  /** The shape of the records that have this many cells. */
  readonly shapeFor: (width: number) => Shape;

  /** `onRepeat` hears of each name that the header has already. */
  constructor(
    header: readonly string[],
    shapeOf: ShapeOf,
    onRepeat: (details: IssueDetails, position: number) => void,
  ) {
    this.#uniqueName = uniqueNames(header);
    this.width = header.length;
    this.names = header.map((wanted, position) => {
      const name = this.#uniqueName(wanted, position);
      if (name !== wanted && wanted.trim() !== "") {
        const cause = `the name ${quoted(wanted)} is repeated, so this column is ${quoted(name)}`;
        onRepeat({ code: "duplicate_header", cause }, position);
      }
      return name;
    });
    this.shapeFor = remembering((width: number) => shapeOf(this.#namesUpTo(width)), MOST_LAYOUTS);
  }

  #namesUpTo(width: number): string[] {
    const { names } = this;
    while (names.length < width) names.push(this.#uniqueName("", names.length));
    return names.slice(0, width);
  }
}

/** The names of a table without a header: the caller's, or else a blank one for each cell. */
export function listed(header: HeaderOptions["header"], width: number): readonly string[] {
  return typeof header === "object" && header.length > 0 ? header : times(width, () => "");
}

/** How a header becomes the names of records. The main entry has more ways than the core. */
export interface Naming {
  /** The names that the columns are to have, before they are made unique. */
  wishes(header: readonly string[], trace: RowTrace): string[];
  /** Throws for what the names lack. `missing` has those columns of `select`. */
  check(names: readonly string[], missing: (string | number)[], header: RowTrace): void;
  readonly shapeOf: ShapeOf;
}

export function plainNaming({ rename }: HeaderOptions): Naming {
  return {
    wishes: (header) => header.map((name, position) => renamed(rename, name, position)),
    check(_names, columns, header) {
      const missing = columns.map(String);
      if (missing.length === 0) return;
      const cause = `the header lacks ${missing.map(quoted).join(", ")}`;
      const advice = [{ action: "check", option: "select" }];
      throw createError({ code: "missing_column", cause, advice, missing }, positionOfCell(header));
    },
    shapeOf: recordShape,
  };
}

/** What the namer leaves for other steps. */
export interface HeaderState extends FileState {
  /** The header as the file has it. */
  header?: readonly string[] | undefined;
  /** The positions of the columns that `select` keeps. */
  selected?: readonly number[] | undefined;
}

/** Takes the first row for the names, unless they are given, and makes records of the others. */
export class Namer {
  /** Absent until the header has been read. */
  columns: ColumnNames | undefined;
  readonly #options: HeaderOptions;
  readonly #naming: Naming;
  readonly #emit: Emit<RowGroup>;
  readonly #state: HeaderState;
  #header: readonly string[] = [];
  /** The width that rows are held to, unless the names are made up or an earlier stage has seen to it. */
  #width: number | undefined;
  #selection: { readonly positions: readonly number[]; readonly shape: Shape } | undefined;
  #untyped: Untyped | undefined;
  readonly #layoutFor = remembering((layout: Layout) => this.#named(layout), MOST_LAYOUTS);

  constructor(
    options: HeaderOptions,
    emit: Emit<RowGroup>,
    state: HeaderState,
    naming = plainNaming(options),
  ) {
    this.#options = options;
    this.#naming = naming;
    this.#emit = emit;
    this.#state = state;
    if (state.context?.names) state.context = { ...state.context, names: undefined };
  }

  push(group: RowGroup): void {
    if (!this.columns) {
      const header = headerFor(this.#options, group);
      const isOwn = header === true || header === "auto";
      this.readHeader(isOwn ? spelt(group, 0) : listed(header, group.width), group, isOwn);
      if (isOwn) group = group.slice(1);
      if (group.count === 0) return;
    }
    if (!this.#mayBeFaulty(group)) return this.#pad(group);
    eachRow(group, (row) => {
      this.#checkWidth(row);
      this.#pad(row);
    });
  }

  /** `first` starts with the header if the names are the file's own, and else with the first row. */
  readHeader(header: readonly string[], first: RowGroup, isOwn: boolean): void {
    const { select, onHeader, onIssue } = this.#options;
    const { wishes, check, shapeOf } = this.#naming;
    const trace = traceAt(first, 0);
    const parsing = trace.context?.parsing;
    if ((isOwn || header.some(Boolean)) && !parsing?.isWidthChecked) {
      this.#width = Math.max(header.length, parsing?.widths?.width ?? 0);
    }
    this.#header = header;
    this.#state.header = header;
    this.columns = new ColumnNames(
      wishes(header, trace),
      shapeOf,
      (details, position) => onIssue?.(createIssue(details, positionOfCell(trace, position))),
    );
    const names = [...this.columns.names];
    check(names, select?.filter((column) => findColumn(names, column) < 0) ?? [], trace);

    const positions = select && [...new Set(select.map((column) => findColumn(names, column)))];
    const kept = positions?.map((at) => names[at]!) ?? names;
    this.#selection = positions && { positions, shape: shapeOf(kept) };
    this.#state.selected = positions;
    this.#state.context = withNames(this.#state.context, kept, this.#state.context?.decimals);
    this.#untyped = first.layout.untyped;
    onHeader?.([...kept]);
  }

  #mayBeFaulty(group: RowGroup): boolean {
    const wanted = this.#width ?? group.width;
    return group.width !== wanted && (this.#options.strict || hasValueFrom(group, wanted));
  }

  #checkWidth(row: RowGroup): void {
    const { strict, onIssue } = this.#options;
    const isHarmful = hasValueFrom(row, this.#width!);
    if (!isHarmful && !strict) return;
    const details = {
      ...widthFault(row.width, this.#width!),
      isHarmful,
      advice: [UNQUOTED_DELIMITER],
    };
    const position = positionOfCell(traceAt(row, 0), this.#width);
    if (isFatal(details, this.#options)) throw damageError(details, position);
    onIssue?.(createIssue(details, position));
  }

  /** Hands rows on, up to the first whose missing cells the input has not paid for. */
  #pad(group: RowGroup): void {
    const { padding, width } = this.columns!;
    const lacking = Math.max(0, width - group.width);
    if (this.#selection || paysFor(padding, group, lacking)) return this.#pass(group);
    eachRow(group, (row) => {
      padding.earn(sizeOf(row.cells(0)));
      padding.spend(lacking, row.placeOf(0));
      this.#pass(row);
    });
  }

  #pass(group: RowGroup): void {
    const layout = this.#layoutFor(group.layout);
    if (group.values.length === 0) return this.#emit(group.with(layout));
    const valuesAt = (at: number) => at < group.width ? group.values[at] : this.#empties(group, at);
    const values = this.#selection?.positions.map(valuesAt) ??
      times(layout.fields.length, valuesAt);
    this.#emit(group.with(layout, values));
  }

  /** The cells of a column that these rows lack. An earlier stage may have typed the others. */
  #empties({ count }: RowGroup, position: number): unknown[] {
    const name = this.columns!.names[position];
    return times(count, () => this.#untyped ? this.#untyped.empty(position, name) : "");
  }

  #named({ fields: given, isSelection, context }: Layout): Layout {
    const columns = this.columns!;
    const positions = this.#selection?.positions;
    const fieldAt = (position: number) => given[position] ?? NO_FIELD;
    const fields = positions?.map(fieldAt) ?? times(Math.max(columns.width, given.length), fieldAt);
    const shape = this.#selection?.shape ?? columns.shapeFor(fields.length);
    const decimals = context?.decimals?.map((at) => columns.names[Number(at)]!);
    return {
      fields,
      isSelection: isSelection || positions !== undefined,
      shape,
      headings: positions?.map((at) => this.#header[at]!) ?? this.#header,
      context: withNames(context, shape.names, decimals),
      untyped: undefined,
    };
  }
}

/** Whether any row has something in a cell from this position on. */
function hasValueFrom(group: RowGroup, from: number): boolean {
  for (let position = from; position < group.width; position++) {
    for (let row = 0; row < group.count; row++) {
      if (!isBlank(String(group.cell(row, position) ?? ""))) return true;
    }
  }
  return false;
}

function withNames(
  context: FileContext | undefined,
  names: FileContext["names"],
  decimals: FileContext["decimals"],
): FileContext {
  return { syntax: context?.syntax, names, decimals, parsing: undefined };
}

/** The option `header`, or else what `parseRows` was told of it. */
export function headerFor(
  { header }: HeaderOptions,
  first: RowGroup,
): NonNullable<HeaderOptions["header"]> {
  return header ?? first.layout.context?.parsing?.header ?? true;
}

/** The position of an entry of `select`, or -1. */
function findColumn(names: readonly string[], column: string | number): number {
  if (typeof column === "string") return positionIn(names, column);
  return column < names.length ? column : -1;
}

/** Throws unless a row can be given names. */
export function checkUnnamed(row: object): void {
  if (!Array.isArray(row)) throw new TypeError(`expected rows as arrays, not ${describe(row)}`);
  if (isIndexed(row)) throw new TypeError("these rows have names already");
}

/** A row's cells as text, as they were spelt before any typing. */
export function spelt(group: RowGroup, row: number): string[] {
  const { untyped } = group.layout;
  const trace = lazily(() => traceAt(group, row));
  return group.cells(row).map((cell, position) => {
    // A name that a stage in between has changed stands, unless typing itself changed it.
    if (typeof cell === "string" && cell !== untyped?.typed[position]) return cell;
    return String(untyped?.cells[position] ?? spellingOf(trace(), position) ?? cell ?? "");
  });
}
