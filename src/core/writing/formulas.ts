// Text that a spreadsheet would run, and the apostrophe that keeps it from that.
import type { Dialect } from "../dialect/dialect.ts";
import { isObject } from "../issues/option_rules.ts";

/** Which text gets an apostrophe before it, and which gets quotes. */
export interface Guard {
  /** Text without any of these needs neither. */
  readonly signs: string;
  needsApostrophe(text: string): boolean;
  /** Whether a spreadsheet that splits at another delimiter would find a formula, as in `x,=1+1`. */
  needsQuotes(text: string): boolean;
}

// LibreOffice drops each NUL, and may then trim spaces.
const FIRST_SIGN = /^(?:\0[\0 ]*)?[-=+@]/;
const INNER_SIGN = /[,;\t][ "\0]*[-+@]/;
const INNER_EQUALS = /[,;\t][ "\0]*=/;
/** A command for another program, or a name before a bracket. Looking back keeps the search linear. */
const CALL = /\||\((?<=[A-Za-z\u00c0-\uffff][\d._]*\()/;

/** Guards what can do harm, and leaves `+49 30 123`, `@bo` and `- a note` as they are. */
const FORMULAS: Guard = {
  signs: "=|(",
  needsApostrophe(text) {
    const start = FIRST_SIGN.exec(text)?.[0];
    return start !== undefined && (start.endsWith("=") || CALL.test(text));
  },
  needsQuotes: (text) => INNER_EQUALS.test(text) || (INNER_SIGN.test(text) && CALL.test(text)),
};

// The signs are those of OWASP's page on CSV injection. Text that already has apostrophes before
// such a sign gets one more, so that guarding can be undone.
const SIGNED = /^'*[-=+@\t\r\n－＝＋＠]/;
// `unguardFormula` leaves this guard on, as stored files have `'\0=` for just that text.
const SIGNED_BEHIND_NUL = /^\0[\0 ]*[-=+@\t\r\n－＝＋＠]/;
const NEGATIVE_NUMBER = /^-[.,]?\d[\d.,]*(?:e[-+]?\d+)?$/i;
const SIGNED_INSIDE = /[,;\t][ "'\0]*[-=+@－＝＋＠]/;

/** Guards all that a spreadsheet may try to compute. */
const SIGNS: Guard = {
  signs: "-=+@\t\r\n－＝＋＠\0",
  needsApostrophe: (text) =>
    SIGNED_BEHIND_NUL.test(text) || (SIGNED.test(text) && !NEGATIVE_NUMBER.test(text)),
  needsQuotes: (text) => SIGNED_INSIDE.test(text),
};

/** The options that show where the text is going. */
interface Target extends Pick<Dialect, "backslashes"> {
  readonly escapeFormulas?: boolean | undefined;
  readonly bom?: boolean | undefined;
  readonly sepLine?: boolean | undefined;
  readonly columns?: readonly unknown[] | undefined;
}

/** The guard for the target that these options show: a spreadsheet, a database, or anything. */
export function guardFor(options: Target): Guard | undefined {
  const { escapeFormulas, backslashes, bom, sepLine, columns = [] } = options;
  if (escapeFormulas !== undefined) return escapeFormulas ? SIGNS : undefined;
  if (backslashes) return undefined;
  const hasExcelText = columns.some((column) => isObject(column) && column.excelText);
  return bom || sepLine || hasExcelText ? SIGNS : FORMULAS;
}

/** The same guard for a codec. Text that looks guarded gets one more apostrophe, so that all come off. */
export function reversible(guard: Guard): Guard {
  return { ...guard, needsApostrophe: (text) => guard.needsApostrophe(text.replace(/^'+/, "")) };
}

/** Takes off any guard that `escapeFormulas: true` has stored, even that of a negative number. */
export function unguardFormula(text: string): string {
  return text.startsWith("'") && SIGNED.test(text) ? text.slice(1) : text;
}

/** Excel's limit for a string in a formula. */
const LONGEST_STRING = 255;

/** Whether a text can stand in a formula's string, and could not get out of it. */
export function fitsFormula(text: string): boolean {
  return text !== "" && text.length <= LONGEST_STRING && !/[\r\n]/.test(text) &&
    !SIGNS.needsQuotes(text);
}

/** Whether a release may have put a text in such a string. The earlier ones took NUL for a letter. */
export function mayHaveBeenFormula(text: string): boolean {
  return fitsFormula(text.replaceAll("\0", "a"));
}

/** A formula that gives just this text, or else the text with a guard. */
export function asExcelText(text: string): string {
  if (fitsFormula(text)) return `="${text.replaceAll('"', '""')}"`;
  return SIGNS.needsApostrophe(text) ? `'${text}` : text;
}
