// Readers that take a cell by the template of its outline, and ask the grammar only for a new one.
import {
  digitsIn,
  divisorOf,
  LONGEST_TEMPLATE,
  outlineText,
  Templates,
} from "../../core/cells/kinds.ts";
import { isDigit } from "../../core/cells/text.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import { hasGuessedSigns } from "../../core/types/amount_type.ts";
import type { Conventions } from "../../core/types/column_stats.ts";
import {
  isRefused,
  type Reader,
  type Spelling,
  type TypeName,
} from "../../core/types/column_type.ts";
import { clocksOf } from "../../core/types/date_type.ts";
import { parserOf } from "../../core/types/type_table.ts";
import { codesOf, type DateTemplate, makeDateTemplate } from "./date_template.ts";

// The template of an exact decimal is the value of its outline: `-9999.90` for `($9,999.90)`. A cell's
// digits take the places of that one's.

const EXPONENT = /[\d.,]e[-+−]?\d/i;

/** There is none unless `value` has just the outline's digits. It has fewer for `007.50`, and more for `.5`. */
function makeDecimalTemplate(outline: string, value: unknown): string | undefined {
  if (typeof value !== "string" || EXPONENT.test(outline)) return undefined;
  return value.replace(/\D/g, "") === outline.replace(/\D/g, "") ? value : undefined;
}

export function decimalBy(template: string, cell: string): string {
  const codes = new Array<number>(template.length);
  for (let at = 0, from = 0; at < template.length; at++) {
    const code = template.charCodeAt(at);
    if (isDigit(code)) {
      while (!isDigit(cell.charCodeAt(from))) from++;
      codes[at] = cell.charCodeAt(from++);
    } else codes[at] = code;
  }
  return String.fromCharCode(...codes);
}

/** The same from bytes to bytes: from the cell at `from` in the input to `to` in the output. */
export function copyDecimal(
  template: string,
  input: Uint8Array,
  from: number,
  output: Uint8Array,
  to: number,
): void {
  for (let at = 0; at < template.length; at++) {
    const code = template.charCodeAt(at);
    if (isDigit(code)) {
      while (!isDigit(input[from]!)) from++;
      output[to + at] = input[from++]!;
    } else output[to + at] = code;
  }
}

/** What the kernel can read a column as. A `"cell"` is a number or text, and is text in quotes. */
export type ValueKind = "number" | "boolean" | "date" | "decimal" | "text" | "cell" | "any cell";

/** A reader with its ways around the grammar. */
export interface QuickReader extends Reader {
  readonly kind?: ValueKind | undefined;
  /** The mark of plain numbers. */
  readonly decimal?: Decimal;
  /** Whether the kernel may read the values that are spelt as a program spells them. */
  readonly takesPlain?: boolean;
  /** Whether another reader may soon ask for the same list of plain numbers. */
  readonly sharesLists?: boolean;
  /** For the other spellings of amounts and dates. */
  readonly divisors?: Templates<number>;
  readonly decimals?: Templates<string | undefined>;
  readonly dates?: Templates<DateTemplate | undefined>;
}

/** What a quick reader is made from. */
interface Basis {
  readonly spelling: Spelling;
  readonly conventions: Conventions;
  /** Reads a text that stands for its outline. It gives nothing if a null, such as -999, has that too. */
  probe(outline: string, text?: string): unknown;
  read: Reader["read"];
}

const QUICKENERS: Partial<Record<TypeName, (basis: Basis) => QuickReader>> = {
  number: (basis) => ({ ...amountReader(basis), ...plainNumbers(basis) }),
  percent: amountReader,
  decimal: decimalReader,
  boolean: (basis) => ({
    read: basis.read,
    kind: "boolean",
    takesPlain: hasNoValueForNull(basis),
  }),
  date: dateReader,
};

/** The same reader, faster. */
export function quickReader(
  reader: Reader,
  spelling: Spelling,
  conventions: Conventions,
): QuickReader {
  const { followsSpelling, read } = reader;
  const quicken = followsSpelling && QUICKENERS[spelling.type];
  if (reader.readsQuoted !== undefined) {
    const kind = reader.readsQuoted ? "any cell" : "cell";
    return { ...reader, kind, takesPlain: true, decimal: conventions.decimal };
  }
  if (!quicken) return reader.longestNull === undefined ? reader : { ...reader, kind: "text" };
  const nulls = Array.from(conventions.nulls, outlineText);
  const probe = (outline: string, text = outline) =>
    nulls.includes(outline) ? undefined : read(text, false);
  return quicken({ spelling, conventions, probe, read });
}

/** The kernel knows nothing of nulls such as -999. */
function hasNoValueForNull({ spelling, conventions }: Basis): boolean {
  if (conventions.nulls.size === 0) return true;
  const parse = parserOf(spelling, conventions);
  return [...conventions.nulls].every((text) => isRefused(parse(text)));
}

function plainNumbers(basis: Basis): Pick<QuickReader, "takesPlain" | "isWary" | "decimal"> {
  const { spelling, conventions } = basis;
  const isAsKernel = spelling.decimal === conventions.decimal && !hasGuessedSigns(spelling);
  return {
    takesPlain: isAsKernel && hasNoValueForNull(basis),
    isWary: !spelling.trusts!.fraction,
    decimal: conventions.decimal,
  };
}

function mayHaveTemplate(text: string): boolean {
  return text !== "" && text.length <= LONGEST_TEMPLATE;
}

function amountReader({ probe, read }: Basis): QuickReader {
  const divisors = new Templates((outline) => divisorOf(outline, probe(outline)));
  return {
    kind: "number",
    divisors,
    read(text, quoted) {
      const divisor = mayHaveTemplate(text) ? divisors.get(text) : NaN;
      return Number.isNaN(divisor) ? read(text, quoted) : digitsIn(text) / divisor;
    },
  };
}

function decimalReader({ probe, read }: Basis): QuickReader {
  const decimals = new Templates((outline) => makeDecimalTemplate(outline, probe(outline)));
  return {
    kind: "decimal",
    decimals,
    read(text, quoted) {
      const template = mayHaveTemplate(text) ? decimals.get(text) : undefined;
      return template ? decimalBy(template, text) : read(text, quoted);
    },
  };
}

function dateReader(basis: Basis): QuickReader {
  const { spelling, conventions: { region }, probe, read } = basis;
  if (region?.calendar) return { read };
  const instantOf = clocksOf(spelling, basis.conventions);
  const setting = { ...spelling, instantOf };
  const dates = new Templates((outline) =>
    makeDateTemplate(outline, (specimen) => probe(outline, specimen), setting)
  );
  const isAsKernel = !spelling.format && !instantOf;
  return {
    kind: "date",
    takesPlain: isAsKernel && hasNoValueForNull(basis),
    dates,
    read(text, quoted) {
      const template = mayHaveTemplate(text) ? dates.get(text) : undefined;
      const time = template ? template.timeAt(codesOf(text), 0) : NaN;
      return Number.isNaN(time) ? read(text, quoted) : new Date(time);
    },
  };
}
