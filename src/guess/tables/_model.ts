// One score for all the ways to read some rows. Each row is in a state. A reading scores the weights
// of each row's features in its state, and those of each move from one state to the next.
import { remembering } from "../../stream/helpers/lazily.ts";
import type { Features } from "./_features.ts";

/**
 * A header is `names` and any `units` below them. The `first` record and the first note, the
 * `footer`, have states of their own. A `caption` is the title of a further table.
 */
export const STATES = [
  "title",
  "names",
  "units",
  "first",
  "data",
  "footer",
  "note",
  "caption",
] as const;
export type State = typeof STATES[number];
const SOURCES = ["start", ...STATES] as const;

export interface Weights {
  /** By group and name: what a feature adds to each state, in the order of `STATES`. */
  readonly features: Readonly<Record<string, Readonly<Record<string, readonly number[]>>>>;
  /** The states that may follow each one, and what that adds. */
  readonly moves: Readonly<Record<State | "start", Partial<Record<State, number>>>>;
}

/** The lead that a guess needs, as losing a record costs more than keeping a note. */
export const MARGIN = 1.5;

/** Whether the row at an index may be in a state. */
export type Limit = (state: State, at: number) => boolean;

/** The ways to read some rows that are still open. A score that is 3 more is twenty times as likely. */
export class Readings {
  /** For each row, its score in each state. That is -Infinity where a limit forbids the state. */
  readonly #scores: number[][];
  /** For each state, what each move into it adds: first from the start, and then from each state. */
  readonly #movesInto: readonly number[][];

  constructor(rows: readonly Features[], { features, moves }: Weights, limit: Limit) {
    this.#scores = rows.map((row) => scoresOf(row, features));
    this.#movesInto = STATES.map((to) => SOURCES.map((from) => moves[from][to] ?? -Infinity));
    this.restrict(limit);
  }

  restrict(limit: Limit): void {
    this.#scores.forEach((scores, at) => {
      for (let state = 0; state < scores.length; state++) {
        if (!limit(STATES[state]!, at)) scores[state] = -Infinity;
      }
    });
  }

  /** The state of each row in the best of them. It is empty if the limits allow none. */
  best(): State[] {
    const totals = this.#totals();
    const states: State[] = [];
    let moves: readonly number[] = SOURCES.map(() => 0);
    for (let at = totals.length - 1; at > 0; at--) {
      const ways = totals[at]!.map((total, source) => total + moves[source]!);
      const state = ways.indexOf(Math.max(...ways)) - 1;
      if (state < 0) return [];
      states.push(STATES[state]!);
      moves = this.#movesInto[state]!;
    }
    return states.reverse();
  }

  /**
   * Settles whether a row is in a state. It is, if the best reading that says so leads all others by
   * more than `margin`. Gives by how much more: the answer is yes if that is above 0.
   */
  settle(row: number, wanted: State, margin: number): number {
    const open = this.#scores[row];
    if (!open) return -Infinity;
    const answers = [true, false].map((isSo) =>
      open.map((score, state) => (STATES[state] === wanted) === isSo ? score : -Infinity)
    );
    const [yes, no] = answers.map((scores) => {
      this.#scores[row] = scores;
      return Math.max(...this.#totals().at(-1)!);
    });
    // The limits may allow only one answer, whatever the margin.
    const lead = no === -Infinity ? Infinity : yes! - no! - margin;
    this.#scores[row] = answers[lead > 0 ? 0 : 1]!;
    return lead;
  }

  /** Viterbi's method: before each row and behind the last, the best score that ends in each source. */
  #totals(): number[][] {
    let before = SOURCES.map((source): number => source === "start" ? 0 : -Infinity);
    const totals = [before];
    for (const scores of this.#scores) {
      const after = [-Infinity];
      for (let state = 0; state < scores.length; state++) {
        const moves = this.#movesInto[state]!;
        let best = -Infinity;
        for (let from = 0; from < moves.length; from++) {
          best = Math.max(best, before[from]! + moves[from]!);
        }
        after.push(best + scores[state]!);
      }
      totals.push(after);
      before = after;
    }
    return totals;
  }
}

/** Looking the weights up by name for each row would take most of the time. */
const listsOf = /* @__PURE__ */ remembering((byName: Weights["features"][string]) =>
  Object.values(byName)
);

/** The weights of a group are in the order of its features. */
function scoresOf(row: Features, weights: Weights["features"]): number[] {
  const scores = STATES.map((): number => 0);
  for (const group in row) {
    const lists = listsOf(weights[group]!);
    Object.values(row[group] ?? {}).forEach((value, at) => {
      if (!value) return;
      const list = lists[at]!;
      for (let state = 0; state < list.length; state++) scores[state]! += list[state]! * +value;
    });
  }
  return scores;
}
