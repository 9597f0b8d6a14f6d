import type { Provenance } from "../../core/rows/provenance.ts";
import { ARRAY, type Shape } from "../../core/rows/shape.ts";
import {
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  MASK_WIDTH,
  QUOTED,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_QUOTED,
  RECORD_SIZE,
} from "../../core/tokens/layout.ts";
import type { Reader } from "../../core/types/cell_reader.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { DATE, ID_SHIFT, NUMBER, TEXT } from "../kernel/memory_layout.ts";
import type { Plan } from "./plan.ts";

/**
 * Unrolls a plan. Each row is one literal, so it is allocated at its final size and shape, and each
 * cell is cut straight from the text into it. With `hasOwnField`, the rows get a private field that
 * no other shape has: the engine adds that several times as fast as one that all shapes share.
 *
 * A row without quotes gets no object for its provenance, only two numbers beside one that its
 * neighbours share.
 */
export function rowBuilderSource(plan: Plan, hasOwnField: boolean): string {
  const cells = plan.fields.map((_, at) => `cell${at}`);
  const provenance = `{
    origin, start, line, record, layout,
    quoted: quotedMask ? ${quotedSource(plan)} : undefined,
  }`;
  const ownField = `
    if (quotedMask) new OwnField(row, ${provenance}, start, record);
    else {
      const isInLine = shared !== undefined && shared.line - shared.record === line - record;
      if (!isInLine) shared = ${provenance};
      new OwnField(row, shared, start, record);
    }`;
  return `${hasOwnField ? OWN_FIELD : ""}
    return ({ readers, shape, layout }, emit, block, origin, from, to) => {
      const { text, fields, records, firstLine, firstRecord } = block;
      const { values, strings } = block.owner ?? {};
      let shared, flags;
      for (let at = from; at < to; at++) {
        const head = ${RECORD_SIZE} * at;
        const start = records[head];
        const line = firstLine + records[head + ${RECORD_LINE}];
        const record = firstRecord + at;
        const first = records[head + ${RECORD_FIELD}];
        const entry = ${FIELD_SIZE} * first;
        let quotedMask = records[head + ${RECORD_QUOTED}];
        ${plan.fields.map((field, at) => cellSource(plan, field, at)).join("\n")}
        ${textMaskSource(plan)}
        const row = ${rowSource(plan.shape, cells)};
        ${hasOwnField ? ownField : `new ProvenanceField(row, ${provenance});`}
        emit(row);
      }
      return to;
    };`;
}

const OWN_FIELD = `
  class OwnField extends Adopter {
    #shared;
    #start;
    #record;
    constructor(row, shared, start, record) {
      super(row);
      this.#shared = shared;
      this.#start = start;
      this.#record = record;
    }
    static {
      FINDERS.push((row) => #shared in row ? moved(row.#shared, row.#start, row.#record) : undefined);
    }
  }`;

/** The provenance of a record that lies in line with a neighbour. */
export function moved(
  { origin, line, record, quoted, layout }: Provenance,
  start: number,
  own: number,
): Provenance {
  return { origin, start, line: line + own - record, record: own, quoted, layout };
}

/** A reader that decides cell by cell leaves text as it is, unless a number is in doubt. */
function mayMisfit({ shortcut, isWary }: Reader): boolean {
  return !shortcut?.endsWith("cell") || isWary === true;
}

/** That a cell was quoted matters only while it is text, so a quoted amount needs no note of it. */
function textMaskSource({ fields, readers, used }: Plan): string {
  if (!readers || used > MASK_WIDTH) return "";
  const bits = fields.map((field, at) => `(typeof cell${at} === "string" ? ${1 << field} : 0)`);
  return `if (quotedMask) quotedMask &= ${bits.join(" | ") || 0};`;
}

/** The cells that are at hand need not be cut from the text again. */
function quotedSource({ fields, used }: Plan): string {
  if (used > MASK_WIDTH) return "quotedCells(block, at)";
  const cellOf = (field: number) =>
    fields.includes(field) ? `quotedMask & ${1 << field} ? cell${fields.indexOf(field)} : 0` : 0;
  return `[${times(used, cellOf)}]`;
}

/** The statements that read one cell: by the first way that its flags allow, or else in general. */
function cellSource(plan: Plan, field: number, position: number): string {
  const reader = plan.readers?.[position];
  const cell = `cell${position}`;
  const place = FIELD_SIZE * field;
  const value = `values[first + ${field}]`;
  const asText = `{
    if (flags >> ${ID_SHIFT}) ${cell} = strings[flags >> ${ID_SHIFT}];
    else if (!(flags & ${ESCAPED})) {
      ${cell} = text.slice(fields[entry + ${place}], fields[entry + ${place + FIELD_END}]);
    }
    ${cell} ??= textOf(block, first + ${field});
  }`;
  const shortcuts: Record<string, string> = {
    "number": `if (flags & ${NUMBER}) ${cell} = ${value}; else`,
    "date": `if (flags & ${DATE}) ${cell} = new Date(${value}); else`,
    "cell": `if (flags === ${NUMBER}) ${cell} = ${value};
      else if (flags & ${TEXT | QUOTED}) ${asText} else`,
    "any cell": `if (flags & ${NUMBER}) ${cell} = ${value};
      else if (flags & ${TEXT}) ${asText} else`,
  };
  const start = `let ${cell};
    flags = fields[entry + ${place + FIELD_FLAGS}];`;
  if (!reader) return `${start} ${asText}`;
  return `${start}
    ${shortcuts[reader.shortcut!] ?? ""} {
      ${cell} = readCell(block, first + ${field}, readers[${position}]);
      ${mayMisfit(reader) ? `if (${cell} === MISFIT) return at;` : ""}
    }`;
}

/** Header text reaches generated code here, and only through `JSON.stringify`. */
function rowSource(shape: Shape, cells: string[]): string {
  if (!shape.keys) return shape === ARRAY ? `[${cells}]` : `shape.build([${cells}])`;
  // A literal's `__proto__` sets the prototype unless the key is computed.
  const key = (name: string) => name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
  return `{${shape.keys.map((name, at) => `${key(name)}: ${cells[at]}`)}}`;
}
