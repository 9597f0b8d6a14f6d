// The signs are those of OWASP's page on CSV injection. Text that already has apostrophes before
// such a sign gets one more, so that guarding can be undone.
export const FORMULA_SIGNS = "-=+@\t\r\n－＝＋＠\0";
const FORMULA = /^'*[-=+@\t\r\n－＝＋＠]/;
// LibreOffice drops each NUL, and may then trim spaces. This guard is never taken off, as stored files
// have `'\0=` for just that text.
const FORMULA_BEHIND_NUL = /^\0[\0 ]*[-=+@\t\r\n－＝＋＠]/;
const NEGATIVE_NUMBER = /^-[.,]?\d[\d.,]*(?:e[-+]?\d+)?$/i;
const INNER_FORMULA = /[,;\t][ "'\0]*[-=+@－＝＋＠]/;

/** Keeps a spreadsheet from running text as a formula. */
export function guardFormula(text: string): string {
  if (FORMULA_BEHIND_NUL.test(text)) return `'${text}`;
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Whether a spreadsheet that splits at another delimiter would find a formula, as in `x,=1+1`. */
export function hidesFormula(text: string): boolean {
  return INNER_FORMULA.test(text);
}

/** Excel's limit for a string in a formula. */
const LONGEST_STRING = 255;

/** Whether a text can stand in a formula's string, and could not get out of it. */
export function fitsFormula(text: string): boolean {
  return text !== "" && text.length <= LONGEST_STRING && !/[\r\n]/.test(text) &&
    !hidesFormula(text);
}

/** Whether a release may have put a text in such a string. The earlier ones took NUL for a letter. */
export function mayHaveBeenFormula(text: string): boolean {
  return fitsFormula(text.replaceAll("\0", "a"));
}

/** A formula that gives just this text, or else the text with a guard. */
export function asExcelText(text: string): string {
  return fitsFormula(text) ? `="${text.replaceAll('"', '""')}"` : guardFormula(text);
}
