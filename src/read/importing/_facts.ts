// What an import says of each column, beyond its type.
import { readsAsThousands, splitAmount } from "../../core/cells/amounts.ts";
import { DAY } from "../../core/cells/calendar.ts";
import { isEmptyValue } from "../../core/cells/text.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Evidence } from "../../core/types/column_stats.ts";
import { isRefused, type Spelling } from "../../core/types/column_type.ts";
import type { Key } from "../../core/types/sample.ts";
import { parserOf, TYPES } from "../../core/types/type_table.ts";
import { exactValueOf } from "../../core/writing/spell_value.ts";
import { AS_TEXT, KernelValues, stripOf } from "../../fast/rows/kernel_values.ts";
import type { ImportedColumn } from "./options.ts";

/** Of some cells of one column. */
interface Counts {
  filled: number;
  texts: number;
  /** Whether its values are exact decimals, which are strings and yet no texts. */
  readonly isExact: boolean;
  /** The dates that are not midnight in UTC. */
  timed: number;
}

/** The facts of one table's columns. It counts what the records hold, and no rejected row. */
export class ColumnFacts {
  /** How many records the table has. */
  rows = 0;
  readonly #counts: Counts[] = [];
  readonly #places = new Map<Key, number>();

  /** The statistics have seen each cell's digits already, so no cell is looked at for its places. */
  readonly onAmounts = (key: Key, spelling: Spelling, { stats, conventions }: Evidence): void => {
    const parse = parserOf(spelling, conventions);
    const placesOf = (text: string) => isRefused(parse(text)) ? 0 : placesIn(text, spelling);
    let most = 0;
    for (const { text } of stats.amounts) most = Math.max(most, placesOf(text));
    // Cells that look alike may differ in the digits of their exponents.
    if (stats.amounts.some(({ parts }) => parts.exponent)) {
      stats.some((text) => {
        if (/\de/i.test(text)) most = Math.max(most, placesOf(text));
        return false;
      });
    }
    this.#places.set(key, most);
  };

  add(group: RowGroup): void {
    const { shape, context } = group.layout;
    const isExactAt = (at: number) => context?.decimals?.includes(shape.names![at]!) === true;
    this.rows += group.count;

    for (let position = 0; position < group.width; position++) {
      const counts = this.#counts[position] ??= {
        filled: 0,
        texts: 0,
        timed: 0,
        isExact: isExactAt(position),
      };
      const values = group.values[position];
      if (values instanceof KernelValues) countNumbers(counts, values);
      else if (values) {
        for (let row = 0; row < group.count; row++) count(counts, values.at(row), 1);
      } else countFields(counts, group, position);
    }
  }

  /** For a record that is rejected after all. `names` are those of its cells. */
  remove(record: object, names: readonly string[]): void {
    this.rows--;
    names.forEach((name, at) => count(this.#counts[at]!, record[name as never], -1));
  }

  of(name: string, position: number, type: ImportedColumn["type"]): Facts {
    const { filled = 0, texts = 0, timed = 0 } = this.#counts[position] ?? {};
    const isAmount = type !== "any" && TYPES[type].reads === "amounts";
    const hasValues = type === "any" ? texts < filled : type !== "string";
    return {
      empty: this.rows - filled,
      words: hasValues ? texts : 0,
      ...isAmount && { places: this.#places.get(name) ?? 0 },
      ...type === "date" && { hasTime: timed > 0 },
    };
  }
}

type Facts = Pick<ImportedColumn, "empty" | "words" | "places" | "hasTime">;

function count(counts: Counts, value: unknown, by: number): void {
  if (isEmptyValue(value)) return;
  counts.filled += by;
  const isText = typeof value === "string" && !(counts.isExact && exactValueOf(value));
  if (isText) counts.texts += by;
  else if (value instanceof Date && +value % DAY !== 0) counts.timed += by;
}

function countNumbers(counts: Counts, values: KernelValues): void {
  const { kind, numbers, others, strip: { block, field, step } } = values;
  const isPlain = kind === "number" || kind === "boolean" || kind === "decimal";
  if (isPlain && others.length === 0) {
    counts.filled += numbers.length;
    return;
  }
  for (let row = 0; row < numbers.length; row++) {
    const number = numbers[row]!;
    if (Number.isNaN(number)) count(counts, others[row], 1);
    else if (number === AS_TEXT) count(counts, block.isEmpty(field + row * step) ? "" : "text", 1);
    else {
      counts.filled++;
      if (kind === "date" && !Number.isInteger(number / DAY)) counts.timed++;
    }
  }
}

function countFields(counts: Counts, group: RowGroup, position: number): void {
  const strip = stripOf(group, position);
  if (!strip) return;
  const { block: { fields }, field, step } = strip;
  let filled = 0;
  for (
    let row = 0, entry = FIELD_SIZE * field;
    row < group.count;
    row++, entry += FIELD_SIZE * step
  ) {
    if (fields[entry] !== fields[entry + FIELD_END]) filled++;
  }
  counts.filled += filled;
  counts.texts += filled;
}

/** The digits behind the mark of a cell's value. A share has two more than its percentage. */
function placesIn(text: string, { decimal }: Spelling): number {
  const amount = splitAmount(text);
  if (!amount) return 0;
  const fraction = readsAsThousands(amount, decimal) ? "" : amount.fraction;
  const places = fraction.length - Number(amount.exponent.slice(1));
  return Math.max(0, places + (amount.unit === "%" ? 2 : 0));
}
