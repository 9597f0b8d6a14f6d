// `types: "auto"`, which reads a column as a person would.

import { splitAmount } from "../../core/cells/amounts.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import { type Column, createColumn, type Guesser } from "../../core/types/create_column.ts";
import { decideColumn, type Decision } from "../../core/types/decide_column.ts";
import type { Hints } from "../../core/types/infer.ts";
import { type Concern, currencyOf, eitherWay, OPEN_ORDER } from "../../core/types/misfits.ts";
import { type Conventions, trimmingReader } from "../../core/types/readers.ts";
import { type AmountWays, amountWaysOf, readLooseAmount } from "./_amount_column.ts";
import { type DateWays, dateWaysOf, readLooseDate, wordsOf } from "./_date_column.ts";
import { splitDate } from "./_loose_dates.ts";
import { isCode, nearMiss } from "./_near_miss.ts";

const PLACEHOLDER = /^(?:#?n[./]?a\.?|n\.d\.|nan|nil|null|none|\\n|[-–—−]{1,3}|\.{1,3}|\?)$/i;
/** Columns whose digits are no amounts. */
const CODE_NAME = /phone|\b(?:tel|telefon\w*|fax|zip|plz)\b|zip ?code|post(?:al)? ?code/;
const TEXT: Decision = { format: { type: "string" } };
const NEARLY_ALL = 0.6;

/** A column's decision, or the reason why it stays text although it is amounts or dates. */
function judge(
  all: readonly string[],
  name: string,
  hints: Hints,
): Decision | "order" | "open" | "units" {
  const cells = all.filter((cell) => !PLACEHOLDER.test(cell));
  const plain = decideColumn("columns", () => cells, hints);
  const { type, isWrapped } = plain.format!;
  if (cells.length === 0 || isWrapped || type === "date") return plain;
  if (type === "boolean") return cells.length === all.length ? plain : TEXT;
  if (CODE_NAME.test(wordsOf(name)) && cells.every((cell) => /^\+?[\d ]+$/.test(cell))) return TEXT;
  const dates = dateWaysOf(cells, name, hints);
  if (dates) return dates === "open" ? "order" : { format: { type: "date", loose: dates } };
  if (plain.doubt === "told" || plain.doubt === "refused") return "open";
  if (type !== "string") return plain;
  const amounts = amountWaysOf(cells, hints);
  if (typeof amounts !== "object") return amounts ?? TEXT;
  if (amounts.unit === "%") return { format: { type: "percent", loose: amounts } };
  return {
    format: { type: "number", decimal: amounts.decimal, loose: amounts },
    currency: amounts.unit || undefined,
  };
}

function isTyped(verdict: ReturnType<typeof judge>): verdict is Decision {
  return typeof verdict === "object" && verdict.format!.type !== "string";
}

function create(decision: Decision, conventions: Conventions): Column {
  const { type, loose } = decision.format!;
  const parse = (text: string) =>
    type === "date"
      ? readLooseDate(text, loose as DateWays, conventions.region)
      : readLooseAmount(text, loose as AmountWays);
  const column: Column = loose
    ? { decision, format: decision.format, reader: trimmingReader(parse, conventions) }
    : createColumn("columns", decision, conventions);
  if (type === "string" || type === "boolean") return column;
  // The first placeholder leaves the fast path, so that it can be told of.
  let hasMetOne = false;
  const matches = (text: string) => PLACEHOLDER.test(text.trim());
  const { reader, fallback } = column;
  return {
    ...column,
    reader: {
      ...reader,
      read(text, quoted) {
        const value = reader!.read(text, quoted);
        return value === MISFIT && hasMetOne && matches(text) ? null : value;
      },
    },
    fallback(text, quoted) {
      hasMetOne ||= matches(text);
      // A late `1.200` that only `"columns"` would take on trust stays text.
      return matches(text) ? null : decision.doubt ? MISFIT : fallback?.(text, quoted) ?? MISFIT;
    },
    concern: {
      matches,
      complaint: [
        "repaired",
        "is taken to mean no value, as are any more like it; name it in nullValues to say so",
        "info",
      ],
    },
  };
}

function concernAbout(
  types: "columns" | "auto",
  cells: readonly string[],
  name: string,
  hints: Hints,
): Concern | undefined {
  // Most columns of text are soon known for that.
  if (!cells.some((cell) => /\d|^(?:true|false)$/i.test(cell))) return undefined;
  const verdict = judge(cells, name, hints);
  const isValue = (text: string) => text !== "" && !PLACEHOLDER.test(text);
  const untyped = (matches: Concern["matches"], text: string): Concern => ({
    matches,
    complaint: ["untyped_column", text],
  });
  const near = types === "columns" ? nearMiss(cells, hints) : undefined;
  if (isTyped(verdict)) {
    if (near?.complaint[0] === "untyped_column") {
      return untyped(near.matches, `${near.complaint[1]}, or pass types: "auto"`);
    }
    return untyped(
      isValue,
      `looks like a ${
        verdict.format!.type
      }, but the column stays text; pass types: "auto" to read it`,
    );
  }
  if (near) return near;
  if (verdict === "open") return eitherWay("so the column stays text", "decimal or locale");
  if (verdict === "order") {
    return untyped(isValue, `${OPEN_ORDER}, so the column stays text; pass dateOrder or locale`);
  }
  if (verdict === "units") {
    const first = cells.map(currencyOf).find(Boolean)!;
    return untyped(
      (text) => ![first, ""].includes(currencyOf(text)),
      `is not in ${first} like those above it, so the column stays text; read it with a function in types`,
    );
  }
  return types === "auto"
    ? oddOneOut(cells.filter(isValue), name, hints) ?? nearMiss(cells, hints)
    : undefined;
}

/** For a column that would have a type but for a few cells, such as `Pending` among dates. */
function oddOneOut(cells: readonly string[], name: string, hints: Hints): Concern | undefined {
  const distinct = [...new Set(cells)].slice(0, 200);
  const odd = new Set(
    distinct.filter((cell) =>
      !splitDate(cell) && !splitAmount(cell) || judge([cell], name, hints) === TEXT
    ),
  );
  const usual = cells.filter((cell) => !odd.has(cell));
  if (odd.size === 0 || usual.length < NEARLY_ALL * cells.length || [...odd].some(isCode)) {
    return undefined;
  }
  if (judge(usual, name, hints) === TEXT) return undefined;
  const text =
    "is unlike the other values, so the column stays text; name it in nullValues, or give the column a type";
  return { matches: (cell) => odd.has(cell), complaint: ["untyped_column", text] };
}

export const GUESSER: Guesser = {
  decide(cells, name, hints) {
    const verdict = judge(cells, name, hints);
    return typeof verdict === "object" ? verdict : TEXT;
  },
  create,
  concernAbout,
};
