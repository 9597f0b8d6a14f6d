// Summaries of results, by which the benchmark checks that contestants did the same work.

export function hashRows(all: string[][]): string {
  // One peer makes a row of the nothing after the last line end.
  const rows = all.at(-1)!.join("") === "" ? all.slice(0, -1) : all;
  let hash = 0;
  for (const row of rows) {
    const line = row.join("\0");
    for (let at = 0; at < line.length; at++) hash = Math.imul(hash, 31) + line.charCodeAt(at) | 0;
  }
  return `${rows.length} ${hash}`;
}

export function countRecords(records: Record<string, unknown>[]): string {
  return countColumns(
    Object.keys(records[0]!).map((name) => records.map((record) => record[name])),
  );
}

/**
 * Libraries differ on dates, `00501` and `True`, so each value is reduced to what they agree on.
 */
export function countColumns(columns: ArrayLike<unknown>[]): string {
  const weigh = (value: unknown) => {
    if (/^true$/i.test(String(value))) return 1;
    if (/^false$/i.test(String(value))) return 0;
    const isDate = typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value);
    const number = isDate ? Date.parse(value) : Number(value);
    return Number.isNaN(number) ? typeof value === "string" ? value.length : 0 : number % 1000;
  };
  const sums = columns.map((column) => Array.from(column, weigh).reduce((a, b) => a + b, 0));
  return `${columns[0]!.length} ${sums}`;
}
