// Ranks the free columns of a file for each field that has none.

import type { Row } from "../../core/cells/filled.ts";
import { isValue, kindOf } from "../../core/cells/kinds.ts";
import { MISFIT, type Parse, Remark } from "../../core/types/cell_reader.ts";
import { typeIn } from "../../core/types/options.ts";
import { type Field, furtherNames } from "../../guess/records/matcher.ts";
import type { ReadConfig } from "../chains/config.ts";
import { parserFor } from "./_fields.ts";
import { likeness } from "./_likeness.ts";
import type { ImportConfig } from "./_terms.ts";
import { columnOf, type Validator } from "./_validator.ts";

/** The cells that are tried of each column, and the columns whose cells are tried. */
const MOST_CELLS = 10;
const MOST_COLUMNS = 100;
/** Further columns follow in the order of the file, as their sender could hold up a server. */
const MOST_RANKED = 500;

/** A name of any likeness counts for less than cells that fit, since those are what gets imported. */
const WEIGHT_OF_FIT = 2;
const WEIGHT_OF_NAME = 1.5;
/** What a column loses for being the likely one of another field. */
const WEIGHT_OF_RIVAL = 0.5;
/** What a column of numbers or dates loses for a field of text, which any column fits. */
const WEIGHT_OF_VALUES = 0.2;
/** The fit of a column that has no cells to go by. */
const UNTRIED = 0.5;

interface Unmatched {
  readonly fields: readonly Field[];
  /** The free positions. */
  readonly positions: readonly number[];
  readonly header: Row;
  readonly rows: readonly Row[];
}

/** By position among the free columns, how well each column suits one field, from 0 to 1. */
interface Rating {
  readonly names: number[];
  readonly fits: number[];
}

/** Gives the positions for each field, the best first. */
export async function suggest(
  { fields, positions: all, header, rows }: Unmatched,
  { options, reading: settings, validator }: ImportConfig,
): Promise<number[][]> {
  if (fields.length === 0) return [];
  const positions = all.slice(0, MOST_RANKED);
  const parsers = fields.map(({ name }) => trialParser(name, settings));
  const ratings = fields.map((field): Rating => ({
    names: positions.map((at) => likenessOf(field, header[at] ?? "")),
    fits: positions.map(() => UNTRIED),
  }));
  const columns = positions.slice(0, MOST_COLUMNS).map((at) => cellsAt(rows, at, settings));
  for (const [column, cells] of columns.entries()) {
    if (cells.length === 0) continue;
    const verdicts: boolean[][] = [];
    for (const text of cells) {
      options.signal?.throwIfAborted();
      verdicts.push(await tryCell(text, fields, parsers, validator));
    }
    ratings.forEach(({ fits }, field) => {
      fits[column] = verdicts.filter((passes) => passes[field]).length / cells.length;
    });
  }

  const claims = ratings.map(claimsOf);
  const haveValues = columns.map(holdsValues);
  return ratings.map(({ names, fits }, field) => {
    const scores = positions.map((position, column) => {
      const rivals = claims.map((claim, other) => other === field ? 0 : claim[column]!);
      const isMismatch = !parsers[field] && haveValues[column];
      const gain = WEIGHT_OF_FIT * fits[column]! + WEIGHT_OF_NAME * names[column]!;
      const loss = WEIGHT_OF_RIVAL * Math.max(...rivals) + (isMismatch ? WEIGHT_OF_VALUES : 0);
      return { position, score: gain - loss };
    });
    const ranked = scores.sort((a, b) => b.score - a.score).map(({ position }) => position);
    return [...ranked, ...all.slice(MOST_RANKED)];
  });
}

function likenessOf(field: Field, heading: string): number {
  return Math.max(...[field.name, ...furtherNames(field)].map((name) => likeness(name, heading)));
}

/** A field claims a column by its name, or by fitting it better than it does most others. */
function claimsOf({ names, fits }: Rating): number[] {
  const usual = fits.reduce((sum, fit) => sum + fit, 0) / fits.length;
  return fits.map((fit, column) => Math.max(names[column]!, fit - usual));
}

function cellsAt(rows: readonly Row[], position: number, { nullValues }: ReadConfig): string[] {
  const cells = rows.map((row) => row[position]?.trim() ?? "");
  return cells.filter((text) => text !== "" && !nullValues?.includes(text)).slice(0, MOST_CELLS);
}

function holdsValues(cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((text) => isValue(kindOf(text)));
}

/** Absent for a field of text. */
function trialParser(name: string, settings: ReadConfig): Parse | undefined {
  const type = typeIn(settings.types, name);
  if (typeof type !== "function") return parserFor(type, settings);
  return (text) => {
    try {
      return type(text);
    } catch {
      return MISFIT;
    }
  };
}

/** Whether a text would pass as each of the fields. The schema is asked once for them all. */
async function tryCell(
  text: string,
  fields: readonly Field[],
  parsers: readonly (Parse | undefined)[],
  validator: Validator | undefined,
): Promise<boolean[]> {
  const results = parsers.map((parse) => parse ? parse(text) : text);
  const values = results.map((result) => result instanceof Remark ? result.value : result);
  const entries = fields.map(({ name }, at) => [name, values[at]] as const);
  const row = Object.fromEntries(entries.filter(([, value]) => value !== MISFIT));
  const refused = validator ? await refusedColumns(row, validator) : [];
  // A date whose order is open has no value yet, and still fits.
  return fields.map(({ name }, at) =>
    values[at] === MISFIT ? results[at] !== MISFIT : !refused.includes(name)
  );
}

async function refusedColumns(row: object, validator: Validator): Promise<unknown[]> {
  try {
    const { issues = [] } = await validator.validate(row);
    return issues.map((objection) => columnOf(objection, row));
  } catch {
    // A schema need not cope with a part of a row. It then has no say.
    return [];
  }
}
