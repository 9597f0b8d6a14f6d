// Generates the loop that builds the rows of one layout. Each row is allocated at its final size and
// shape, and each cell is cut straight from the text into it.
import { remembering } from "../../stream/helpers/basics.ts";
import type { PipelineState } from "../../stream/stages/stage.ts";
import { type BuildRows, buildRows } from "../../core/rows/own_rows.ts";
import { MOST_LAYOUTS } from "../../core/rows/record_reader.ts";
import {
  type ColumnData,
  type Layout,
  NO_FIELD,
  rangeOf,
  type RowGroup,
} from "../../core/rows/row_group.ts";
import { ARRAY, type Shape } from "../../core/rows/shape.ts";
import { FIELD_END, FIELD_FLAGS, FIELD_SIZE, QUOTED } from "../../core/tokens/layout.ts";
import { ID_SHIFT } from "../kernel/memory_layout.ts";
import type { ValueKind } from "../values/quick_reader.ts";
import { AS_TEXT, KernelValues, Repeats, textOf } from "./kernel_values.ts";

/** Past these a function is too long to be optimised. */
const MOST_CELLS = 256;
const LONGEST_KEY = 1 << 14;

/**
 * Engines may never free generated code, so each function must be earned by more rows than the one
 * before it. A process thus gets a few hundred at most, and a large file always gets its own.
 */
const FIRST_PRICE = 16;
const DOUBLING = 24;

/** Code that is used again keeps what the engine has learnt about it. */
const generated = new Map<string, BuildRows>();
/** How many rows of each layout have been built without code. */
const earned = /* @__PURE__ */ remembering((_key: string) => ({ rows: 0 }));
let isForbidden = false;

/** What the tokenizer leaves for the step that builds rows. */
export interface CodeState extends PipelineState {
  /** It is not set with `simd: false`, which is how a page with a strict policy asks for no code. */
  mayGenerateCode?: boolean;
}

/** For the groups of one layout whose columns are of these kinds. */
interface Builder {
  readonly kinds: readonly Kind[];
  readonly key: string;
  code: BuildRows | undefined;
}

/** A column without values has none. */
type Kind = ValueKind | "list" | undefined;

/** Makes the builder of one run. Where all rows are kept, equal cells are one string if that pays. */
export function rowBuilder(state: CodeState, keepsRows = false): BuildRows {
  const repeats = keepsRows ? new Repeats() : undefined;
  const buildersOf = remembering((_layout: Layout): Builder[] => [], MOST_LAYOUTS);

  function builderFor(group: RowGroup): BuildRows {
    const mayGenerate = state.mayGenerateCode || rangeOf(group)?.block.scanner === "simd";
    if (!mayGenerate || group.width > MOST_CELLS) return buildRows;
    const builders = buildersOf(group.layout);
    let builder = builders.find(({ kinds }) => hasKinds(group, kinds));
    if (!builder) {
      const kinds = group.values.map(kindOfValues);
      builder = { kinds, key: keyOf(group.layout, kinds, keepsRows), code: undefined };
      builders.push(builder);
    }
    builder.code ??= codeFor(group, builder.key, keepsRows);
    return builder.code ?? buildRows;
  }

  return (group, rows) => {
    repeats?.mark(group);
    builderFor(group)(group, rows);
  };
}

function kindOfValues(values: ColumnData | undefined): Kind {
  return values instanceof KernelValues ? values.kind : values && "list";
}

function hasKinds({ values }: RowGroup, kinds: readonly Kind[]): boolean {
  if (kinds.length !== values.length) return false;
  for (let at = 0; at < kinds.length; at++) {
    if (kinds[at] !== kindOfValues(values[at])) return false;
  }
  return true;
}

/** All that the code depends on. */
function keyOf({ shape, fields }: Layout, kinds: readonly Kind[], keepsRows: boolean): string {
  const names = shape.keys ? JSON.stringify(shape.keys) : shape === ARRAY;
  return `${keepsRows} ${fields} ${kinds} ${names}`;
}

