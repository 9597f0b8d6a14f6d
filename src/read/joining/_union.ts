// The columns of several tables as one.
import { remembering } from "../../stream/helpers/basics.ts";
import type { Link } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { indexedShape } from "../../core/rows/csv_row.ts";
import { OwnRows } from "../../core/rows/own_rows.ts";
import { MOST_LAYOUTS } from "../../core/rows/record_reader.ts";
import { type Layout, NO_FIELD, type RowGroup } from "../../core/rows/row_group.ts";
import { looseName, recordShape, uniqueNames } from "../../core/rows/shape.ts";
import { isByColumn, typingAt } from "../../core/types/column_type.ts";
import { namingLink } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";

/** Gives each name of each table its place among all, in the order in which they first appear. */
export class Union {
  readonly names: string[] = [];
  readonly #byName = new Map<string, number>();
  readonly #byLooseName = new Map<string, number[]>();

  /**
   * Gives the place of each of a table's names. One that is spelt in another way joins a column only
   * if neither has a rival, so that `Price $` and `Price %` stay apart.
   */
  add(names: readonly string[]): number[] {
    const places = names.map((name) => this.#byName.get(name));
    const taken = new Set(places);
    const keys = names.map((name, at) => places[at] === undefined ? looseName(name) : undefined);
    const counts = new Map<string | undefined, number>();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    return names.map((name, at) => {
      const key = keys[at];
      if (key === undefined) return places[at]!;
      const free = this.#byLooseName.get(key)?.filter((place) => !taken.has(place)) ?? [];
      return free.length === 1 && counts.get(key) === 1 ? free[0]! : this.#addColumn(name, key);
    });
  }

  #addColumn(name: string, key: string): number {
    const place = this.names.length;
    this.names.push(name);
    this.#byName.set(name, place);
    this.#byLooseName.set(key, [...this.#byLooseName.get(key) ?? [], place]);
    return place;
  }
}

/** The columns that the records have. */
export interface JoinedTable {
  readonly names: readonly string[];
  /** The place of each in the union. */
  readonly places: readonly number[];
}

/** Applies `select` and `looseNames` to the union, and checks the names in `types`, as for one header. */
export function joinedTable(union: readonly string[], config: ReadConfig): JoinedTable {
  const { select, types, looseNames } = config;
  const state: ReadState = {};
  const naming = namingLink({ select, types, looseNames, header: true })(ignore, undefined, state);
  if (union.length > 0) naming.push(new OwnRows().groupOf([...union]) as never);
  return { names: state.context?.names ?? [], places: state.selected ?? [...union.keys()] };
}

/** A column that stands before all others, and has one value. */
export interface SourceCell {
  readonly name: string;
  readonly value: string | number;
}

/** Gives the rows of one source the joined columns. `own` has the places of its own. */
export function spreadLink(table: JoinedTable, own: readonly number[], config: ReadConfig): Link {
  const { select } = config;
  const byPlace = new Map(own.map((place, at) => [place, at]));
  const positions = table.places.map((place) => byPlace.get(place));
  // A column that a source lacks has no cell to guess a type from, and may hold numbers in the others.
  const isNull = table.names.map((name, at) =>
    isByColumn(typingAt(config, name, at)) &&
    !("emptyValue" in config)
  );
  return relaying(
    (from) => {
      // Cells beyond the source's header stay, under names that are made up.
      const surplus = select ? [] : [...from.fields.keys()].slice(own.length);
      const uniqueName = uniqueNames(table.names);
      const names = [
        ...table.names,
        ...surplus.map((_, at) => uniqueName("", positions.length + at)),
      ];
      return { names, positions: [...positions, ...surplus] };
    },
    (at) => isNull[at] ? null : undefined,
    config,
  );
}

export function sourceLink({ name, value }: SourceCell, config: ReadConfig): Link {
  return relaying(
    (from) => ({
      names: [name, ...from.shape.names!],
      positions: [undefined, ...from.fields.keys()],
    }),
    () => value,
    config,
  );
}

/** New columns, each with the position that it had, if it was there. */
interface Arrangement {
  readonly names: readonly string[];
  readonly positions: readonly (number | undefined)[];
}

/** No cell is touched. `fillerAt` gives the value of a column that was not there, unless it is an empty cell. */
function relaying(
  arrange: (from: Layout) => Arrangement,
  fillerAt: (position: number) => unknown,
  { indexed }: ReadConfig,
): Link {
  return (emit) => {
    const arranged = remembering((from: Layout) => {
      const { names, positions } = arrange(from);
      const layout: Layout = {
        ...from,
        fields: positions.map((at) => at === undefined ? NO_FIELD : from.fields[at] ?? NO_FIELD),
        isSelection: true,
        shape: (indexed ? indexedShape : recordShape)(names),
        headings: positions.map((at) => from.headings?.[at ?? -1] ?? ""),
        context: { ...from.context, names },
      };
      return { layout, positions };
    }, MOST_LAYOUTS);
    return {
      push(group: RowGroup) {
        const { layout, positions } = arranged(group.layout);
        const values = positions.map((from, at) => {
          if (from !== undefined) return group.values[from];
          const filler = fillerAt(at);
          return filler === undefined ? undefined : new Array(group.count).fill(filler);
        });
        emit(group.with(layout, values));
      },
    };
  };
}
