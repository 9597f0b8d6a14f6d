import { lazily } from "../../stream/helpers/lazily.ts";

/** The ways in which a note marks itself. */
const marks = () => [
  // `* estimated`, `# end`, `// end` and `\1 Revised`. Against the order number `#1042`.
  /[*†‡©¹²³]|#(?![\p{L}\d])|\/\/|\\\d|`{3}|[-=]{2,}/u,
  // `1) Without tax`, `[a] As above` and `- not known`.
  /(?:[-–…]+|\.{2,}|\d\d?[.)/]|\(?[a-z\d]\)|\[\w\])\s+\p{L}+\s+\S/u,
  // `Source: the bank` and `Notes`. Against `Note Pad`.
  /[\p{L}\s.]{2,30}[:：](?:\s|$)|(?:(?:foot)?note|source)s?\b(?! +\p{L})/u,
  // `(3 rows)`, `3 rows selected`, `End of report` and `Page 2 of 3`.
  /\(\d+ \p{L}+|\d+ (?:rows?|records?)\b|end of\b|page \d+(?: of \d+)?$/u,
];

/** Records start like this too: `#1042`, `12 inch pipe` and a link. */
const HINT = lazily(() => /^(?:#|\d\d?\s+\p{L}+\s+\S|https?:)/iu);

const MARK = lazily(() =>
  new RegExp(`^(?:${marks().map(({ source }) => source).join("|")})`, "iu")
);

export function hasNoteMark(text: string): boolean {
  return MARK().test(text);
}

export function startsLikeNote(text: string): boolean {
  return hasNoteMark(text) || HINT().test(text);
}
