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
 * The code is a string, which no minifier shortens, so its names are short. A row without quotes
 * gets no object for its provenance, only two numbers beside one that its neighbours share.
 */
export function rowBuilderSource(plan: Plan, hasOwnField: boolean): string {
  const { fields, readers } = plan;
  const cells = fields.map((_, at) => `c${at}`);
  const misfits = cells.filter((_, at) => mayMisfit(readers?.[at])).map((cell) =>
    `${cell}===MISFIT`
  );
  const provenance = `{origin,start,line,record,quoted:q?${quotedSource(plan)}:undefined,layout}`;
  return [
    hasOwnField ? OWN_FIELD : "",
    "return({readers,shape,layout},emit,block,origin,from,to)=>{",
    "const{text,fields,records,firstLine,firstRecord}=block,{values,strings}=block.owner??{};",
    "for(let at=from,shared;at<to;at++){",
    `let flags,r=${RECORD_SIZE}*at,first=records[r+${RECORD_FIELD}],f=${FIELD_SIZE}*first,`,
    `q=records[r+${RECORD_QUOTED}],start=records[r],line=firstLine+records[r+${RECORD_LINE}],`,
    `record=firstRecord+at,${fields.map((field, at) => `c${at}=${cellSource(plan, field, at)}`)};`,
    `if(${misfits.join("||") || false})return at;`,
    plan.readers && plan.used <= MASK_WIDTH ? `if(q)q&=${textMaskSource(plan)};` : "",
    `const row=${rowSource(plan.shape, cells)};`,
    hasOwnField
      ? `new Field(row,q?${provenance}:shared&&shared.line-shared.record===line-record?shared:shared=${provenance},start,record);`
      : `new ProvenanceField(row,${provenance});`,
    "emit(row)}return to}",
  ].join("");
}

const OWN_FIELD = "class Field extends Adopter{#a;#b;#c;" +
  "constructor(row,a,b,c){super(row);this.#a=a;this.#b=b;this.#c=c}" +
  "static{FINDERS.push(row=>#a in row?moved(row.#a,row.#b,row.#c):undefined)}}";

/** The provenance of a record that lies in line with a neighbour. */
export function moved(
  { origin, line, record, quoted, layout }: Provenance,
  start: number,
  own: number,
): Provenance {
  return { origin, start, line: line + own - record, record: own, quoted, layout };
}

function mayMisfit(reader: Reader | undefined): boolean | undefined {
  return reader && (!reader.shortcut?.endsWith("cell") || reader.isWary);
}

/** That a cell was quoted matters only while it is text, so a quoted amount needs no note of it. */
function textMaskSource({ fields }: Plan): string {
  return fields.map((field, at) => `(typeof c${at}==="string"?${1 << field}:0)`).join("|") || "0";
}

/** The cells that are at hand need not be cut from the text again. */
function quotedSource({ fields, used }: Plan): string {
  if (used > MASK_WIDTH) return "quotedCells(block,at)";
  const cellOf = (field: number) =>
    fields.includes(field) ? `q&${1 << field}?c${fields.indexOf(field)}:0` : 0;
  return `[${times(used, cellOf)}]`;
}

function cellSource(plan: Plan, field: number, position: number): string {
  const reader = plan.readers?.[position];
  const entry = FIELD_SIZE * field;
  const text = `(flags>>${ID_SHIFT}?strings[flags>>${ID_SHIFT}]:flags&${ESCAPED}?undefined:` +
    `text.slice(fields[f+${entry}],fields[f+${entry + FIELD_END}]))??textOf(block,first+${field})`;
  const general = `readCell(block,first+${field},readers[${position}])`;
  const value = `values[first+${field}]`;
  const ways: Record<string, string> = {
    "number": `flags&${NUMBER}?${value}:`,
    "date": `flags&${DATE}?new Date(${value}):`,
    "cell": `flags===${NUMBER}?${value}:flags&${TEXT | QUOTED}?${text}:`,
    "any cell": `flags&${NUMBER}?${value}:flags&${TEXT}?${text}:`,
  };
  return `(flags=fields[f+${entry + FIELD_FLAGS}],${
    reader ? (ways[reader.shortcut!] ?? "") + general : text
  })`;
}

/** Header text reaches generated code here, and only through `JSON.stringify`. */
function rowSource(shape: Shape, cells: string[]): string {
  if (!shape.keys) return shape === ARRAY ? `[${cells}]` : `shape.build([${cells}])`;
  // A literal's `__proto__` sets the prototype unless the key is computed.
  const key = (name: string) => name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
  return `{${shape.keys.map((name, at) => `${key(name)}:${cells[at]}`)}}`;
}
