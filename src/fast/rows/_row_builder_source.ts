import { ARRAY, type Shape } from "../../core/rows/shape.ts";
import {
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  ID_SHIFT,
  MASK_WIDTH,
  NUMBER,
  QUOTED,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_QUOTED,
  RECORD_SIZE,
  TEXT,
} from "../../core/tokens/layout.ts";
import type { Plan } from "./plan.ts";

/** Past this many cells a function is too long to be optimised, and loops over them instead. */
const INLINE_WIDTH = 48;

/**
 * Unrolls a plan. What makes it fast is that each row is one literal, so it is allocated at its
 * final size and shape, and that each cell is cut straight from the text into it.
 */
export function rowBuilderSource(plan: Plan, helpers: readonly string[]): string {
  const { width, used } = plan;
  const filled = Array.from({ length: width - used }, (_, at) => {
    const entry = FIELD_SIZE * (used + at);
    return `fields[f + ${entry}] !== fields[f + ${entry + FIELD_END}]`;
  });
  return `"use strict";
    const { ${helpers} } = helpers;
    const { readers, shape, layout } = plan;
    const passes = new KernelPasses(plan);
    return function rowBuilder(block, origin, from, to) {
      const { text, fields, records, firstLine, firstRecord } = block;
      const values = block.kernel?.values;
      const strings = block.kernel?.strings;
      passes.run(block);
      let record = from;
      for (; record < to; record++) {
        const r = ${RECORD_SIZE} * record;
        const first = records[r + ${RECORD_FIELD}];
        if (records[r + ${RECORD_SIZE + RECORD_FIELD}] - first !== ${width}) break;
        const f = ${FIELD_SIZE} * first;
        ${plan.skipsBlank ? BLANK_CHECK : ""}
        ${breakIfAny(filled)}
        ${plan.fields.length > INLINE_WIDTH ? loopedRow(plan) : unrolledRow(plan)}
        const quoted = records[r + ${RECORD_QUOTED}];
        new ProvenanceField(row, new Provenance(
          origin, records[r], firstLine + records[r + ${RECORD_LINE}], firstRecord + record,
          quoted === 0 ? undefined : ${quotedSource(plan)}, layout));
        emit(row);
      }
      return record;
    };`;
}

const BLANK_CHECK = `if (
  (fields[f] === fields[f + ${FIELD_END}] || text.charCodeAt(fields[f]) <= 32) &&
  isBlankRecord(block, record)
) break;`;

/** The cells that are at hand need not be cut from the text again. */
function quotedSource({ fields, used }: Plan): string {
  if (used > MASK_WIDTH || fields.length > INLINE_WIDTH) return "quotedCells(block, record)";
  const cells = Array.from(
    { length: used },
    (_, field) =>
      fields.includes(field) ? `quoted & ${1 << field} ? c${fields.indexOf(field)} : 0` : "0",
  );
  return `[${cells}]`;
}

function breakIfAny(conditions: string[]): string {
  return conditions.length > 0 ? `if (${conditions.join(" || ")}) break;` : "";
}

function unrolledRow(plan: Plan): string {
  const { fields, readers } = plan;
  const cells = fields.map((_, at) => `c${at}`);
  const mayMisfit = (at: number) =>
    readers?.[at] && (!readers[at].shortcut?.endsWith("cell") || readers[at].isWary);
  return `let flags;
    ${fields.map((field, at) => `const c${at} = ${cellSource(plan, field, at)};`).join("\n")}
    ${breakIfAny(cells.filter((_, at) => mayMisfit(at)).map((cell) => `${cell} === MISFIT`))}
    const row = ${rowSource(plan.shape, cells, `[${cells}]`)};`;
}

function loopedRow({ shape, fields }: Plan): string {
  return `const cells = readCells(block, first, plan);
    if (cells === MISFIT) break;
    const row = ${rowSource(shape, fields.map((_, at) => `cells[${at}]`), "cells")};`;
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
    `flags & ${ESCAPED} ? undefined : ${slice}) ?? block.cell(first + ${field})`;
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
function rowSource(shape: Shape, cells: string[], array: string): string {
  if (!shape.keys) return shape === ARRAY ? array : `shape.build(${array})`;
  // A literal's `__proto__` sets the prototype unless the key is computed.
  const key = (name: string) => name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
  return `{ ${shape.keys.map((name, at) => `${key(name)}: ${cells[at]}`)} }`;
}
