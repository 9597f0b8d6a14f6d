import { remembering } from "../../stream/helpers/lazily.ts";
import { countFilled } from "../../core/cells/filled.ts";
import { kindOf } from "../../core/cells/kinds.ts";
import { toSyntax } from "../../core/dialect/syntax.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { TableBuilder } from "../../core/tokens/table_builder.ts";
import { USUAL_DELIMITERS } from "./_delimiter.ts";
import { scanSample, type TextSample } from "./_sample_reading.ts";
import type { QuickScan } from "./options.ts";

/** Names that start with a letter, and hold no quote and no sign that could be a delimiter. */
const NAMES =
  /^[a-zA-Z][\w ().%$/-]*(?:([,;\t|])[a-zA-Z][\w ().%$/-]*)(?:\1[a-zA-Z][\w ().%$/-]*)+[\r\n]/;

/** An apostrophe that may open a field, or a backslash before a quote. */
const OTHER_MARKS = /[\r\n,;\t|] ?'|\\"/;
const RIVALS: Readonly<Record<string, RegExp>> = {
  ",": /[;\t|]/g,
  ";": /[,\t|]/g,
  "\t": /[,;|]/g,
  "|": /[,;\t]/g,
};
const RARE = 8;
const PLAIN_SYNTAXES = /* @__PURE__ */ remembering((delimiter: string) => toSyntax({ delimiter }));
/** Shared by all calls, so the block that one gives lasts only until the next. */
const tables = /* @__PURE__ */ new TableBuilder();

/**
 * The reading of a head that needs no weighing: three or more plain names, rows of just that width,
 * and no sign of another delimiter, quote, escape or of padding. Most files have one.
 */
export function readPlainHead(sample: TextSample, quickScan?: QuickScan): Block | undefined {
  const { text } = sample;
  const delimiter = NAMES.exec(text)?.[1];
  if (!delimiter) return undefined;
  // Two plain searches spare most files the pattern.
  const mayHaveOtherMarks = text.includes("'") || text.includes("\\");
  if (mayHaveOtherMarks && OTHER_MARKS.test(text)) return undefined;
  const syntax = PLAIN_SYNTAXES(delimiter);
  const block = quickScan?.(text, syntax) ?? scanSample(sample, syntax, tables);
  if (hasRival(block)) return undefined;
  if (block.count < 2 || block.notices.length > 0) return undefined;
  // A row whose only cell is in quotes may be a whole line.
  if (block.isQuoted(block.firstField(1)) && countFilled(block.cells(1)) < 2) return undefined;
  if (block.endOfWidth(1, block.count, block.width(0)) < block.count) return undefined;
  return text.includes(`${delimiter} `) && hasPadding(block) ? undefined : block;
}

/** A rival that most lines lack cannot make a table of them, and nor can the commas of amounts. */
function hasRival(block: Block): boolean {
  const { text, syntax: { delimiter } } = block;
  const rivals = USUAL_DELIMITERS.filter((other) => other !== delimiter && text.includes(other));
  if (rivals.length === 0) return false;
  if (RARE * text.match(RIVALS[delimiter]!)!.length <= block.count) return false;
  return delimiter !== ";" || rivals.join() !== "," || !hasCommasOnlyInAmounts(block);
}

function hasCommasOnlyInAmounts(block: Block): boolean {
  const { text, fields } = block;
  let field = 0;
  for (let at = text.indexOf(","); at >= 0 && at < block.start(block.count);) {
    while (fields[FIELD_SIZE * field + FIELD_END]! <= at) field++;
    if (kindOf(block.cell(field)) !== "number") return false;
    at = text.indexOf(",", fields[FIELD_SIZE * field + FIELD_END]);
  }
  return true;
}

function hasPadding(block: Block): boolean {
  for (let field = 0; field < block.firstField(block.count); field++) {
    if (block.text[block.offset(field)] === " ") return true;
  }
  return false;
}
