import { lazily } from "../values/lazily.ts";
import type { Body } from "./_body.ts";
import { isValue, type Line } from "./_line.ts";
import type { Sum } from "./_sums.ts";

const TOTAL = lazily(() =>
  /(?<!\p{L})(?:(?:sub|grand)?-?total\p{L}{0,3}|totaal|totaux|sum|summ[ae]|somme|som|soma|suma|(?:zwischen|end|gesamt)summe|(?:ins)?gesamt|overall|razem|ogółem|celkem|spolu|összesen|yhteensä|i alt|toplam|итого|всего|разом|σύνολο|المجموع|סה"כ)(?!\p{L})|[合総总總小][計计]|[합총소]계/iu
);
const SUMMARY =
  /^(?:average|avg|mean|median|min(?:imum)?|max(?:imum)?|count|std\.? ?dev|(?:closing )?balance)\b/i;

/** The evidence of sums that must be exact, over this many amounts, if nothing else marks a total. */
const BEYOND_CHANCE = 5;
const LEAST_AMOUNTS = 3;

/**
 * Whether a row totals those above it. It is `"marked"` by a label or by being unlike the records,
 * or else it is known only by its `"sums"`.
 */
export function signOfTotal(line: Line, body: Body): "marked" | "sums" | undefined {
  if (body.rows === 0 || line.filled < 2 && line.first === 0) return undefined;
  const matches = body.sums.filter((sum) => sum.digitsMatched(line, "rounded") > 0);
  const hasGaps = body.filled.some((column) => !line.has(column));
  if (matches.length === 0 && !hasGaps && !hasWordForValue(line, body)) return undefined;
  if (isLabelled(line, TOTAL())) {
    const isUnlike = hasGaps || hasWordForValue(line, body) && isBareLabel(line);
    return matches.length > 0 || isUnlike && line.kinds.some(isValue) ? "marked" : undefined;
  }
  const add = (least: number, weigh: (sum: Sum) => number) =>
    matches.reduce((weight, sum) => sum.count >= least ? weight + weigh(sum) : weight, 0);
  if (line.first > 0 && body.filled.includes(0) || hasWordForValue(line, body)) {
    return add(2, (sum) => sum.digitsMatched(line, "rounded")) > 1 ? "marked" : undefined;
  }
  const evidence = add(LEAST_AMOUNTS, (sum) => {
    const digits = sum.digitsMatched(line, "exact");
    return digits > 0 ? digits + sum.magnitude : 0;
  });
  return evidence >= BEYOND_CHANCE ? "sums" : undefined;
}

/** For a further `Total` or an `Average`, right under a total. */
export function isSummary(line: Line): boolean {
  return line.filled > 1 && (isLabelled(line, TOTAL()) || isLabelled(line, SUMMARY));
}

function isLabelled({ cells, kinds }: Line, label: RegExp): boolean {
  const first = kinds.indexOf("word");
  return first >= 0 && label.test(cells[first]!.trim());
}

function isBareLabel(line: Line): boolean {
  return line.lead.replace(TOTAL(), "").replace(/grand|[\s:]/gi, "") === "";
}

/** For `Total` in a column of dates. */
function hasWordForValue(line: Line, { columns }: Body): boolean {
  return line.kinds[0] === "word" && columns.kinds[0] !== undefined;
}
