import assert from "node:assert/strict";

/** Makes a test of each row in a section of a page. `checks` go by the row's first cell. */
export function testRows(
  section: string,
  checks: Record<string, () => unknown>,
  path = "docs/migrating.md",
): void {
  Deno.test(`every row about ${section} has a test`, async () => {
    const page = await Deno.readTextFile(new URL(`../../${path}`, import.meta.url));
    const text = page.split(/^## /m).find((part) => part.startsWith(`${section}\n`))!;
    const cells = Array.from(text.matchAll(/^\| (.*?) +\|/gm), ([, cell]) => cell!).slice(2);
    assert.deepEqual(cells.map((cell) => cell.replaceAll("`", "")), Object.keys(checks));
  });
  for (const [row, check] of Object.entries(checks)) {
    Deno.test(`${section}'s ${row} is as the manual says`, async () => void await check());
  }
}

/** Both libraries give the expected value. */
export function same(theirs: unknown, ours: unknown, expected: unknown): void {
  assert.deepEqual(theirs, expected);
  assert.deepEqual(ours, expected);
}
