// Ranks the free columns of a file for each field that has none.
import { remembering } from "../../stream/helpers/basics.ts";
import { breathing } from "../../stream/stages/flow.ts";
import { isValue, kindOf } from "../../core/cells/kinds.ts";
import type { Row } from "../../core/cells/text.ts";
import { isObject } from "../../core/issues/option_rules.ts";
import {
  isRefused,
  type Parse,
  TYPE_ERROR,
  typeIn,
  type Typing,
  withoutIssue,
} from "../../core/types/column_type.ts";
import { type Field, furtherNames } from "../../guess/records/header_finder.ts";
import type { ReadConfig } from "../chains/config.ts";
import type { ImportConfig } from "./_config.ts";
import { parserFor } from "./_fields.ts";
import { asField, asHeading, likeness } from "./_likeness.ts";
import { columnOf } from "./_validator.ts";

/** The cells that are tried of each column. */
const MOST_CELLS = 10;
/** Further columns are not suggested, as their sender could hold up a server. */
const MOST_COLUMNS = 1000;
/** How often a cell may be tried for a field, in all. With many fields, fewer cells of each column are. */
const MOST_TRIALS = 500_000;
/** The share of a column's cells that must fit. An upload is expected to have bad ones. */
const LEAST_FIT = 0.5;

/** A name of any likeness counts for less than cells that fit, since those are what gets imported. */
const WEIGHT_OF_FIT = 2;
const WEIGHT_OF_NAME = 1.5;
/** What a column loses for being the likely one of another field. */
const WEIGHT_OF_RIVAL = 0.5;
/** What a column of numbers or dates loses for a field of text, which any column fits. */
const WEIGHT_OF_VALUES = 0.2;

interface Unmatched {
  readonly fields: readonly Field[];
  /** The free positions. */
  readonly positions: readonly number[];
  readonly header: Row;
  readonly rows: readonly Row[];
}

/** Gives the positions for each field, the best first. */
export async function suggest(
  { fields, positions, header, rows }: Unmatched,
  config: ImportConfig,
): Promise<number[][]> {
  if (fields.length === 0) return [];
  const free = positions.slice(0, MOST_COLUMNS);
  const depth = Math.min(MOST_CELLS, Math.ceil(MOST_TRIALS / fields.length / free.length));
  const trial = new Trial(fields, config);
  const names = fields.map((field) => [field.name, ...furtherNames(field)].map(asField));
  const columns: Rating[] = [];
  for (const position of free) {
    const heading = asHeading(header[position] ?? "");
    const cells = cellsAt(rows, position, config.reading).slice(0, depth);
    const alike = names.map((all) => Math.max(...all.map((name) => likeness(name, heading))));
    // A column without cells has only its name to speak for it.
    const fits = cells.length > 0
      ? await trial.fitsOf(cells)
      : alike.map((share) => share > 0 ? LEAST_FIT : 0);
    columns.push({ position, alike, fits, hasValues: holdsValues(cells) });
  }

  const usualFits = fields.map((_, field) =>
    columns.reduce((sum, { fits }) => sum + fits[field]!, 0) / columns.length
  );
  const rivals = columns.map((column) => rivalsFor(column, usualFits));
  return fields.map((_, field) => {
    const scores = columns.map(({ position, alike, fits, hasValues }, at) => {
      const isMismatch = hasValues && trial.takesText(field);
      const gain = WEIGHT_OF_FIT * fits[field]! + WEIGHT_OF_NAME * alike[field]!;
      const loss = WEIGHT_OF_RIVAL * rivals[at]!(field) + (isMismatch ? WEIGHT_OF_VALUES : 0);
      return { position, fit: fits[field]!, score: gain - loss };
    });
    const fitting = scores.filter(({ fit }) => fit >= LEAST_FIT);
    return fitting.sort((a, b) => b.score - a.score).map(({ position }) => position);
  });
}

/** How well one column suits each field, from 0 to 1. */
interface Rating {
  readonly position: number;
  readonly alike: readonly number[];
  readonly fits: readonly number[];
  readonly hasValues: boolean;
}

/**
 * Makes a function that gives the strongest claim of any field but one. A field claims a column by its
 * name, or by fitting it better than it does most others.
 */
function rivalsFor(
  { alike, fits }: Rating,
  usualFits: readonly number[],
): (field: number) => number {
  const claims = fits.map((fit, field) => Math.max(alike[field]!, fit - usualFits[field]!));
  const strongest = Math.max(...claims);
  const owner = claims.indexOf(strongest);
  const next = Math.max(...claims.with(owner, 0));
  return (field) => field === owner ? next : strongest;
}

function cellsAt(rows: readonly Row[], position: number, { nullValues }: ReadConfig): string[] {
  const cells = rows.map((row) => row[position]?.trim() ?? "");
  return cells.filter((text) => text !== "" && !nullValues?.includes(text));
}

function holdsValues(cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((text) => isValue(kindOf(text)));
}

/** Tries cells for all the fields at once, so that the schema is asked once for each. */
class Trial {
  readonly #names: readonly string[];
  readonly #config: ImportConfig;
  /** By field. One of text has none, and those of one type share theirs. */
  readonly #parsers: readonly (Parse | undefined)[];
  readonly #breathe = breathing();

  constructor(fields: readonly Field[], config: ImportConfig) {
    const { reading } = config;
    const shared = new Map<unknown, Parse | undefined>();
    this.#names = fields.map(({ name }) => name);
    this.#config = config;
    this.#parsers = this.#names.map((name) => {
      const type = typeIn(reading.types, name) ?? reading.otherTypes;
      const isOwn = typeof type === "function" || (isObject(type) && "orElse" in type);
      const key = isOwn ? type : JSON.stringify(type);
      if (!shared.has(key)) shared.set(key, trialParser(type, reading));
      return shared.get(key);
    });
  }

  takesText(field: number): boolean {
    return this.#parsers[field] === undefined;
  }

  /** The share of some cells that would pass as each field. */
  async fitsOf(cells: readonly string[]): Promise<number[]> {
    const counts = this.#names.map(() => 0);
    for (const text of cells) {
      await this.#breathe();
      this.#config.options.signal?.throwIfAborted();
      (await this.#passes(text)).forEach((passes, field) => counts[field]! += Number(passes));
    }
    return counts.map((count) => count / cells.length);
  }

  async #passes(text: string): Promise<boolean[]> {
    const resultOf = remembering((parse: Parse) => parse(text), Infinity);
    const results = this.#parsers.map((parse) => parse ? resultOf(parse) : text);
    const refused = await this.#refusedBySchema(results);
    // A date whose order is open has no value yet, and still fits.
    return results.map((result, field) =>
      isRefused(result) ? result !== TYPE_ERROR : !refused.has(this.#names[field])
    );
  }

  async #refusedBySchema(results: readonly unknown[]): Promise<Set<unknown>> {
    const { validator } = this.#config;
    if (!validator || results.every(isRefused)) return new Set();
    const values = results.map(withoutIssue);
    const entries = this.#names.map((name, field) => [name, values[field]] as const);
    const row = Object.fromEntries(entries.filter(([, value]) => value !== TYPE_ERROR));
    try {
      const { issues = [] } = await validator.validate(row);
      return new Set(issues.map((objection) => columnOf(objection, row)));
    } catch {
      // A schema need not cope with a part of a row. It then has no say.
      return new Set();
    }
  }
}

function trialParser(type: Typing, settings: ReadConfig): Parse | undefined {
  if (typeof type !== "function") return parserFor(type, settings);
  return (text) => {
    try {
      return type(text);
    } catch {
      return TYPE_ERROR;
    }
  };
}
