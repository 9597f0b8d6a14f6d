import { toSyntax } from "../../core/dialect/syntax.ts";
import type { Block } from "../../core/tokens/block.ts";
import { USUAL_DELIMITERS } from "./_delimiter.ts";
import { type Sample, scanSample } from "./_sample_reading.ts";

/** Names that start with a letter, and hold no quote and no sign that could be a delimiter. */
const NAMES =
  /^[a-zA-Z][\w ().%$/-]*(?:([,;\t|])[a-zA-Z][\w ().%$/-]*)(?:\1[a-zA-Z][\w ().%$/-]*)+[\r\n]/;

/**
 * The reading of a head that needs no weighing: three or more plain names, rows of just that width,
 * and no sign of another delimiter, quote, escape or of padding. Most files have one.
 */
export function readPlainHead(sample: Sample): Block | undefined {
  const { text } = sample;
  const delimiter = NAMES.exec(text)?.[1];
  if (!delimiter || USUAL_DELIMITERS.some((other) => other !== delimiter && text.includes(other))) {
    return;
  }
  if (text.includes("'") || text.includes("\\")) return undefined;
  const block = scanSample(sample, toSyntax({ delimiter }));
  if (block.count < 2 || block.notices.length > 0) return undefined;
  for (let record = 1; record < block.count; record++) {
    if (block.width(record) !== block.width(0)) return undefined;
  }
  return text.includes(`${delimiter} `) && hasPadding(block) ? undefined : block;
}

function hasPadding(block: Block): boolean {
  for (let field = 0; field < block.firstField(block.count); field++) {
    if (block.text[block.offset(field)] === " ") return true;
  }
  return false;
}
