import { splitAmount } from "../../core/cells/amounts.ts";
import { quoted } from "../../core/issues/create_issue.ts";
import type { Advice } from "../../core/issues/finding.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import type { Spelling } from "../../core/types/column_type.ts";
import { looksLikeDate, ordersOf } from "../../core/types/dates.ts";
import { NUMBER_FORMATS } from "../../core/types/infer.ts";
import { currencyOf } from "../../core/types/misfits.ts";
import { parser } from "../../core/types/readers.ts";
import { patternExpression } from "./_patterned_dates.ts";

const NULL_WORD =
  /^(?:#?n\/?a|n\.[ad]\.?|nan|nil|null|none|missing|unknown|\\n|#[\w/]+[!?]|[-–—?.*x:]+)$/i;
const NO_SUCH_DAY: Advice = { action: "there is no such day or time" };
const AS_NULL: Advice = { action: "if it means no value, add it to", option: "nullValues" };
const OTHER_TYPE = inCode("give the column another type, or a function that reads it");

export function inCode(action: string): Advice {
  return { action, needsCode: true };
}

/** What would make a cell fit a type. */
export function advise(text: string, format: Spelling): Advice {
  const { type, format: pattern } = format;
  if (!/\d/.test(text) || NULL_WORD.test(text)) return AS_NULL;
  if (pattern) {
    if (patternExpression(pattern).test(text)) return NO_SUCH_DAY;
    return { action: `it does not follow the pattern ${quoted(pattern)}` };
  }
  if (parser(format, false)(text) !== MISFIT) {
    return inCode(`give the column the type "${type}" to read it`);
  }
  if (type === "date") return adviseOnDate(text);
  return type === "boolean" ? OTHER_TYPE : adviseOnNumber(text, format);
}

function adviseOnDate(text: string): Advice {
  if (ordersOf(text).length > 0) {
    return { action: "its day and month are in another order; check", option: "dateOrder" };
  }
  return looksLikeDate(text)
    ? NO_SUCH_DAY
    : inCode('give its pattern, as { type: "date", format }');
}

function adviseOnNumber(text: string, { type, hasInt64 }: Spelling): Advice {
  if (hasInt64 && /\d{19}/.test(text)) return { action: 'it needs over 64 bits, so use "string"' };
  const isPercentage = currencyOf(text) === "%";
  if (type === "percent" && !isPercentage && splitAmount(text)) {
    return { action: "it has no % sign" };
  }
  if (type !== "percent" && isPercentage) {
    return inCode('give the column the type "percent" to read it');
  }
  if (/^[-+]?\d{16,999}$/.test(text)) {
    return { action: 'it is too large to be exact, so use "bigint"' };
  }
  const marks = NUMBER_FORMATS.find((marks) => parser({ type, ...marks }, false)(text) !== MISFIT);
  if (!marks) return OTHER_TYPE;
  return inCode(`it is spelt with ${JSON.stringify(marks)}, which a column's type can say`);
}
