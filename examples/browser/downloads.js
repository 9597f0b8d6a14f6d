// The files that the page offers. Both are meant for a spreadsheet, so no cell can be a formula.
import { stringify, writeRejected } from "../../mod.ts";

const ROWS_AT_ONCE = 20_000;
const DAY = 86_400_000;

export function rejectedFile(result) {
  return new Blob([writeRejected(result)], { type: "text/csv" });
}

/** It pauses between pieces, so that the worker can take up another file. */
export async function recordsFile({ records, columns: all }, onProgress) {
  const columns = all.map(({ name, type }) => ({
    header: name,
    value: (record) => Object.hasOwn(record, name) ? record[name] : undefined,
    ...type === "date" && hasOnlyDays(records, name) && { dateFormat: "yyyy-MM-dd" },
  }));
  const options = { columns, escapeFormulas: true, trailingNewline: true };
  const pieces = [];
  for (let at = 0; at === 0 || at < records.length; at += ROWS_AT_ONCE) {
    const rows = records.slice(at, at + ROWS_AT_ONCE);
    pieces.push(new Blob([stringify(rows, { ...options, header: at === 0, bom: at === 0 })]));
    onProgress((at + rows.length) / (records.length || 1));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return new Blob(pieces, { type: "text/csv" });
}

function hasOnlyDays(records, name) {
  return records.every(({ [name]: value }) => !(value instanceof Date) || value % DAY === 0);
}
