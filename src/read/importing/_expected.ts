import { extentOf, type Row } from "../../core/cells/filled.ts";
import { isPosition } from "../../core/rows/names.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import { typeEntries } from "../../core/types/options.ts";
import type { Expected } from "../../guess/tables/expected.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import type { ReadSettings } from "../chains/options.ts";
import { parserFor } from "./_fields.ts";
import type { Matcher } from "./_matcher.ts";

/** What the settings of an upload say of its table. */
export function expectedOf(settings: ReadSettings, matcher: Matcher): Expected {
  const { nullValues = [] } = settings;
  const types = typeEntries(settings.types);

  function typedColumns(names: Row, width: number) {
    const { positions } = matcher.place(names.length > 0 ? names : Array(width).fill(""));
    return types.flatMap(([name, type]) => {
      const at = positions.get(name) ?? (isPosition(name) ? Number(name) : undefined);
      const parse = at === undefined ? undefined : parserFor(type, settings);
      return parse ? [{ at: at!, parse }] : [];
    });
  }

  function testFor(names: Row, width: number): (row: Row) => boolean {
    const columns = lazily(() => typedColumns(names, width));
    const least = extentOf(names) || width;
    return (row) => {
      if (row.length < least || extentOf(row) > width) return false;
      const cells = columns().map(({ at, parse }) => ({ text: row[at]?.trim() ?? "", parse }));
      const values = cells.filter(({ text }) => text !== "" && !nullValues.includes(text));
      const hasValue = values.length > 0 || cells.length === 0;
      return hasValue && values.every(({ text, parse }) => parse(text) !== MISFIT);
    };
  }

  return { countNames: (row) => matcher.countNames(row), testFor };
}
