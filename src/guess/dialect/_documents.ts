// What a server sends in place of a file: a sign-in page, or an error in HTML, XML or JSON.
import { createError, START } from "../../core/issues/create_issue.ts";
import type { CsvError } from "../../core/issues/csv_error.ts";
import type { SampleReading } from "./_sample_reading.ts";

const MARKUP =
  /^\s*(?:<!--[^]*?-->\s*)?<(!doctype|\?xml|html|head|body|meta|title|script|table)[\s>]/i;

/** Throws `not_csv` if a sample is such a document. */
export function refuseDocument(text: string, reading: SampleReading): void {
  if (isMarkup(text, reading)) throw documentError("a web page or an XML document");
  if (isJson(text, reading)) throw documentError("JSON");
}

function documentError(kind: string): CsvError {
  return createError({
    code: "not_csv",
    cause: `this is ${kind}, not CSV`,
    advice: [{
      action: "a download may have failed, or needed a sign-in; pass",
      option: "detect",
      value: false,
      purpose: "to read it anyway",
    }],
  }, START);
}

function isMarkup(text: string, reading: SampleReading): boolean {
  const tag = MARKUP.exec(text)?.[1];
  if (tag === undefined) return false;
  // A cell may start with `<table>` by chance, but then nothing closes and no tag has attributes.
  const isElement = /^[a-z]/i.test(tag);
  if (isElement && !/<\/|<\w+ \w+="/.test(text)) return false;
  return !isTableOfMarkup(reading, tag);
}

/** For `<html>…</html>,200`, or a list with a whole page in each row. */
function isTableOfMarkup({ rows, width, block }: SampleReading, tag: string): boolean {
  if (block.notices.length > 0 || rows.some(({ cells }) => cells.length !== width)) return false;
  if (rows.length === 1) return width > 1 && !rows[0]!.cells.at(-1)!.trimEnd().endsWith(">");
  return width > 1 || rows.every(({ cells }) => cells[0]!.startsWith(`<${tag}`));
}

/** A cell that holds JSON would be in quotes, so its own quotes would be no fault. */
function isJson(text: string, { block }: SampleReading): boolean {
  if (block.notices.length === 0 || !/^\s*(?:\[\s*)?\{\s*"/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
