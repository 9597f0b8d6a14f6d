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
import { ID_SHIFT, NUMBER, TEXT } from "../kernel/memory_layout.ts";
import type { Plan } from "./plan.ts";

/**
 * Unrolls a plan. What makes it fast is that each row is one literal, so it is allocated at its
 * final size and shape, and that each cell is cut straight from the text into it.
 */
export function rowBuilderSource(plan: Plan, helpers: readonly string[]): string {
  const { fields, readers } = plan;
  const cells = fields.map((_, at) => `c${at}`);
  const misfits = cells.filter((_, at) => mayMisfit(readers?.[at])).map((cell) =>
    `${cell} === MISFIT`
  );
  return `"use strict";
    const { ${helpers} } = helpers;
    const { readers, shape, layout } = plan;
    return function rowBuilder(block, origin, from, to) {
      const { text, fields, records, firstLine, firstRecord } = block;
      const values = block.owner?.values;
      const strings = block.owner?.strings;
      for (let record = from; record < to; record++) {
        const r = ${RECORD_SIZE} * record;
        const first = records[r + ${RECORD_FIELD}];
        const f = ${FIELD_SIZE} * first;
        let flags;
        ${fields.map((field, at) => `const c${at} = ${cellSource(plan, field, at)};`).join("\n")}
        if (${misfits.join(" || ") || false}) return record;
        const quoted = records[r + ${RECORD_QUOTED}];
        const row = ${rowSource(plan.shape, cells)};
        new ProvenanceField(row, {
          origin,
          start: records[r],
          line: firstLine + records[r + ${RECORD_LINE}],
          record: firstRecord + record,
          quoted: quoted === 0 ? undefined : ${quotedSource(plan)},
          layout,
        });
        emit(row);
      }
      return to;
    };`;
}

function mayMisfit(reader: Reader | undefined): boolean | undefined {
  return reader && (!reader.shortcut?.endsWith("cell") || reader.isWary);
}

/** The cells that are at hand need not be cut from the text again. */
function quotedSource({ fields, used }: Plan): string {
  if (used > MASK_WIDTH) return "quotedCells(block, record)";
  const cells = Array.from(
    { length: used },
    (_, field) =>
      fields.includes(field) ? `quoted & ${1 << field} ? c${fields.indexOf(field)} : 0` : "0",
  );
  return `[${cells}]`;
}

function cellSource(plan: Plan, field: number, position: number): string {
  const reader = plan.readers?.[position];
  const general = reader
    ? `readCell(block, first + ${field}, readers[${position}])`
    : `block.cell(first + ${field})`;
  const entry = FIELD_SIZE * field;
  const flags = `(flags = fields[f + ${entry + FIELD_FLAGS}])`;
  const slice = `text.slice(fields[f + ${entry}], fields[f + ${entry + FIELD_END}])`;
  const text = `(flags >= ${1 << ID_SHIFT} ? strings[flags >> ${ID_SHIFT}] : ` +
    `flags & ${ESCAPED} ? undefined : ${slice}) ?? textOf(block, first + ${field})`;
  const value = `values[first + ${field}]`;
  switch (reader && (reader.shortcut ?? "none")) {
    case undefined:
      return `(${flags}, ${text})`;
    case "number":
      return `${flags} & ${NUMBER} ? ${value} : ${general}`;
    case "cell":
      return `${flags} === ${NUMBER} ? ${value} : flags & ${TEXT | QUOTED} ? ${text} : ${general}`;
    case "any cell":
      return `${flags} & ${NUMBER} ? ${value} : flags & ${TEXT} ? ${text} : ${general}`;
    default:
      return general;
  }
}

/** Header text reaches generated code here, and only through `JSON.stringify`. */
function rowSource(shape: Shape, cells: string[]): string {
  if (!shape.keys) return shape === ARRAY ? `[${cells}]` : `shape.build([${cells}])`;
  // A literal's `__proto__` sets the prototype unless the key is computed.
  const key = (name: string) => name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
  return `{ ${shape.keys.map((name, at) => `${key(name)}: ${cells[at]}`)} }`;
}