function codeFor(group: RowGroup, key: string, keepsRows: boolean): BuildRows | undefined {
  const known = generated.get(key);
  if (known || isForbidden || key.length > LONGEST_KEY) return known;
  const account = earned(key);
  account.rows += group.count;
  if (account.rows <= FIRST_PRICE * 2 ** (generated.size / DOUBLING)) return undefined;
  try {
    generated.set(key, new Function("textOf", sourceOf(group, keepsRows))(textOf));
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isForbidden = true;
  }
  return generated.get(key);
}

/** A row that the caller has passed in has no block, and all its columns are lists. */
function sourceOf({ layout: { fields, shape }, values }: RowGroup, keepsRows: boolean): string {
  const kinds = fields.map((_, at) => kindOfValues(values[at]));
  const lists = kinds.map((kind, at) =>
    kind ? `const values${at} = values[${at}], numbers${at} = values${at}.numbers;` : ""
  );
  const cells = kinds.map((kind, at) => cellSource(kind, fields[at]!, at));
  const { setup, row } = keepsRows ? asLiteral(shape, cells) : asCall(shape, cells);
  return `
    const NO_STRINGS = [];
    ${setup}
    return ({ source: { block, first }, count, layout: { shape }, values }, rows) => {
      const text = block?.text, fields = block?.fields;
      const strings = block?.owner?.strings ?? NO_STRINGS;
      const step = block?.width(first) ?? 0;
      ${lists.join("\n")}
      let flags, number;
      for (let row = 0, field = block?.firstField(first) ?? 0; row < count; row++, field += step) {
        const entry = ${FIELD_SIZE} * field;
        rows.push(${row});
      }
    };`;
}

function cellSource(kind: Kind, field: number, at: number): string {
  const entry = (offset: number) => `fields[entry + ${FIELD_SIZE * field + offset}]`;
  const text = `(flags = ${entry(FIELD_FLAGS)}) <= ${QUOTED}
    ? text.slice(${entry(0)}, ${entry(FIELD_END)})
    : strings[flags >> ${ID_SHIFT}] ?? textOf(block, field + ${field})`;
  const unlessNaN = (value: string) =>
    `(number = numbers${at}[row]) === number ? ${value} : values${at}.others[row]`;
  switch (kind) {
    case undefined:
      return field === NO_FIELD ? '""' : text;
    case "list":
      return `values${at}[row]`;
    case "number":
      return unlessNaN("number");
    case "date":
      return unlessNaN("new Date(number)");
    case "boolean":
      return unlessNaN("number === 1");
    case "decimal":
      return `values${at}.at(row)`;
    default:
      return unlessNaN(`(number === ${AS_TEXT} ? (${text}) : number)`);
  }
}

/** The source that makes one row of its cells, and what that needs beforehand. */
interface RowSource {
  readonly setup: string;
  readonly row: string;
}

// Header text reaches generated code below, and only through `JSON.stringify`.

function asLiteral(shape: Shape, cells: string[]): RowSource {
  if (!shape.keys) {
    return { setup: "", row: shape === ARRAY ? `[${cells}]` : `shape.build([${cells}])` };
  }
  // A literal's `__proto__` sets the prototype unless the key is computed.
  const key = (name: string) => name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
  return { setup: "", row: `{${shape.keys.map((name, at) => `${key(name)}: ${cells[at]}`)}}` };
}

/**
 * For the rows of a stream. If V8 once finds most objects of a literal alive, as those of a first
 * batch are, it makes all later ones in its old generation. That suits rows that are kept, and halves
 * the speed of rows that are not. It does no such thing for a call.
 */
function asCall(shape: Shape, cells: string[]): RowSource {
  if (shape === ARRAY) return { setup: "const list = (...cells) => cells;", row: `list(${cells})` };
  const { keys } = shape;
  // An assignment to an inherited name may call a setter, or be refused.
  if (!keys || keys.some((name) => name in Object.prototype)) return asLiteral(shape, cells);
  const setup = `
    const Row = function Object(${keys.map((_, at) => `cell${at}`)}) {
      ${keys.map((name, at) => `this[${JSON.stringify(name)}] = cell${at};`).join("\n")}
    };
    Row.prototype = Object.prototype;`;
  return { setup, row: `new Row(${cells})` };
}
