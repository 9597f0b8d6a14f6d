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
