// The words and marks by which a row says what it is.
import { extentOf, type Row } from "../../core/cells/filled.ts";
import { isCurrency, SYMBOL } from "../../core/cells/units.ts";
import { lazily } from "../../stream/helpers/lazily.ts";

const LONGEST_NAME = 40;

const NOTE_MARKS = lazily(() => [
  // `* estimated`, `# end`, `// end` and `\1 Revised`. Against the order number `#1042`.
  /^(?:[*†‡©¹²³]|#(?![\p{L}\d])|\/\/|\\\d|[-=]{2,})/u,
  // `1) Without tax`, `[a] As above` and `- not known`.
  /^(?:[-–…]+|\.{2,}|\d\d?[.)/]|\(?[a-z\d]\)|\[\w\])\s+\p{L}+\s+\S/iu,
  // `Source: the bank` and `Notes`. Against `Note Pad`.
  /^(?:(?:foot)?note|source)s?\b(?! +[\p{L}\d])/iu,
  // `(3 rows)`, `3 rows selected`, `End of report` and `Page 2 of 3`.
  /^(?:\(?\d+ (?:rows?|records?)\b|end of\b|page \d+(?: of \d+)?$)/i,
]);

export function hasNoteMark(text: string): boolean {
  return NOTE_MARKS().some((mark) => mark.test(text));
}

/** For `Account:`, `Rate=500` and `Printed: 3 March`. Against `10:30` and a link. */
export function hasKey(text: string): boolean {
  return /^[^:=]{0,60}[^\d:=](?:：|:(?!\/)|=)/.test(text);
}

export function endsAsKey(text: string): boolean {
  return /[:：=]$/.test(text);
}

/** What `V1` and `V2`, or `Page 1` and `Page 2`, have in common. */
export function withoutDigits(text: string): string {
  return text.replace(/\d+/g, "");
}

/** It counts no further than a sentence needs. */
function wordsIn(text: string): number {
  return text.split(/\s+/, 16).length;
}

export function isSentence(text: string): boolean {
  return wordsIn(text) >= (/[.!。]$/.test(text) ? 4 : 7);
}

/** For `Prices are, unless marked, in euros.`: a sentence that its commas have cut into cells. */
export function isProse(cells: Row): boolean {
  const pieces = cells.slice(0, extentOf(cells));
  const goesOn = (piece: string, at: number) => at === 0 || /^ \S|^\d{3} \S/.test(piece);
  return pieces.length > 1 && pieces.every(goesOn);
}

/** What columns are called more often than anything in them is. */
const HEADING =
  /(?:^|[^a-z])(?:id|no|nr|name?|date?|time|stamp|timestamp|day|month|year|type|kind|code|key|value|amount|price|qty|quantity|sum|description|title|text|status|category|item|product|sku|region|country|city|site|e?mail|url|customer|contact|student|user|employee|company|team|group|sample|location|week|size|datum|zeit|betrag|nom|libellé|montant|fecha|nombre|importe|data)(?![a-z])|^#$|日期|时间|金额|名称/i;

export function isHeading(text: string): boolean {
  return text.length <= LONGEST_NAME && HEADING.test(text);
}

/** What statements and instruments say of themselves. */
const DETAIL =
  /account|holder|iban|currency|period|balance|serial|version|model|device|firmware|operator|source|interval|\brate|\bunits?\b|length|created|exported|generated|konto|inhaber|zeitraum|saldo|compte|solde|cuenta|rekening/i;

export function isDetail(text: string): boolean {
  return text.length <= LONGEST_NAME && DETAIL.test(text);
}

const MARKED_UNIT = lazily(() =>
  /^[(\[].*[)\]]$|[%°/‰²³µΩ\p{Sc}]|\b(?:number|percent|per|thousand|million|billion|dollar|euro|index|unit|ton|tonne|degree|second|hour|day|year|volt|met[er]{2})s?\b/iu
);

export function isUnit(text: string): boolean {
  if (text.length > LONGEST_NAME) return false;
  return MARKED_UNIT().test(text) || SYMBOL.test(text) || isCurrency(text);
}
