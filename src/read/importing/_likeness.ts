import { editDistance } from "../../core/issues/option_rules.ts";
import { looseName } from "../../core/rows/names.ts";

/** A shorter name is part of many others by chance. */
const SHORTEST_PART = 3;
/** The rest of a longer heading is not compared, as that takes quadratic time. */
const LONGEST_NAME = 100;

/** How much a heading is like a field's name: 1 if they match, and 0 if they have nothing to do with each other. */
export function likeness(field: string, heading: string): number {
  const name = looseName(field);
  const other = looseName(heading).slice(0, LONGEST_NAME);
  if (name === "" || other === "") return 0;
  if (name === other) return 1;
  const [short, long] = name.length < other.length ? [name, other] : [other, name];
  const share = short.length / long.length;
  const isTelling = short.length >= SHORTEST_PART;

  // `price` and `Unit price (net)`
  if (isTelling && long.includes(short)) return 0.7 + 0.2 * share;
  // `unitPrice` and `Unit Prize`
  const mostSlips = Math.max(1, name.length / 3);
  const slips = long.length - short.length > mostSlips ? Infinity : editDistance(name, other);
  if (slips <= mostSlips) return 0.9 - 0.6 * slips / long.length;
  // `qty` and `Quantity`
  if (isTelling && abbreviates(short, long)) return 0.4 + 0.2 * share;
  // `address.zip` and `ZIP code`
  const words = new Set(wordsOf(heading.slice(0, LONGEST_NAME)));
  // The last key of a path says what the value is.
  const wanted = wordsOf(field.slice(field.lastIndexOf(".") + 1));
  const shared = wanted.filter((word) => words.has(word));
  return shared.length === 0 ? 0 : 0.6 * shared.length / wanted.length;
}

/** Whether the short name is the long one with letters left out, but not the first or the last. */
function abbreviates(short: string, long: string): boolean {
  if (short[0] !== long[0] || short.at(-1) !== long.at(-1)) return false;
  let found = 0;
  for (const letter of long) {
    if (letter === short[found]) found++;
  }
  return found === short.length;
}

/** Splits at punctuation, and where a capital follows a small letter. */
function wordsOf(name: string): string[] {
  const words = name.split(/[\s_.,:;()/-]+|(?<=[a-z])(?=[A-Z])/).map(looseName);
  return words.filter((word) => word.length >= SHORTEST_PART);
}
