import type { Body } from "./_body.ts";
import { isValue, type Line } from "./_line.ts";

const TOTAL =
  /(?<!\p{L})(?:(?:sub|grand)?-?total\p{L}{0,3}|totaal|totaux|sum|summ[ae]|somme|som|soma|suma|(?:zwischen|end|gesamt)summe|(?:ins)?gesamt|overall|razem|ogółem|celkem|spolu|összesen|yhteensä|i alt|toplam|итого|всего|разом|σύνολο|المجموع|סה"כ)(?!\p{L})|[合総总總小][計计]|[합총소]계/iu;
const SUMMARY =
  /^(?:average|avg|mean|median|min(?:imum)?|max(?:imum)?|count|std\.? ?dev|(?:closing )?balance)\b/i;

/** Digits that must match, over at least this many amounts, where nothing else marks a total. */
const DIGITS_BEYOND_CHANCE = 4;
const LEAST_AMOUNTS = 3;

/** Whether a row totals those above it, by its sums, or by its label and its gaps. */
export function isTotal(line: Line, body: Body): boolean {
  if (body.rows === 0 || line.filled < 2 && line.first === 0) return false;
  const matches = body.sums.filter((sum) => sum.digitsMatched(line) > 0);
  const hasGaps = body.filled.some((column) => !line.has(column));
  if (matches.length === 0 && !hasGaps && !hasWordForValue(line, body)) return false;
  if (isLabelled(line, TOTAL)) {
    return matches.length > 0 ||
      line.kinds.some(isValue) && (hasGaps || hasWordForValue(line, body) && isBareLabel(line));
  }
  const digits = matches.filter(({ count }) => count > 1)
    .reduce((count, sum) => count + sum.digitsMatched(line), 0);
  const isUnlike = line.first > 0 && body.filled.includes(0) || hasWordForValue(line, body);
  if (isUnlike) return digits > 1;
  return digits >= DIGITS_BEYOND_CHANCE && matches.every(({ count }) => count >= LEAST_AMOUNTS);
}

/** For a further `Total` or an `Average`, right under a total. */
export function isSummary(line: Line): boolean {
  return line.filled > 1 && (isLabelled(line, TOTAL) || isLabelled(line, SUMMARY));
}

function isLabelled({ cells, kinds }: Line, label: RegExp): boolean {
  const first = kinds.indexOf("word");
  return first >= 0 && label.test(cells[first]!.trim());
}

function isBareLabel(line: Line): boolean {
  return line.lead.replace(TOTAL, "").replace(/grand|[\s:]/gi, "") === "";
}

/** For `Total` in a column of dates. */
function hasWordForValue(line: Line, { columns }: Body): boolean {
  return line.kinds[0] === "word" && columns.kinds[0] !== undefined;
}
