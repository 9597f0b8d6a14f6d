// Guesses are scored on files whose right reading is known from how they were made. The files are
// hard on purpose, and some cannot be read rightly at all, so each score has a floor.
import assert from "node:assert/strict";

/** Seeded choices, so that each run makes the same files. */
export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  function below(count) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    state = (state ^ state >>> 15) >>> 0;
    return Math.floor(Math.imul(state, 0x85ebca6b) / 2 ** 32 * count + count) % count;
  }
  return {
    below,
    pick: (list) => list[below(list.length)],
    oneIn: (count) => below(count) === 0,
  };
}

export { times } from "../../src/stream/helpers/basics.ts";

/**
 * Adds up the points that `judge` gives each of `count` files, and holds each sum to its floor.
 * `SHOW=name` prints the files that miss that point, to compare before and after a change.
 */
export async function assertScores(count, judge, floors) {
  const scores = Object.fromEntries(Object.keys(floors).map((name) => [name, 0]));
  const shown = Deno.env.get("SHOW");
  for (let seed = 0; seed < count; seed++) {
    const { file, points } = await judge(dice(seed));
    for (const name of Object.keys(floors)) scores[name] += Number(points[name] ?? 0);
    if (points[shown] === false) console.log(JSON.stringify(file));
  }
  const fallen = Object.keys(floors).filter((name) => scores[name] < floors[name]);
  assert.deepEqual(fallen, [], `the scores are ${JSON.stringify(scores)}`);
}
