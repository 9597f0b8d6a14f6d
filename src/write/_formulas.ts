// Text that already has apostrophes before such a sign gets one more, so that guarding can be
// undone.
const FORMULA = /^'*[-=+@\t\r]/;

/** Keeps a spreadsheet from running text as a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
