// The spelling that `types` asks of a column, so that reading with them gives its values back.
import { hasTag } from "../../stream/helpers/inspect.ts";
import { movePoint } from "../cells/numbers.ts";
import { renamed } from "../rows/names.ts";
import { toFormat, type TypeFormat } from "../types/column_type.ts";
import type { Speller, WriteSettings } from "./options.ts";
import { dateSpeller } from "./spell_date.ts";
import { decimalSpeller, spellNumber, Spelt } from "./spell_value.ts";

/** Nothing if no column has a spelling of its own. */
export function spellersByType(options: WriteSettings): WriteSettings["spellerByType"] {
  const { types, rename } = options;
  if (typeof types !== "object") return undefined;
  const spellers = new Map(
    Object.entries(types).map(([key, type]) => [key, spellerOf(toFormat(type), options)]),
  );
  if (![...spellers.values()].some(Boolean)) return undefined;
  return (names, position) => {
    const keys = [...names.map((name) => renamed(rename, name, position)), `${position}`];
    return keys.map((key) => spellers.get(key)).find(Boolean);
  };
}

/** A column whose type names a decimal mark or a date pattern, or is a percentage or exact, is written so. */
function spellerOf(format: TypeFormat | undefined, options: WriteSettings): Speller | undefined {
  if (format?.format) {
    const firstYear = format.firstYear ?? options.firstYear;
    const spell = dateSpeller(format.format, { ...options, firstYear });
    return (value) => hasTag(value, "Date") ? new Spelt(() => spell(value as Date)) : value;
  }
  const mark = format?.decimal ?? options.decimal ?? ".";
  if (format?.type === "decimal") return decimalSpeller(mark);
  if (!format?.decimal && format?.type !== "percent") return undefined;
  const spell = (value: number) =>
    (format.type === "percent" ? `${movePoint(value, 2)}%` : spellNumber(value)).replace(".", mark);
  return (value) => typeof value === "number" ? new Spelt(() => spell(value)) : value;
}
