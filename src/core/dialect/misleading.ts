// What a writer and detection agree on, so that written text is read back as it was meant: the writer
// quotes each cell that `misleads`, and a file in which no bare cell does so is read as RFC 4180.

const OTHER_DELIMITER = /[;\t|]/;
/** These are common in plain text, and must prove themselves. */
export const RARE_DELIMITERS = [" ", ":", "#", "^", "~", "¦", "\x01", "\x1f"];
const RARE_DELIMITER = /* @__PURE__ */ new RegExp(`[${/* @__PURE__ */ RARE_DELIMITERS.join("")}]`);
/** A formula's guard is no opening quote, and a `|` is part of such a formula. */
const GUARDED = /^'[-=+@]/;

/** What the first row of a file says of the others. */
export interface FirstRow {
  readonly width: number;
  readonly hasRareDelimiter: boolean;
}

export function firstRowOf(width: number, line: string): FirstRow {
  return { width, hasRareDelimiter: RARE_DELIMITER.test(line) };
}

/** Several cells, as many as the first row has, speak for the delimiter whatever they hold. */
export function isRegularRow(width: number, first: FirstRow | undefined): boolean {
  return width > 1 && width === first?.width;
}

/**
 * Whether one field of a row that is not regular suggests another dialect. The fields have their
 * quotes, and `first` is absent for the first row itself.
 */
export function misleads(
  fields: readonly string[],
  at: number,
  first: FirstRow | undefined,
  delimiter: string,
): boolean {
  const field = fields[at]!;
  if (field.startsWith('"')) return false;
  if (GUARDED.test(field)) return delimiter === "," && /[;\t]/.test(field);
  if (field.startsWith("'") || field.endsWith("'")) return true;
  // Only the comma is read without being named, and so has to hold its own against other delimiters.
  if (delimiter !== ",") return false;
  if (OTHER_DELIMITER.test(field)) return true;
  // Under one name, `1,5` may be one number.
  if (first?.width === 1 && fields.length === 2 && /\d/.test(field)) return true;
  if (!RARE_DELIMITER.test(field)) return false;
  // One line shows no rare delimiter. Lines of words that the first does not split are names or phrases.
  return first !== undefined && (first.hasRareDelimiter || /\d/.test(field));
}
