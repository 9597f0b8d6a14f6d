// How much a heading is like the name of a field.
import { editDistance } from "../../core/issues/option_rules.ts";
import { looseName } from "../../core/rows/shape.ts";

/** A shorter name is part of many others by chance. */
const SHORTEST_PART = 3;
/** The rest of a longer heading is not compared, as that takes quadratic time. */
const LONGEST_NAME = 100;

/** A name, taken apart once for all that it is compared with. */
export interface ComparedName {
  readonly loose: string;
  readonly words: readonly string[];
  /** A bit for each letter that it has. Some letters share one. */
  readonly letters: number;
}

export function asHeading(heading: string): ComparedName {
  return comparedName(looseName(heading).slice(0, LONGEST_NAME), heading.slice(0, LONGEST_NAME));
}

/** The last key of a path says what the value is. */
export function asField(field: string): ComparedName {
  return comparedName(looseName(field), field.slice(field.lastIndexOf(".") + 1));
}

function comparedName(loose: string, text: string): ComparedName {
  const letters = Array.from(loose).reduce((bits, letter) => bits | 1 << letter.charCodeAt(0), 0);
  return { loose, words: wordsOf(text), letters };
}

/** Each letter that one name has and the other lacks takes a slip. That rules out most pairs at once. */
function leastSlips(a: ComparedName, b: ComparedName): number {
  let count = 0;
  for (let bits = a.letters & ~b.letters; bits !== 0; bits &= bits - 1) count++;
  return Math.max(count, Math.abs(a.loose.length - b.loose.length));
}

/** How much a heading is like a field's name: 1 if they match, and 0 if they have nothing to do with each other. */
export function likeness(field: ComparedName, heading: ComparedName): number {
  const [name, other] = [field.loose, heading.loose];
  if (name === "" || other === "") return 0;
  if (name === other) return 1;
  const [short, long] = name.length < other.length ? [name, other] : [other, name];
  const share = short.length / long.length;
  const isTelling = short.length >= SHORTEST_PART;

  // `price` and `Unit price (net)`
  if (isTelling && long.includes(short)) return 0.7 + 0.2 * share;
  // `unitPrice` and `Unit Prize`
  const mostSlips = Math.max(1, name.length / 3);
  const slips = leastSlips(field, heading) > mostSlips ? Infinity : editDistance(name, other);
  if (slips <= mostSlips) return 0.9 - 0.6 * slips / long.length;
  // `qty` and `Quantity`
  if (isTelling && abbreviates(short, long)) return 0.4 + 0.2 * share;
  // `address.zip` and `ZIP code`
  const shared = field.words.filter((word) => heading.words.includes(word));
  return shared.length === 0 ? 0 : 0.6 * shared.length / field.words.length;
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
