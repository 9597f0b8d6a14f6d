// The fenced blocks of the manual, and the results that they show.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { pathOf } from "../processes.ts";

export const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(pathOf("docs")).filter((name) => name.endsWith(".md")).map((name) =>
    `docs/${name}`
  ),
];

export const read = (path) => Deno.readTextFileSync(pathOf(path));

/** The blocks of a page. One of `text` is what the block before it prints. */
export function fencesOf(page) {
  const whole = read(page);
  const fences = Array.from(whole.matchAll(/^```(.*)\n([^]*?)^```/gm), (match) => {
    const [, language, code] = match;
    const above = whole.slice(0, match.index);
    return { language, code, above, line: above.split("\n").length };
  });
  return fences.map((fence, at) => {
    const next = fences[at + 1];
    return { ...fence, printed: next?.language === "text" ? next.code : "" };
  });
}

/** The text of each block of one language. */
export function blocksOf(page, language) {
  return fencesOf(page).filter((fence) => fence.language === language).map(({ code }) => code);
}

/** The files that a page shows, as pairs. Each has the last name of a file above it. */
export function filesOf(page) {
  return fencesOf(page).filter(({ language }) => language === "csv").map(({ above, code }) => [
    above.match(/(?<=`)[\w/]+\.csv(?=`)/g).at(-1),
    code,
  ]);
}

/** A statement at the left margin, and the comment that follows it at once. */
const WITH_RESULT =
  /^(?![\s/)}\]])(.*(?:(?:\n[ )}\]].*)*?\n[)}\]].*)??);((?: \/\/.*)|(?:\n\/\/ [^@].*)+)$/gm;

/** The same program, in which each comment that shows a value or `throws code` is an assertion. */
export function withAssertions(code) {
  const checked = code.replace(WITH_RESULT, (_, statement, comment) => {
    const result = comment.replace(/^ ?\/\//gm, "").trim();
    const [, thrown] = /^throws (\w+)$/.exec(result) ?? [];
    if (thrown) return `await assert.rejects(async () => ${statement}, { code: "${thrown}" });`;
    return `assert.deepEqual(${statement}, ${result});`;
  });
  assert.doesNotMatch(checked, /;\s+\/\/ ([[{"'\d]|throws )/, "a result is shown, but not checked");
  return `import assert from "node:assert/strict";\n${checked}`;
}

/** The rows of each table under these headings, with the cells as the page spells them. */
export function tablesOf(page, ...headings) {
  const cellsOf = (line) => line.split(/(?<!\\)\|/).slice(1, -1).map((cell) => cell.trim());
  const tables = read(page).match(/^(?:\|.*\n)+/gm).map((text) =>
    text.trim().split("\n").map(cellsOf)
  );
  return tables.filter(([head]) => headings.every((name, at) => head[at] === name)).map((rows) =>
    rows.slice(2)
  );
}

/** What stands in backticks in a cell. */
export const spansOf = (cell) =>
  Array.from(cell.matchAll(/`(.+?)`/g), ([, span]) => span.replaceAll("\\|", "|"));

export const valueOf = (span) => new Function(`return (${span})`)();
