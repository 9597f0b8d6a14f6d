// Spells new values as a table spells those that it has. Each spelling is tried on the column's own
// reader, so that none changes a value.
import { hasTag, remembering, times } from "../../stream/helpers/basics.ts";
import type { Link } from "../../stream/stages/converter.ts";
import { anyTruth, WRAPPED } from "../../core/cells/amounts.ts";
import { ByOutline } from "../../core/cells/kinds.ts";
import { SAFE_DIGITS } from "../../core/cells/text.ts";
import { isQuotedAt, type RowGroup, traceAt } from "../../core/rows/row_group.ts";
import { positionIn } from "../../core/rows/shape.ts";
import type { Column } from "../../core/types/column.ts";
import {
  isByColumn,
  toFormat,
  TYPE_ERROR,
  typingAt,
  withoutIssue,
} from "../../core/types/column_type.ts";
import { holdGroup, Sample, type TypeConfig } from "../../core/types/sample.ts";
import { TYPES } from "../../core/types/type_table.ts";
import { TypedColumns } from "../../core/types/typed_columns.ts";
import { asExcelText, type QuoteMode, Unwritable } from "../../core/writing/options.ts";
import { dateSpeller, exactValueOf, spell, Spelt } from "../../core/writing/spell_value.ts";
import { withGuesses } from "../chains/chain.ts";
import type { ReadConfig } from "../chains/config.ts";
import { AmountForm, type Exact } from "./_amounts.ts";
import { DateForm } from "./_dates.ts";

/** The first rows of a table, which show how its columns are written. */
export class TableForm {
  readonly #config: TypeConfig;
  #sample: Sample | undefined;
  #isComplete = false;
  /** The columns as the caller reads them, or as if they all had one type. */
  readonly #readAs = remembering((type: "number" | "date" | undefined) => {
    const types = type ? { types: {}, otherTypes: type } : { types: this.#config.types ?? false };
    const sample = this.#sample!;
    return new TypedColumns({ ...this.#config, ...types }, sample, sample.layout.shape.names);
  });
  readonly #formOf = remembering((name: string) => {
    const cells = this.#rowsOf(name).map(({ text }) => text.trim());
    return new ColumnForm(name, cells, this.#readAs, this.#config);
  }, Infinity);

  constructor(config: ReadConfig) {
    this.#config = withGuesses({ ...config, onIssue: undefined, mayLack: () => true });
  }

  /** Whether no later row has a say. */
  get isComplete(): boolean {
    return this.#isComplete;
  }

  get hasRows(): boolean {
    return this.#sample !== undefined;
  }

  /** The step that looks at named rows before they are typed. */
  readonly link: Link = (emit) => ({
    push: (group: RowGroup) => {
      if (!this.#isComplete) this.#add(group);
      emit(group);
    },
    end: () => this.#complete(),
    halt: () => this.#complete(),
  });

  #add(group: RowGroup): void {
    const sample = this.#sample ??= new Sample(group.layout, traceAt(group, 0));
    sample.add(group.slice(0, sample.roomFor(group)), holdGroup);
    this.#isComplete = sample.isFull;
  }

  #complete(): void {
    if (this.#sample && !this.#isComplete) this.#sample.isCut = false;
    this.#isComplete = true;
  }

  /** Whether the table's rows have a say in how a value is spelt. With `isExact`, text such as `12.50` is a number. */
  bearsOn(name: string, value: unknown, isExact = false): boolean {
    if (!this.#sample || value === null || value === undefined) return false;
    return typeof value !== "string" || isExact ||
      toFormat(this.#typingOf(name))?.type === "decimal";
  }

  readonly #typingOf = remembering((name: string) => {
    const position = positionIn(this.#sample!.layout.shape.names!, name);
    return typingAt(this.#config, name, position);
  });

  /**
   * Gives a value in a form that a `CellWriter` spells as the column does. `old` is the cell that it
   * replaces.
   */
  spell(name: string, value: unknown, old = "", isExact = false): unknown {
    // Whoever has read `="007"` as `007` has not asked to have it unwrapped.
    const isWrapped = typeof value === "string" && WRAPPED.test(old) &&
      isByColumn(this.#typingOf(name));
    if (isWrapped) return new Spelt(() => asExcelText(value));
    if (!this.bearsOn(name, value, isExact)) return value;

    try {
      const text = this.#formOf(name).spell(value, old.trim(), isExact);
      return text === undefined ? value : new Spelt(() => text);
    } catch (error) {
      // The writer knows where the cell is.
      return new Spelt(() => {
        throw error;
      });
    }
  }

  /** Which cells of a column are in quotes that they do not need. `needsQuotes` says which do. */
  quoteModeOf(name: string, needsQuotes: (text: string) => boolean): QuoteMode {
    const free = this.#rowsOf(name).filter(({ text }) => !needsQuotes(text));
    const filled = free.filter(({ text }) => text !== "");
    if (free.length > 0 && free.every(({ isQuoted }) => isQuoted)) return "always";
    return filled.length > 0 && filled.every(({ isQuoted }) => isQuoted) ? "strings" : "necessary";
  }

  #rowsOf(name: string): { readonly text: string; readonly isQuoted: boolean }[] {
    return (this.#sample?.held ?? []).flatMap(({ group }) => {
      const position = positionIn(group.layout.shape.names!, name);
      return times(position < 0 ? 0 : group.count, (row) => {
        const text = `${group.cell(row, position) ?? ""}`;
        return { text, isQuoted: isQuotedAt(group, row, position, text) };
      });
    });
  }
}

type ReadAs = (type: "number" | "date" | undefined) => TypedColumns;

/** How one column spells each kind of value. */
class ColumnForm {
  readonly #name: string;
  readonly #cells: readonly string[];
  readonly #readAs: ReadAs;
  readonly #config: TypeConfig;
  readonly #own: Column;
  #amounts: AmountForm | undefined;
  /** Short amounts that differ only in their digits are read alike, so one is tried for all. */
  readonly #outlines = new ByOutline(() => ({ isRight: false }));
  #dates: DateForm | undefined;
  #truths: readonly string[] | undefined;

