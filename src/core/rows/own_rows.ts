// Where rows leave a reading as the caller's own objects, and where they enter one again.
import { sameItems, times } from "../../stream/helpers/basics.ts";
import type { Converter, Run } from "../../stream/stages/converter.ts";
import {
  askForTraces,
  needsTraces,
  type PipelineState,
  tieTrace,
  traceOf,
  withTrace,
} from "../../stream/stages/stage.ts";
import type { RecordRange } from "../tokens/block.ts";
import { type CsvRow, isIndexed } from "./csv_row.ts";
import { layoutOfRecords } from "./record_reader.ts";
import {
  type FileContext,
  type FileState,
  type Layout,
  type Origin,
  rangeOf,
  RowGroup,
  type RowTrace,
  traceAt,
} from "./row_group.ts";
import { ARRAY, fill, isNumeral, positionIn, recordShape, type Shape } from "./shape.ts";

/** Adds the rows of a group to a list. */
export type BuildRows = (group: RowGroup, rows: object[]) => void;

/** The way that needs no generated code. */
export const buildRows: BuildRows = (group, rows) => {
  const { shape } = group.layout;
  for (let row = 0; row < group.count; row++) rows.push(shape.build(group.cells(row)));
};

/** A run that takes whole groups in the place of their rows, so that those need not be built. */
interface RowTaker extends Run<object> {
  readonly takesGroups?: true;
}

/**
 * The last step of each stage that gives rows. It ties their traces to them only if a later stage
 * may ask for those.
 */
export function givingRows(
  start: (state: PipelineState) => BuildRows = () => buildRows,
): Converter<RowGroup, object> {
  return (emit, next: RowTaker | undefined, state) => {
    if (next?.takesGroups) {
      state.traceReaders!--;
      return { push: emit };
    }
    const build = start(state);
    const mark = needsTraces(state) ? tracing() : tieContext;
    return {
      push(group) {
        const rows: object[] = [];
        build(group, rows);
        mark(group, rows);
        for (let row = 0; row < rows.length; row++) emit(rows[row]!);
      },
    };
  };
}

/**
 * A writer cannot see in a row that an object has put a name like `2024` first, or that a string is an
 * exact decimal. So only such rows carry their file's context when they have no trace.
 */
export function tieContext({ layout, count }: RowGroup, rows: readonly object[]): void {
  if (!layout.shape.isReordered && !layout.context?.decimals) return;
  const trace = { context: layout.context };
  for (let row = rows.length - count; row < rows.length; row++) withTrace(rows[row], trace);
}

/** At first, more than any stage holds back as a sample, so that each can still place its cells. */
const KEPT_AT_FIRST = 1 << 19;
const KEPT_LATER = 1 << 15;

/** Makes a function that gives rows their traces. It lets go of the text of those that are long past. */
function tracing(): (group: RowGroup, rows: readonly object[]) => void {
  let recent: Origin[] = [];
  let older: Origin[] = [];
  let recentLength = 0;

  function originOf({ block, first }: RecordRange, count: number): Origin {
    const { text, syntax } = block;
    if (recent.at(-1)?.text !== text) {
      if (recentLength > (older.length > 0 ? KEPT_LATER : KEPT_AT_FIRST)) {
        for (const origin of older) origin.text = undefined;
        older = recent;
        recent = [];
        recentLength = 0;
      }
      recent.push({ text, syntax });
    }
    recentLength += block.start(first + count) - block.start(first);
    return recent.at(-1)!;
  }

  return (group, rows) => {
    const range = rangeOf(group);
    const origin = range && originOf(range, group.count);
    for (let row = 0; row < rows.length; row++) tieTrace(rows[row]!, traceAt(group, row, origin));
  };
}

/** The first step of each stage that takes rows. `check` throws for one of the wrong kind. */
export function takingRows(check: (row: object) => void): Converter<object, RowGroup> {
  return (emit, _next, state): RowTaker => {
    const rows = new OwnRows(state);
    let checked: Shape | undefined;
    return {
      takesGroups: true,
      push(item) {
        if (!(item instanceof RowGroup)) {
          check(item);
          return emit(rows.groupOf(item));
        }
        const { shape } = item.layout;
        if (shape !== checked) check(shape.build([]));
        checked = shape;
        emit(item);
      },
    };
  };
}

const NO_LAYOUT = /* @__PURE__ */ layoutOfRecords(0);

