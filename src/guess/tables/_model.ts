// The model that scores the ways to label some rows.
import { type CellKind, isValue } from "../../core/cells/kinds.ts";
import { startsNote } from "../../core/cells/text.ts";
import { isMeasured, type Line } from "./line.ts";
import {
  endsAsKey,
  hasKey,
  hasNoteMark,
  hasSummaryWord,
  isDetail,
  isHeading,
  isProse,
  isSentence,
  isUnit,
} from "./words.ts";
import { remembering } from "../../stream/helpers/basics.ts";

// What the model knows of a row: numbers from 0 to 1 about its own cells, its place, and how well it
// fits the rows around it. None of them decides anything. Their weights are in `_weights.ts`.

/** A row that holds anything. */
export interface Spaced {
  readonly line: Line;
  /** Its index among all the rows, and whether a blank one precedes it. */
  readonly at: number;
  readonly isApart: boolean;
}

/** By group, and then by name. A group that does not apply to a row is absent. */
export type Features = Record<string, Record<string, number | boolean> | undefined>;

/** How many rows above and below a row it is compared with. */
const NEIGHBOURS = 6;
/** Further cells seldom change a comparison. */
const CELLS_COMPARED = 24;

export function spaced(lines: readonly Line[], firstIndex = 0): Spaced[] {
  const rows: Spaced[] = [];
  lines.forEach((line, index) => {
    const at = firstIndex + index;
    if (line.filled > 0) rows.push({ line, at, isApart: at > (rows.at(-1)?.at ?? at) + 1 });
  });
  return rows;
}

export function featuresOf(rows: readonly Spaced[]): Features[] {
  const lines = rows.map(({ line }) => line);
  // A sheet may leave its first columns empty, only to look better.
  const margin = Math.min(...lines.map(({ first }) => first));
  const widest = Math.max(...lines.map(({ extent }) => extent)) - margin;
  const firstWide = lines.findIndex(({ filled }) => filled > 1);
  const lastValues = lines.findLastIndex(({ filled, kinds }) => filled > 1 && kinds.some(isValue));
  const cells = lines.map((line) => ofCells(line, margin));
  return rows.map(({ line, isApart }, at) => {
    const [own, previous, next] = [cells[at]!, cells[at - 1], cells[at + 1]];
    const place = {
      isTop: at === 0,
      isLast: !next,
      isApart,
      startsBlock: isApart && rows[at + 1]?.isApart === false,
      isUnderTitle: at > 0 && (at <= firstWide || firstWide < 0),
      isPastValues: at > lastValues,
      isAboveValues: at < lastValues && at > 0 &&
        !cells.slice(Math.max(0, at - NEIGHBOURS), at + 1).some(({ hasValue }) => hasValue),
      followsLone: previous?.isLone === true,
      followsIndented: previous?.isIndented === true,
      followsSummary: previous?.isSummary === true,
      precedesNames: next?.isComplete === true,
      precedesIndented: next?.isIndented === true,
      precedesValues: next?.hasValue === true,
      isShort: 2 * (line.extent - margin) <= widest,
    };
    const { isIndented, isPadded } = own;
    return {
      cells: own,
      place,
      // A lone cell is a title, a heading, a record or a note mostly by its place.
      lone: own.isLone
        ? { ...place, isIndented, isPadded, isInList: widest === 1, isInWideTable: widest > 4 }
        : undefined,
      previous: compare(line, lines.slice(Math.max(0, at - 1), at)),
      next: compare(line, lines.slice(at + 1, at + 2)),
      above: compare(line, nearest(lines.slice(Math.max(0, at - 3 * NEIGHBOURS), at).reverse())),
      below: compare(line, nearest(lines.slice(at + 1, at + 1 + 3 * NEIGHBOURS))),
    };
  });
}

function ofCells(line: Line, margin: number) {
  const { cells, filled, first, extent, lead, kinds } = line;
  const judged = line.count((kind) => kind !== "empty") || 1;
  const shareOf = (test: (kind: CellKind, text: string) => boolean) =>
    line.count((kind, at) => kind !== "empty" && test(kind, cells[at]!.trim())) / judged;
  const values = shareOf(isMeasured);
  const isFew = filled < 3;
  return {
    any: true,
    isLone: filled === 1,
    isPair: filled === 2,
    isIndented: first > margin,
    isIndentedWords: first > margin && filled > 1 && values === 0,
    hasHoles: filled < extent - first,
    isPadded: cells.length > extent + 1,
    isComplete: filled > 1 && filled === extent - margin && values === 0,
    isDrawn: line.isDrawn,
    values,
    hasValue: values > 0,
    hasTimeOrLink: kinds.includes("time") || kinds.includes("link"),
    fractions: shareOf((kind, text) => kind === "number" && /\D/.test(text)),
    years: shareOf((kind) => kind === "period"),
    countsUp: countsUp(line),
    fillers: kinds[first] === "word" ? shareOf((kind) => kind === "filler") : 0,
    codes: shareOf((kind, text) => kind === "word" && /\d/.test(text)),
    headings: shareOf((kind, text) => kind === "word" && isHeading(text)),
    units: shareOf((kind, text) => kind === "word" && isUnit(text)),
    leadIsHeading: filled > 1 && isHeading(lead),
    hasKey: hasKey(lead),
    endsAsKey: filled > 1 && endsAsKey(lead),
    isDetail: filled > 1 && filled < 4 && isDetail(lead),
    hasNoteMark: hasNoteMark(lead),
    isComment: startsNote(lead),
    isSummary: hasSummaryWord(line),
    isProse: isProse(cells),
    hasSentence: isFew && shareOf((_, text) => isSentence(text)) > 0,
    isNumberedText: filled === 2 && /^\d\d?$/.test(lead) && /\S \S+ \S/.test(cells[extent - 1]!),
  };
}

