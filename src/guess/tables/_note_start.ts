import { lazily } from "../../stream/helpers/lazily.ts";

/** Signs, footnote numbers, `Source:` and its like, and a SQL client's `(3 rows)`. */
const NOTE_START = lazily(() =>
  /^(?:[#*†‡©¹²³]|\/\/|\\\d|`{3}|(?:[-–…]+|\.{2,}|\d\d?[.)/]?|\(?[a-z\d]\)|\[\w\])\s+\p{L}+\s+\S|[\p{L}\s.]{2,30}[:：](?:\s|$)|(?:(?:foot)?note|source)s?\b(?! +\p{L})|\(\d+ \p{L}+|\d+ (?:rows?|records?)\b|[-=]{2,}|end of\b|https?:)/iu
);

export function startsLikeNote(text: string): boolean {
  return NOTE_START().test(text);
}

/** The label of an opening or a closing balance. */
export const BALANCE =
  /^(?:\S+ )?(?:balance|solde|\w*saldo|\w*kontostand)\b|^(?:brought|carried) forward|[余餘]額?额|残高/i;
