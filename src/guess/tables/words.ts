// The words and marks by which a row says what it is.
import { lazily } from "../../stream/helpers/basics.ts";
import { isCurrency, SYMBOL } from "../../core/cells/amounts.ts";
import { extentOf, type Row } from "../../core/cells/text.ts";
import type { Line } from "./line.ts";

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

// The words with which a row calls itself a total, a statistic or a balance.

export const TOTAL: () => RegExp = lazily(() =>
  /(?<!\p{L})(?:(?:sub|grand)?-?total(?:e|s|es|en|i|t)?|totaal|totais|totaux|sum|summ[ae]|somme|som|soma|suma|(?:zwischen|end|gesamt)summe|gesamtergebnis|(?:ins)?gesamt|overall|razem|ogółem|celkem|spolu|összesen|yhteensä|i alt|toplam|итого|всего|разом|σύνολο|المجموع|סה"כ)(?!\p{L})|[合総总總小][計计]|[합총소]계/iu
);

export const STATISTIC =
  /^(?:average|avg|mean|median|min(?:imum)?|max(?:imum)?|count|std\.? ?dev)\b/i;

export const BALANCE =
  /\b(?:balance|solde|\w*saldo|\w*kontostand)\b|^(?:brought|carried) forward|\S{0,3}(?:[余餘]額?额|残高)/i;

/** Words that say which sum or balance is meant, and so make no name of a label. */
const QUALIFIERS = lazily(() =>
  new Set(
    `grand general général generale geral genel all net gross due amount amounts value cost debit
    debits credit credits betrag montant importe opening closing beginning ending starting start end
    initial final previous last current available ledger account brought carried forward as of at on
    per b c f alter neuer am vom au ancien nouveau précédent inicial iniziale finale anterior`
      .split(/\s+/),
  )
);

/** What may explain a label: `Total: Account`, `Total - March`, `Total for March`, `Total (EUR)`. */
const EXPLANATION = /[:：].*| (?:[-–—]|for|für) .*|\([^()]*\)$/s;
export const LONGEST_LABEL = 200;

/** A row's first word, which is where a total has its label. */
function labelOf({ cells, kinds }: Line): string {
  const text = cells[kinds.indexOf("word")] ?? "";
  return text.length > LONGEST_LABEL ? "" : text.trim();
}

export function hasWord(line: Line, label: RegExp): boolean {
  return label.test(labelOf(line));
}

export function hasSummaryWord(line: Line): boolean {
  return isSummaryLabel(labelOf(line));
}

export function isSummaryLabel(text: string): boolean {
  return text.length <= LONGEST_LABEL && (TOTAL().test(text) || BALANCE.test(text));
}

/**
 * For `Total`, `Grand total:`, `Closing balance 31/03` and, where a column is called so, `Total qty`.
 * Against `Total Paints` and `Balance Board`, which are names.
 */
export function hasLabel(line: Line, label: RegExp, names: Row): boolean {
  const text = labelOf(line).replace(EXPLANATION, "");
  if (!label.test(text)) return false;
  const rest = text.replace(label, " ").trim().toLowerCase();
  const words = rest.match(/\p{L}+/gu) ?? [];
  // `Total 500` may be a product, while a balance may have its date.
  if (label !== BALANCE && /\d/.test(rest)) return false;
  return words.every((word) => QUALIFIERS().has(word)) ||
    names.some((name) => name.length === rest.length && name.toLowerCase() === rest);
}