  constructor(name: string, cells: readonly string[], readAs: ReadAs, config: TypeConfig) {
    this.#name = name;
    this.#cells = cells.filter((cell) => cell !== "" && !config.nullValues?.includes(cell));
    this.#readAs = readAs;
    this.#config = config;
    this.#own = readAs(undefined).columnNamed(name);
  }

  /** It gives nothing for a value that the column has no way of its own for. */
  spell(value: unknown, old: string, isExact: boolean): string | undefined {
    const { type } = this.#own.spelling;
    if (typeof value === "boolean") return this.#spellTruth(value);
    if (typeof value === "object" && hasTag(value, "Date")) {
      return this.#spellDate(value as Date, old);
    }
    const isNumber = typeof value === "number" || typeof value === "bigint";
    const exact = isNumber || isExact || type === "decimal" ? exactValueOf(value) : undefined;
    return exact === undefined ? undefined : this.#spellAmount(exact, old);
  }

  #spellAmount(exact: Exact, old: string): string {
    const column = this.#readerOf("number");
    this.#amounts ??= new AmountForm(
      this.#cells,
      column,
      this.#readAs("number").conventions.decimal,
    );
    const best = this.#amounts.spell(exact, old);
    const isShort = best.length <= SAFE_DIGITS && !/\de/i.test(best);
    const outline = isShort ? this.#outlines.get(best) : { isRight: false };
    outline.isRight ||= isReadAs(best, column, Number(exact));
    if (outline.isRight) return best;
    return this.#firstRight(this.#amounts.plainer(exact, old), column, Number(exact)) ?? best;
  }

  #spellDate(date: Date, old: string): string {
    const iso = spell(date);
    const column = this.#readerOf("date");
    const { format, firstYear } = column.spelling;
    this.#dates ??= new DateForm(this.#cells, column, this.#readAs("date").conventions);
    const spellings = format
      ? [dateSpeller(format, { ...this.#config, firstYear })(date)]
      : this.#dates.spellings(date, old);
    const plain = this.#cells.length > 0 ? iso.replace("T00:00:00.000Z", "") : iso;
    return this.#firstRight(followedBy(spellings, plain), column, +date) ?? plain;
  }

  #spellTruth(value: boolean): string {
    this.#truths ??= truthsIn(this.#cells);
    return this.#truths[Number(value)] ?? `${value}`;
  }

  /** The caller's reading of the column if it is of this kind, and else the one that a type would give. */
  #readerOf(type: "number" | "date"): Column {
    const isOwn = TYPES[this.#own.spelling.type].reads === TYPES[type].reads;
    return isOwn ? this.#own : this.#readAs(type).columnNamed(this.#name);
  }

  /** The first spelling that is read as the value. One of them must be, if the caller has given the type. */
  #firstRight(spellings: Iterable<string>, column: Column, value: number): string | undefined {
    for (const text of spellings) if (isReadAs(text, column, value)) return text;
    if (column !== this.#own || column.isGuessed) return undefined;
    throw new Unwritable("cannot be spelt so that its column's type reads it back", {
      action: "check its type, or give it as text",
    });
  }
}

function isReadAs(text: string, { examine }: Column, value: number): boolean {
  const read = withoutIssue(examine!(text, false));
  return read !== TYPE_ERROR && read !== null && Number(read) === value;
}

function* followedBy<Item>(items: Iterable<Item>, last: Item): Generator<Item> {
  yield* items;
  yield last;
}

const TRUTHS = [["false", "true"], ["no", "yes"], ["n", "y"], ["f", "t"], ["0", "1"]] as const;

/** A column's words for no and for yes. If it has only one of them, the other is spelt like it. */
function truthsIn(cells: readonly string[]): string[] {
  const known = cells.filter((cell) => anyTruth(cell) !== undefined);
  const [model] = known;
  if (model === undefined || 2 * known.length < cells.length) return [];
  const pair = TRUTHS.find((pair) => pair.some((word) => word === model.toLowerCase()));
  return (pair ?? TRUTHS[0]).map((word, at) => {
    const own = known.find((cell) => anyTruth(cell) === Boolean(at));
    if (own) return own;
    if (model === model.toUpperCase()) return word.toUpperCase();
    return model === model.toLowerCase() ? word : word[0]!.toUpperCase() + word.slice(1);
  });
}
