// The signs are those of OWASP's page on CSV injection. Text that already has apostrophes before
// such a sign gets one more, so that guarding can be undone.
export const FORMULA_SIGNS = "-=+@\t\r\n－＝＋＠";
const FORMULA = /^'*[-=+@\t\r\n－＝＋＠]/;
const NEGATIVE_NUMBER = /^-[.,]?\d[\d.,]*(?:e[-+]?\d+)?$/i;
const INNER_FORMULA = /[,;\t][ "']*[-=+@－＝＋＠]/;

/** Keeps a spreadsheet from running text as a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Whether a spreadsheet that splits at another delimiter would find a formula, as in `x,=1+1`. */
export function hidesFormula(text: string): boolean {
  return INNER_FORMULA.test(text);
}
