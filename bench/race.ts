import { answerOf } from "./runtimes.ts";

/**
 * Each contestant's best time in ms, over `rounds` new processes. They take turns, so that a machine
 * that is busy for a while slows none of them alone. All that give a digest must give the same.
 */
export async function race(
  title: string,
  names: string[],
  rounds: number,
  commandOf: (name: string) => string[],
): Promise<Record<string, number>> {
  const best: Record<string, number> = {};
  const digests = new Set<string>();
  for (let round = 0; round < rounds; round++) {
    for (const name of names) {
      const { ms, digest } = await answerOf<{ ms: number; digest?: string }>(commandOf(name));
      best[name] = Math.min(best[name] ?? Infinity, Number(ms.toPrecision(3)));
      if (digest && digests.add(digest).size > 1) {
        const shown = [...digests].map((text) => text.slice(0, 200)).join(" against ");
        throw new Error(`${name} differs on ${title}: ${shown}`);
      }
    }
  }
  return best;
}

/** Each gives the number of records that it has read. */
export type Contestants = Record<string, () => number | Promise<number>>;

const TURNS = 15;

/** The best time of each for one call, all in this process. They take turns, so that a busy machine slows all alike. */
export async function raceWarm(
  contestants: Contestants,
  calls: number,
): Promise<Record<string, number>> {
  const best: Record<string, number> = {};
  const counts = new Set<number>();
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [name, read] of Object.entries(contestants)) {
      const start = performance.now();
      for (let call = 0; call < calls; call++) counts.add(await read());
      const ms = Number(((performance.now() - start) / calls).toPrecision(3));
      best[name] = Math.min(best[name] ?? ms, ms);
    }
  }
  if (counts.size > 1) throw new Error(`the numbers of records differ: ${[...counts]}`);
  return best;
}
