// One score for all the ways to read some rows. Each row is in a state. A reading scores the weights
// of each row's features in its state, and those of each move from one state to the next.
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

/** A reading up to some row, linked backwards. A score that is 3 more is twenty times as likely. */
interface Path {
  readonly state: State | "start";
  readonly score: number;
  readonly before?: Path;
}

/** The ways to read some rows that are still open. */
export class Readings {
  readonly #scores: readonly number[][];
  readonly #moves: Weights["moves"];
  #limit: Limit;

  constructor(rows: readonly Features[], weights: Weights, limit: Limit) {
    this.#scores = rows.map((features) => scoresOf(features, weights));
    this.#moves = weights.moves;
    this.#limit = limit;
  }

  /** The state of each row in the best of them. It is empty if the limits allow none. */
  best(): State[] {
    const states: State[] = [];
    for (let path = this.#bestPath(() => true); path?.before; path = path.before) {
      states.push(path.state as State);
    }
    return states.reverse();
  }

  /**
   * Settles whether a row is in a state. It is, if the best reading that says so leads all others by
   * more than `margin`. Gives by how much more: the answer is yes if that is above 0.
   */
  settle(row: number, wanted: State, margin: number): number {
    const answer = (isSo: boolean): Limit => (state, at) =>
      at !== row || (state === wanted) === isSo;
    const [yes, no] = [true, false].map((isSo) => this.#bestPath(answer(isSo))?.score ?? -Infinity);
    const lead = yes! - no! - margin;
    this.restrict(answer(lead > 0));
    return lead;
  }

  restrict(limit: Limit): void {
    const before = this.#limit;
    this.#limit = (state, at) => limit(state, at) && before(state, at);
  }

  /** Viterbi's method: for each row, only the best path into each state is kept. */
  #bestPath(limit: Limit): Path | undefined {
    let paths: Path[] = [{ state: "start", score: 0 }];
    this.#scores.forEach((scores, at) => {
      const longer: Path[] = [];
      STATES.forEach((state, index) => {
        if (!limit(state, at) || !this.#limit(state, at)) return;
        const scoreVia = (path: Path) => path.score + (this.#moves[path.state][state] ?? -Infinity);
        const before = highest(paths, scoreVia);
        if (before) longer.push({ state, before, score: scoreVia(before) + scores[index]! });
      });
      paths = longer;
    });
    return highest(paths, ({ score }) => score);
  }
}

function scoresOf(features: Features, weights: Weights): number[] {
  const scores = STATES.map(() => 0);
  for (const group in weights.features) {
    const [values, byName] = [features[group], weights.features[group]!];
    for (const name in values && byName) {
      const value = Number(values![name]);
      if (value === 0) continue;
      const own = byName[name]!;
      for (let state = 0; state < own.length; state++) scores[state]! += own[state]! * value;
    }
  }
  return scores;
}

function highest(paths: readonly Path[], scoreOf: (path: Path) => number): Path | undefined {
  let best: Path | undefined;
  let most = -Infinity;
  for (const path of paths) {
    const score = scoreOf(path);
    if (score <= most) continue;
    best = path;
    most = score;
  }
  return best;
}
