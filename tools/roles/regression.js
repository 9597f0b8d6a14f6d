// Fits a conditional random field: the weights under which the known readings are the likeliest.
import { STATES } from "../../src/guess/tables/_model.ts";
import { times } from "../../src/stream/helpers/basics.ts";
import { dice } from "../../tests/guess/made.ts";

/** The states that may follow each one. */
const MOVES = {
  start: ["title", "names", "first"],
  title: ["title", "names", "first"],
  names: ["units", "first"],
  units: ["units", "first"],
  first: ["data", "footer", "caption", "names"],
  data: ["data", "footer", "caption", "names"],
  footer: ["note", "caption", "names"],
  note: ["note", "caption", "names"],
  caption: ["caption", "names"],
};

const EDGES = Object.entries(MOVES).flatMap(([from, list]) =>
  list.map((to) => ({ from: STATES.indexOf(from), to: STATES.indexOf(to), names: [from, to] }))
);
const COUNT = STATES.length;
/** Only differences between the states matter, so this one has no weights. */
const BASE = STATES.indexOf("data");
const ROUNDS = 20;
const RATE = 0.6;
/** How hard each weight is pulled towards 0, which keeps it from serving a few files. */
const PULL = 2e-4;
const BATCH = 16;

/** An example has `features` for each row, and `limit`, which says what states each may be in. */
export function fit(examples) {
  const all = examples.flatMap(({ features }) => features);
  const names = Object.keys(all[0]).flatMap((group) =>
    Object.keys(all.find((row) => row[group])[group]).map((name) => [group, name])
  );
  const weights = new Float64Array(names.length * COUNT + EDGES.length);
  const [slope, squares, mean] = times(3, () => new Float64Array(weights.length));
  const tables = examples.map(({ features, limit }) => ({
    limits: features.map((_, at) => STATES.map((state) => Number(limit(state, at)))),
    rows: features.map((row) => {
      const values = names.map(([group, name]) => Number(row[group]?.[name] ?? 0));
      const present = [...names.keys()].filter((at) => values[at]);
      return {
        offsets: present.map((at) => at * COUNT),
        values: Float64Array.from(present, (at) => values[at]),
      };
    }),
  }));
  const { pick } = dice(0);
  const steps = Math.ceil(ROUNDS * tables.length / BATCH);
  for (let step = 0; step < steps; step++) {
    weights.forEach((weight, at) => slope[at] = -BATCH * PULL * weight);
    for (let left = BATCH; left > 0; left--) addSlope(slope, pick(tables), weights);
    // AdaGrad, and the mean of the second half of its steps.
    slope.forEach((value, at) => {
      squares[at] += value ** 2;
      weights[at] += RATE * value / Math.sqrt(squares[at] + 1);
      if (2 * step >= steps) mean[at] += weights[at] / Math.floor(steps / 2);
    });
  }
  return asWeights(mean, names);
}

/** Adds how often each weight counts in the known readings, less how often it does in all. */
function addSlope(slope, { rows, limits }, weights) {
  const firstMove = weights.length - EDGES.length;
  const moves = EDGES.map((_, at) => Math.exp(weights[firstMove + at]));
  const odds = rows.map(({ offsets, values }) =>
    STATES.map((_, state) => {
      let score = 0;
      for (let at = 0; at < values.length; at++) score += weights[offsets[at] + state] * values[at];
      return Math.exp(score);
    })
  );
  const known = sharesOfMoves(
    odds.map((row, at) => row.map((own, state) => own * limits[at][state])),
    moves,
  );
  const all = sharesOfMoves(odds, moves);
  // No reading gives a header without records and then a note, for one.
  if (Number.isNaN(known[0][0])) return;
  rows.forEach(({ offsets, values }, row) => {
    const gains = times(COUNT, () => 0);
    EDGES.forEach(({ to }, edge) => {
      const gain = known[row][edge] - all[row][edge];
      slope[firstMove + edge] += gain;
      gains[to] += gain;
    });
    gains.forEach((gain, state) => {
      if (Math.abs(gain) < 1e-4) return;
      for (let at = 0; at < values.length; at++) slope[offsets[at] + state] += gain * values[at];
    });
  });
}

/** For each row, how likely each move into it is: the forward-backward method. */
function sharesOfMoves(odds, moves) {
  const flows = [];
  let forward;
  for (const own of odds) {
    const flow = EDGES.map(({ from, to }, edge) =>
      (forward ? forward[from] ?? 0 : Number(from < 0)) * moves[edge] * own[to]
    );
    flows.push(flow);
    forward = scaled(sumsBy("to", flow));
  }
  let backward = times(COUNT, () => 1);
  for (let at = odds.length - 1; at >= 0; at--) {
    flows[at] = scaled(flows[at].map((flow, edge) => flow * backward[EDGES[edge].to]));
    backward = scaled(
      sumsBy("from", EDGES.map(({ to }, edge) => moves[edge] * odds[at][to] * backward[to])),
    );
  }
  return flows;
}

function sumsBy(end, byEdge) {
  const sums = times(COUNT, () => 0);
  EDGES.forEach((edge, at) => edge[end] >= 0 && (sums[edge[end]] += byEdge[at]));
  return sums;
}

function scaled(list) {
  const sum = list.reduce((a, b) => a + b);
  return list.map((value) => value / sum);
}

function asWeights(list, names) {
  const rounded = (weight) => Math.round(10 * weight) / 10 || 0;

  const [features, moves] = [{}, {}];
  names.forEach(([group, name], at) => {
    const own = list.subarray(at * COUNT, (at + 1) * COUNT);
    (features[group] ??= {})[name] = Array.from(own, (weight) => rounded(weight - own[BASE]));
  });
  EDGES.forEach(({ names: [from, to] }, edge) =>
    (moves[from] ??= {})[to] = rounded(list[names.length * COUNT + edge])
  );
  return { features, moves };
}
