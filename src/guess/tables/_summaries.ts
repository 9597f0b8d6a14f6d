// The words with which a row calls itself a total, a statistic or a balance.
import type { Row } from "../../core/cells/filled.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import type { Line } from "./_line.ts";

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
