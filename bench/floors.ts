// What no parser can go below: the scan alone, and making the result alone.
import { toSyntax } from "../src/core/dialect/syntax.ts";
import { NO_LIMITS } from "../src/core/tokens/scanner.ts";
import { KernelTokenizer } from "../src/fast/kernel/kernel_tokenizer.ts";
import type { Contestant } from "./jobs.ts";

export const scanOnly: Contestant = ({ text, delimiter }) => () => {
  const tokenizer = new KernelTokenizer(toSyntax({ delimiter }), NO_LIMITS, () => {});
  tokenizer.push({ text, notices: [] });
  tokenizer.end();
};

/** A string that occurs this often is shared, rather than made each time. */
const SHARED_FROM = 50;

/** Makes a value like one of these: a string is cut from a text at offsets that are known. */
function remaker(values: unknown[]): (at: number) => unknown {
  const counts = new Map<unknown, number>();
  for (const value of values) {
    if (typeof value === "string") counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const shared = new Map(
    [...counts].flatMap(([value, count]) => count < SHARED_FROM ? [] : [[value, value]]),
  );
  const text = values.filter((value) => typeof value === "string").join("");
  const starts = new Int32Array(values.length + 1);
  values.forEach((value, at) => {
    starts[at + 1] = starts[at]! + (typeof value === "string" ? value.length : 0);
  });
  const others = values.map((value) => typeof value === "string" ? shared.get(value) : value);
  return (at) => {
    const other = others[at];
    if (other === undefined) return text.slice(starts[at], starts[at + 1]);
    return other instanceof Date ? new Date(other.getTime()) : other;
  };
}

export function allocateRows(rows: object[]): () => unknown {
  const { length } = rows;
  const keys = Object.keys(rows[0]!);
  const cells = keys.map((_, at) => `remake(at + ${at})`);
  const literal = Array.isArray(rows[0])
    ? `[${cells}]`
    : `{${keys.map((key, at) => `${JSON.stringify(key)}: ${cells[at]}`)}}`;
  const row = new Function("remake", `return (at) => (${literal})`)(
    remaker(rows.flatMap(Object.values)),
  );
  return () => {
    const made = [];
    for (let at = 0; at < length; at++) made.push(row(at * keys.length));
    return made;
  };
}

export function allocateColumns(columns: (Float64Array | unknown[])[]): () => unknown {
  const { length } = columns[0]!;
  const makers = columns.map((column) => {
    if (column instanceof Float64Array) return () => column.slice();
    const remake = remaker(column);
    return () => {
      const made = new Array(length);
      for (let at = 0; at < length; at++) made[at] = remake(at);
      return made;
    };
  });
  return () => makers.map((make) => make());
}