/** For `size,36,38,40`: the row ends in numbers that rise by equal steps. Three steps are plenty. */
function countsUp({ cells, kinds }: Line): number {
  const numbers = cells.slice(Math.max(0, kinds.length - 4), kinds.length).map((cell) =>
    Number(cell || NaN)
  );
  const steps = numbers.slice(1).map((number, at) => number - numbers[at]!).reverse();
  const isRound = steps[0] === 1 || numbers.at(-1)! % steps[0]! === 0;
  const count = steps.findIndex((step) => !(step > 0 && step === steps[0]));
  return isRound ? (count < 0 ? steps.length : count) ** 2 / 9 : 0;
}

/** The first few rows, without lone cells unless there is nothing else. */
function nearest(lines: readonly Line[]): Line[] {
  const wide = lines.filter(({ filled }) => filled > 1);
  return (wide.length > 0 ? wide : lines).slice(0, NEIGHBOURS);
}

/** How a row differs from others. Each figure is a mean over them. */
function compare(line: Line, others: readonly Line[]): Features[string] {
  if (others.length === 0) return undefined;
  const { cells, kinds, sketches, first } = line;
  const sums = {
    sameWidth: 0,
    narrower: 0,
    sameExtent: 0,
    lacks: 0,
    adds: 0,
    alike: 0,
    sharesWord: 0,
    values: 0,
    otherValues: 0,
    hasName: 0,
    manyNames: 0,
    leadAlike: 0,
    leadIsName: 0,
    leadIsLonger: 0,
  };
  const share = 1 / others.length;
  const { length } = line.lead;
  for (const other of others) {
    const { both, onlyOwn, onlyOther, alike, shared, names, values, otherValues } = countPairs(
      line,
      other,
    );
    if (cells.length === other.cells.length) sums.sameWidth += share;
    if (cells.length < other.cells.length - 1) sums.narrower += share;
    if (line.extent === other.extent) sums.sameExtent += share;
    sums.lacks += share * onlyOther / (both + onlyOther || 1);
    sums.adds += share * onlyOwn / (both + onlyOwn || 1);
    sums.alike += share * alike / (both || 1);
    if (shared > 0) sums.sharesWord += share;
    sums.values += share * Math.min(1, values / 2);
    sums.otherValues += share * otherValues / (both || 1);
    if (names > 0 && values === 0) sums.hasName += share;
    if (names > 1) sums.manyNames += share * Math.min(1, (names - 1) / 3);
    if (sketches[first] !== "a" && sketches[first] === other.sketches[first]) {
      sums.leadAlike += share;
    }
    if (kinds[first] === "word" && isDatum(other.kinds[first])) sums.leadIsName += share;
    if (length > 1.5 * other.lead.length + 8) sums.leadIsLonger += share;
  }
  return sums;
}

/** Sorts the columns by what two rows have in them. */
function countPairs(line: Line, other: Line) {
  const counts = {
    onlyOwn: 0,
    onlyOther: 0,
    both: 0,
    alike: 0,
    shared: 0,
    names: 0,
    values: 0,
    otherValues: 0,
  };
  const { kinds, sketches } = line;
  const { kinds: otherKinds, sketches: otherSketches } = other;
  const width = Math.min(CELLS_COMPARED, Math.max(kinds.length, otherKinds.length));
  for (let at = 0; at < width; at++) {
    const kind = kinds[at] ?? "empty";
    const otherKind = otherKinds[at] ?? "empty";
    if (kind === "empty" || otherKind === "empty") {
      if (kind !== "empty") counts.onlyOwn++;
      if (otherKind !== "empty") counts.onlyOther++;
      continue;
    }
    counts.both++;
    if (sketches[at] === otherSketches[at]) counts.alike++;
    if (kind === "word" && line.cells[at] === other.cells[at]) counts.shared++;
    if (kind === "word" && isDatum(otherKind)) counts.names++;
    if (isMeasured(kind) && kind === otherKind) counts.values++;
    if (isDatum(kind) && kind !== otherKind && otherKind !== "filler") counts.otherValues++;
  }
  return counts;
}

function isDatum(kind: CellKind | undefined): boolean {
  return isValue(kind) || kind === "link";
}

// One score for all the ways to read some rows. Each row is in a state. A reading scores the weights
// of each row's features in its state, and those of each move from one state to the next.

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
