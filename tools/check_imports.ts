// Checks the imports of src/: privacy, the order of the layers, and circles.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** The folders of src/. Each may import only from those before it. */
const LAYERS = [
  ...["values", "stage", "combinators", "adapters", "encoding", "codec"],
  ...["issues", "dialect", "input", "scan", "row", "fast", "cells", "table"],
  ...["detect", "parse", "types", "names", "columns", "batches", "write", "read", "split"],
];

/** The text of each module, by its path from the project's root. */
export type Sources = ReadonlyMap<string, string>;

export function readSources(): Sources {
  const root = new URL("../", import.meta.url);
  const paths = readdirSync(new URL("src", root), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts")).map((path) => `src/${path.replaceAll("\\", "/")}`);
  return new Map(
    ["mod.ts", ...paths].map((path) => [path, readFileSync(new URL(path, root), "utf8")]),
  );
}

export function importProblems(sources: Sources): string[] {
  const graph = new Map([...sources].map(([path, text]) => [path, importsOf(path, text)]));
  const problems = [...graph].flatMap(([from, targets]) =>
    targets.flatMap((to) => {
      const problem = objection(from, to);
      return problem ? [`${from} imports ${to}, ${problem}`] : [];
    })
  );
  return [...problems, ...circles(graph).map((paths) => `circle: ${paths.join(" → ")}`)];
}

function importsOf(path: string, text: string): string[] {
  const code = text.replace(/\/\*\*[^]*?\*\//g, "");
  return Array.from(
    code.matchAll(/(?:\bfrom |\bimport[ (])"([^"]+)"/g),
    ([, target]) => target!.startsWith(".") ? posix.join(posix.dirname(path), target!) : target!,
  );
}

function objection(from: string, to: string): string | undefined {
  const [home, place] = [posix.dirname(from), posix.dirname(to)];
  if (home === place) return undefined;
  if (home === "src/cli") {
    return to === "mod.ts" || to.startsWith("node:") ? undefined : "which is no public API";
  }
  if (!to.startsWith("src/")) return "but only the command line may import from outside src/";
  if (posix.basename(to).startsWith("_")) return "which is private to its folder";
  if (home === "." || home === "src") return undefined;
  const [own, other] = [home, place].map((folder) => LAYERS.indexOf(posix.basename(folder)));
  return other! >= 0 && other! < own! ? undefined : "which is not in an earlier layer";
}

function circles(graph: ReadonlyMap<string, readonly string[]>): string[][] {
  const found: string[][] = [];
  const done = new Set<string>();
  function visit(path: string, trail: readonly string[]): void {
    if (trail.includes(path)) found.push([...trail.slice(trail.indexOf(path)), path]);
    else if (!done.has(path)) {
      for (const next of graph.get(path) ?? []) visit(next, [...trail, path]);
      done.add(path);
    }
  }
  for (const path of graph.keys()) visit(path, []);
  return found;
}

if (import.meta.main) {
  const problems = importProblems(readSources());
  for (const problem of problems) console.error(problem);
  Deno.exit(problems.length > 0 ? 1 : 0);
}
