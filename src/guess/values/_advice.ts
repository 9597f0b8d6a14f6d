import { type Amount, isWhole, mayBeCode, ownMark, splitAmount } from "../../core/cells/amounts.ts";
import { isEnglish } from "../../core/cells/date_words.ts";
import { splitDate } from "../../core/cells/dates.ts";
import { isFiller, isPlaceholder } from "../../core/cells/words.ts";
import { quoted } from "../../core/issues/create_issue.ts";
import type { Advice } from "../../core/issues/finding.ts";
import type { Conventions } from "../../core/types/evidence.ts";
import { asType, inCode } from "../../core/types/findings.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import { mayBeOfType } from "../../core/types/type_table.ts";
import { followsFormat } from "./_date_formats.ts";

const NO_SUCH_DAY: Advice = { action: "there is no such day or time" };
const AS_NULL: Advice = { action: "if it means no value, add it to", option: "nullValues" };
const AS_TEXT = asType("string", "to keep such cells");
const OTHER_TYPE = inCode("give the column another type, or a function that reads it");

/** What would make a cell fit a type. */
export function advise(text: string, spelling: Spelling, conventions: Conventions): Advice {
  const { type, format, policy, isFixed } = spelling;
  const amount = splitAmount(text);
  const isWord = !amount && !/\d/.test(text);
  // Any other word may be a value of its own, as `X` is among chromosomes, and so may `007`.
  if (isPlaceholder(text)) return AS_NULL;
  const isCode = policy !== "given" && amount !== undefined && mayBeCode(amount);
  if (isWord || isFiller(text) || isCode) return AS_TEXT;
  if (format) {
    if (followsFormat(text, format, conventions)) return NO_SUCH_DAY;
    return { action: `it does not follow the pattern ${quoted(format)}` };
  }
  if (spelling.hasInt64 && /\d{19}/.test(text)) {
    return { action: 'it needs over 64 bits, so use "string"' };
  }
  if (!mayBeOfType({ type }, conventions)(text)) {
    if (type === "date") return adviseOnDate(text);
    return amount && type !== "boolean" ? adviseOnAmount(amount, spelling) : OTHER_TYPE;
  }
  if (policy !== "given" && !isFixed) return asType(type);
  if (type === "date") {
    return { action: "its day and month are in another order; check", option: "dateOrder" };
  }
  const marks = { decimal: ownMark(amount!), thousands: amount!.thousands || undefined };
  if (!marks.decimal || marks.decimal === spelling.decimal) return asType(type);
  return inCode(`it is spelt with ${JSON.stringify(marks)}, which a column's type can say`);
}

function adviseOnDate(text: string): Advice {
  const words = splitDate(text)?.words;
  if (words === "" || isEnglish(words ?? "", "month")) return NO_SUCH_DAY;
  return inCode('give its pattern, as { type: "date", format }');
}

function adviseOnAmount(amount: Amount, { type }: Spelling): Advice {
  if (type === "percent") return { action: "it has no % sign" };
  if (amount.unit === "%") return asType("percent");
  if (type !== "number") return OTHER_TYPE;
  return {
    action: `it is too large to be exact, so use "${isWhole(amount) ? "bigint" : "decimal"}"`,
  };
}
