import { extentOf, type Row } from "../../core/cells/filled.ts";
import { isPosition, looseName, renamed } from "../../core/rows/names.ts";
import { type AnyColumnType, toFormat } from "../../core/types/column_type.ts";
import { mayBeOfType } from "../../core/types/type_table.ts";
import { wantedNames } from "../../guess/records/wanted_names.ts";
import type { Expected } from "../../guess/tables/expected.ts";
import { GUESSER } from "../../guess/values/guesser.ts";
import { regionOf } from "../../guess/values/region_of.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import type { ReadSettings } from "../chains/options.ts";

/** One optional name may just be a word of the data. */
const LEAST_OPTIONAL_NAMES = 2;

/** What the settings of an upload say of its table. */
export function expectedOf(settings: ReadSettings): Expected {
  const { rename, looseNames, optionalNames = [], nullValues = [] } = settings;
  const types = Object.entries(typeof settings.types === "object" ? settings.types : {});
  const keyOf = (name: string) => looseNames ? looseName(name) : name;
  const keysIn = (row: Row) => row.map((cell, at) => keyOf(renamed(rename, cell, at)));
  const wanted = [...new Set(Object.values(wantedNames(settings)).flat())];
  const known = wanted.map(keyOf);
  const required = wanted.filter((name) => !optionalNames.includes(name)).map(keyOf);

  function countNames(row: Row): number {
    if (known.length === 0) return 0;
    const keys = new Set(keysIn(row));
    const count = known.filter((key) => keys.has(key)).length;
    if (required.length === 0) return count < LEAST_OPTIONAL_NAMES ? 0 : count;
    return required.every((key) => keys.has(key)) ? count : 0;
  }

  function typedColumns(names: Row) {
    const positions = new Map(keysIn(names).map((key, at) => [key, at]));
    return types.flatMap(([name, type]) => {
      const at = positions.get(keyOf(name)) ?? (isPosition(name) ? Number(name) : undefined);
      const mayRead = at === undefined ? undefined : testOfType(type, settings);
      return mayRead ? [{ at: at!, mayRead }] : [];
    });
  }

  function testFor(names: Row, width: number): (row: Row) => boolean {
    const columns = lazily(() => typedColumns(names));
    const least = extentOf(names) || width;
    return (row) => {
      if (row.length < least || extentOf(row) > width) return false;
      const cells = columns().map(({ at, mayRead }) => ({ text: row[at]?.trim() ?? "", mayRead }));
      const values = cells.filter(({ text }) => text !== "" && !nullValues.includes(text));
      const hasValue = values.length > 0 || cells.length === 0;
      return hasValue && values.every(({ text, mayRead }) => mayRead(text));
    };
  }

  return { countNames, testFor };
}

/** Whether a text is of a type in any spelling. Text and the caller's functions need no test. */
function testOfType(
  type: AnyColumnType | undefined,
  settings: ReadSettings,
): ((text: string) => boolean) | undefined {
  const format = toFormat(type);
  if (!format || format.type === "string") return undefined;
  return mayBeOfType(format, {
    decimal: ".",
    nulls: new Set(),
    region: regionOf(settings),
    guesser: GUESSER,
  });
}