/** Follows a stream of rows, whether they are a reader's own or the caller has made them. */
export class OwnRows {
  readonly #state: FileState;
  readonly #unpacker = new Unpacker();
  #count = 0;
  #last: { readonly made: Layout; readonly layout: Layout } | undefined;

  /** It asks the stages before it for traces. */
  constructor(state: FileState = {}) {
    this.#state = state;
    askForTraces(state);
  }

  /** A row that does not know its place in a file is counted. */
  traceOf(row: object): RowTrace {
    this.#count++;
    const known = traceOf(row) as Partial<RowTrace> | undefined;
    if (known?.layout) return known as RowTrace;
    const isCounted = known?.line === undefined || known.isCounted;
    return {
      context: known?.context ?? this.#state.context,
      line: isCounted ? this.#count : known.line!,
      record: isCounted ? this.#count : known.record!,
      isCounted,
      layout: NO_LAYOUT,
      origin: undefined,
      start: 0,
      end: 0,
      quoted: undefined,
    };
  }

  groupOf(row: object): RowGroup {
    const trace = this.traceOf(row);
    const [cells, shape] = this.#unpacker.unpack(row, trace.context?.names);
    return this.groupOfCells(cells, shape, trace);
  }

  groupOfCells(cells: readonly unknown[], shape: Shape, trace: RowTrace): RowGroup {
    const last = this.#last;
    const isLikeLast = last?.made === trace.layout && last.layout.shape === shape &&
      last.layout.context === trace.context && last.layout.fields.length === cells.length;
    const layout = isLikeLast ? last.layout : layoutNow(trace, shape, cells.length);
    if (!isLikeLast) this.#last = { made: trace.layout, layout };
    return new RowGroup(trace, 1, layout, cells.map((cell) => [cell]));
  }
}

/** A stage in between may have added keys to a row, or dropped some. */
function layoutNow({ layout: made, context }: RowTrace, shape: Shape, width: number): Layout {
  const [before, now] = [made.shape.names, shape.names];
  const positions = times(width, (at) => before && now ? positionIn(before, now[at]!) : at);
  return {
    fields: positions.map((at) => made.fields[at] ?? at),
    isSelection: made.isSelection,
    shape,
    headings: made.headings && positions.map((at) => made.headings![at] ?? ""),
    context,
    untyped: made.untyped,
  };
}

/** A row's cells in the file's order, and the shape that builds another like it. */
class Unpacker {
  #shape = ARRAY;

  /** `order` is the names that the row was made with, if it was made here. */
  unpack(row: object, order: readonly string[] | undefined): [unknown[], Shape] {
    if (isIndexed(row)) {
      if (this.#shape.names !== row.headers) {
        const Row = row.constructor as typeof CsvRow<unknown>;
        this.#shape = { names: row.headers, build: (cells) => fill(new Row(), cells) };
      }
      return [fill([], row), this.#shape];
    }
    if (Array.isArray(row)) return [[...row], ARRAY];
    const keys = keysOf(row, order);
    if (!sameItems(keys, this.#shape.keys)) this.#shape = recordShape(keys);
    const cells = this.#shape.isReordered
      ? keys.map((key) => (row as Record<string, unknown>)[key])
      : Object.values(row);
    return [cells, this.#shape];
  }
}

/** The names of a record's or `CsvRow`'s cells, in its file's order. A plain array has none. */
export function namesOf(row: object, state: FileState = {}): readonly string[] | undefined {
  if (Array.isArray(row)) return isIndexed(row) ? row.headers : undefined;
  const keys = Object.keys(row);
  return startsWithNumber(keys) ? keysOf(row, fileOf(row, state)?.names) : keys;
}

/** What is known of a row's file: by the row itself, or else by the stages before. */
export function fileOf(row: object, state: FileState): FileContext | undefined {
  return traceOf(row)?.context ?? state.context;
}

/** A record's own keys. An object lists names like `2024` first, and `order` puts them back. */
function keysOf(record: object, order: readonly string[] | undefined): readonly string[] {
  const keys = Object.keys(record);
  if (!order || !startsWithNumber(keys)) return keys;
  return [...new Set([...order.filter((name) => Object.hasOwn(record, name)), ...keys])];
}

function startsWithNumber([first = ""]: readonly string[]): boolean {
  return isNumeral(first);
}
