// A grouped sum over one split, and the joining of such sums. Threads and machines share this.
import { pipe, readColumns, type Source, type Split } from "../../mod.ts";

export interface Sums {
  readonly groups: string[];
  /** One for each group. Its buffer can be transferred. */
  readonly totals: Float64Array<ArrayBuffer>;
}

export function optionsFor(group: string, amount: string) {
  return { header: true, select: [group, amount], types: { [amount]: "number" } } as const;
}

export async function sumByGroup(
  bytes: Source<Uint8Array>,
  options: Split["options"],
): Promise<Sums> {
  const totals = new Map<string, number>();
  for await (const { length, columns: [groups, amounts] } of pipe(bytes, readColumns(options))) {
    for (let row = 0; row < length; row++) {
      const group = String(groups!.at(row));
      totals.set(group, (totals.get(group) ?? 0) + Number(amounts!.at(row)));
    }
  }
  return { groups: [...totals.keys()], totals: Float64Array.from(totals.values()) };
}

export function join(parts: { groups: string[]; totals: ArrayLike<number> }[]): [string, number][] {
  const all = new Map<string, number>();
  for (const { groups, totals } of parts) {
    groups.forEach((group, at) => all.set(group, (all.get(group) ?? 0) + totals[at]!));
  }
  return [...all].sort(([a], [b]) => a.localeCompare(b));
}
