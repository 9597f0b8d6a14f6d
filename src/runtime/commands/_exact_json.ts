// `JSON.parse` rounds `1234567890123456789`, and makes `1e400` infinite. Such a number is therefore
// carried through as a string with a mark, and written again as it was spelt.
import { randomUUID } from "node:crypto";

/** No input can hold it. */
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}([^"]+)"`, "g");

/** A pattern for a whole string would need stack for each of its escapes, so quotes are counted. */
const TOKEN = /\\.|"|(?<![\w.+-])-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?(?![\w.+-]|\s*:)/gi;

/** Any number with fewer digits and no exponent survives, except for minus zero. */
const MAY_BE_INEXACT = /[\d.]{16}|\de|-0/i;

/** Marks the numbers in a JSON text that reading and writing would change. */
export function markInexactNumbers(json: string): string {
  if (!MAY_BE_INEXACT.test(json)) return json;
  const parts: string[] = [];
  let copied = 0;
  let isInString = false;
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    if (token === '"') isInString = !isInString;
    else if (!isInString && token[0] !== "\\" && !isExact(token)) {
      parts.push(json.slice(copied, index), `"${MARK}${token}"`);
      copied = index + token.length;
    }
  }
  return parts.join("") + json.slice(copied);
}

function isExact(token: string): boolean {
  return Number.isFinite(Number(token)) && normalForm(token) === normalForm(`${Number(token)}`);
}

/** The sign, the significant digits and their power of ten. */
function normalForm(number: string): string {
  const [, sign, whole = "", fraction = "", power = 0] = /^(-?)(\d+)\.?(\d*)(?:e(.+))?$/i.exec(
    number,
  )!;
  const digits = (whole + fraction).replace(/^0+/, "");
  if (digits === "") return `${sign}0`;
  return `${sign}${digits.replace(/0+$/, "")}e${Number(power) + digits.length - fraction.length}`;
}

/** A bigint is written as text, as many readers of JSON would round it. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part) => typeof part === "bigint" ? `${part}` : part)
    .replace(MARKED, "$1");
}

/** A JSON value as a cell of a table. */
export function toCell(value: unknown): unknown {
  if (typeof value === "object" && value !== null) return toJson(value);
  return typeof value === "string" && value.startsWith(MARK) ? value.slice(MARK.length) : value;
}
