// Checks the imports of src/: privacy, the order of the wings, and circles.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** The wings of src/, and their folders. Each may import only from those before it. */
const WINGS: Readonly<Record<string, readonly string[]>> = {
  stream: ["helpers", "stages", "combinators", "adapters", "encodings", "codecs"],
  core: ["issues", "dialect", "cells", "tokens", "rows", "headers", "types", "writing"],
  guess: ["encoding", "values", "tables", "dialect", "records"],
  fast: ["values", "kernel", "rows", "columns"],
  read: [
    "chains",
    "rows",
    "columns",
    "splits",
    "codecs",
    "schemas",
    "returns",
    "importing",
    "forms",
    "editing",
    "joining",
    "appending",
  ],
  runtime: ["files", "commands"],
  cli: [],
};

/** The files at a wing's top come after its folders. */
const ORDER = Object.entries(WINGS).flatMap(([wing, folders]) =>
  [...folders.map((folder) => `${wing}/${folder}`), wing].map((path) => `src/${path}`)
);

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
  // Neither an example nor a line that is printed imports anything.
  const code = text.replace(/\/\*\*[^]*?\*\//g, "");
  return Array.from(
    code.matchAll(/(?:\bfrom |\bimport[ (])"([^"]+)"(?!;')/g),
    ([, target]) => target!.startsWith(".") ? posix.join(posix.dirname(path), target!) : target!,
  );
}

function objection(from: string, to: string): string | undefined {
  const [home, place] = [posix.dirname(from), posix.dirname(to)];
  if (home === place) return undefined;
  const isRuntime = /^src\/(?:runtime|cli)\b/.test(home);
  if (to.startsWith("node:")) {
    return isRuntime ? undefined : "but only src/runtime may use a runtime's API";
  }
  if (home === "src/runtime/commands") {
    // The commands word an issue's advice in their own way, and so need its facts.
    const isAllowed = to === "mod.ts" || to.startsWith("src/runtime/") ||
      place === "src/core/issues";
    return isAllowed ? undefined : "which is no public API";
  }
  if (!to.startsWith("src/")) return "which is outside src/";
  if (posix.basename(to).startsWith("_")) return "which is private to its folder";
  const [own, other] = [home === "." ? ORDER.length : ORDER.indexOf(home), ORDER.indexOf(place)];
  return other >= 0 && other < own ? undefined : "which is not in an earlier wing or folder";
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
