// Fits the weights of the model that tells titles, headers, records and notes apart, and writes them
// to src/guess/tables/_weights.ts. With --check, it scores the library on files that were held back.
// Usage: deno task fit [--check] REPORTS EXPORTS_KEY EXPORTS   (docs/scores.md describes the files)
import { readFileSync, writeFileSync } from "node:fs";
import { importCsv, labelRows, pipe, toArray } from "../mod.ts";
import { featuresOf, spaced } from "../src/guess/tables/_model.ts";
import { Line } from "../src/guess/tables/line.ts";
import { STATES } from "../src/guess/tables/_model.ts";
import { WEIGHTS } from "../src/guess/tables/_weights.ts";
import { times } from "../src/stream/helpers/basics.ts";
import { exports, pages, reports, varied } from "./roles/examples.js";
import { fit } from "./roles/regression.js";

const FOLDS = 5;
const PAGES = 12_000;
const ROLES = {
  title: "t",
  caption: "t",
  names: "h",
  units: "h",
  first: "d",
  data: "d",
  footer: "n",
  note: "n",
};

const [reportsFolder, key, exportsFolder] = Deno.args.filter((arg) => arg !== "--check");
const sheets = reports(reportsFolder);
const samples = exports(key, exportsFolder);

function prepared({ group, rows }) {
  const filled = spaced(rows.map(({ cells }) => new Line(cells)));
  const limit = (state, at) => (rows[filled[at].at].role ?? ROLES[state]) === ROLES[state];
  return { group, features: featuresOf(filled), limit };
}

/** Real files are few, and so count several times each. */
const repeated = (count, list) => times(count, () => list).flat();
const examples = [
  ...repeated(13, sheets.map(prepared)),
  ...repeated(4, sheets).map(varied).map(prepared),
  ...repeated(7, samples.map(prepared)),
  ...pages(PAGES, samples).map(prepared),
].filter(({ features }) => features.length > 0);

async function hasRightRoles({ rows, labels }) {
  const found = await pipe(rows.map(({ cells }) => cells), labelRows(), toArray);
  return found.every(({ role }, at) => !labels[at] || labels[at] === role.replace("total", "data"));
}

async function hasRightTable({ file, names, records }) {
  const result = await importCsv(readFileSync(file));
  const found = result.columns.map(({ name }) => name.trim());
  const isNamed = (name, at) => (name || `column_${at + 1}`) === found[at];
  return result.records.length === records && (names ?? [""]).every(isNamed);
}

async function check() {
  const sets = { reports: [sheets, hasRightRoles], exports: [samples, hasRightTable] };
  const missed = { reports: [], exports: [] };
  for (let fold = 0; fold < FOLDS; fold++) {
    Object.assign(WEIGHTS, fit(examples.filter(({ group }) => group % FOLDS !== fold)));
    for (const [set, [files, isRight]] of Object.entries(sets)) {
      for (const file of files.filter(({ group }) => group % FOLDS === fold)) {
        if (!await isRight(file)) missed[set].push(file.name);
      }
    }
  }
  for (const [set, [{ length }]] of Object.entries(sets)) {
    console.log(
      `${set}: ${length - missed[set].length} of ${length} right, but ${missed[set].join(" ")}`,
    );
  }
}

function source({ features, moves }) {
  const cell = (text) => `${text},`.padStart(7);
  const row = ([name, weights]) =>
    `      ${`${name}:`.padEnd(18)}[${
      weights.map((weight) => cell(weight.toFixed(1))).join("").slice(0, -1)
    }],`;
  const group = ([name, rows]) => [`    ${name}: {`, ...Object.entries(rows).map(row), "    },"];
  const move = ([from, to]) =>
    `    ${from}: { ${Object.entries(to).map((pair) => pair.join(": ")).join(", ")} },`;
  return [
    "// `deno task fit` writes this file. docs/architecture.md says how.",
    'import type { Weights } from "./_model.ts";',
    "",
    "// deno-fmt-ignore",
    "export const WEIGHTS: Weights = {",
    "  features: {",
    `    //${" ".repeat(18)}${
      STATES.map((state) => state.padStart(state === "caption" ? 8 : 7)).join("")
    }`,
    ...Object.entries(features).flatMap(group),
    "  },",
    "  moves: {",
    ...Object.entries(moves).map(move),
    "  },",
    "};",
    "",
  ].join("\n");
}

if (Deno.args.includes("--check")) await check();
else {writeFileSync(
    new URL("../src/guess/tables/_weights.ts", import.meta.url),
    source(fit(examples)),
  );}
