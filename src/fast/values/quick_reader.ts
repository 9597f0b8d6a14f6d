import { outlineText } from "../../core/cells/outline.ts";
import { digitsIn, divisorOf, LONGEST_STENCIL, Stencils } from "../../core/cells/stencils.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import { hasGuessedSigns } from "../../core/types/amount_type.ts";
import { isRefused, type Reader } from "../../core/types/cell_reader.ts";
import type { TypeName } from "../../core/types/column_type.ts";
import type { Conventions } from "../../core/types/evidence.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import { parserOf } from "../../core/types/type_table.ts";
import { clocksOf } from "../../core/types/zones.ts";
import { codesOf } from "./date_layout.ts";
import { cutDateStencil, type DateStencil } from "./date_stencil.ts";
import { cutDecimalStencil, decimalBy } from "./decimal_stencil.ts";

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
  readonly divisors?: Stencils<number>;
  readonly decimals?: Stencils<string | undefined>;
  readonly dates?: Stencils<DateStencil | undefined>;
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

function mayHaveStencil(text: string): boolean {
  return text !== "" && text.length <= LONGEST_STENCIL;
}

function amountReader({ probe, read }: Basis): QuickReader {
  const divisors = new Stencils((outline) => divisorOf(outline, probe(outline)));
  return {
    kind: "number",
    divisors,
    read(text, quoted) {
      const divisor = mayHaveStencil(text) ? divisors.get(text) : NaN;
      return Number.isNaN(divisor) ? read(text, quoted) : digitsIn(text) / divisor;
    },
  };
}

function decimalReader({ probe, read }: Basis): QuickReader {
  const decimals = new Stencils((outline) => cutDecimalStencil(outline, probe(outline)));
  return {
    kind: "decimal",
    decimals,
    read(text, quoted) {
      const stencil = mayHaveStencil(text) ? decimals.get(text) : undefined;
      return stencil ? decimalBy(stencil, text) : read(text, quoted);
    },
  };
}

function dateReader(basis: Basis): QuickReader {
  const { spelling, conventions: { region }, probe, read } = basis;
  if (region?.calendar) return { read };
  const instantOf = clocksOf(spelling, basis.conventions);
  const setting = { ...spelling, instantOf };
  const dates = new Stencils((outline) =>
    cutDateStencil(outline, (specimen) => probe(outline, specimen), setting)
  );
  const isAsKernel = !spelling.format && !instantOf;
  return {
    kind: "date",
    takesPlain: isAsKernel && hasNoValueForNull(basis),
    dates,
    read(text, quoted) {
      const stencil = mayHaveStencil(text) ? dates.get(text) : undefined;
      const time = stencil ? stencil.timeAt(codesOf(text), 0) : NaN;
      return Number.isNaN(time) ? read(text, quoted) : new Date(time);
    },
  };
}
