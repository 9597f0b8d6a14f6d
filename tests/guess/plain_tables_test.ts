// A plain table is read as one, and every reader finds the same table.
import assert from "node:assert/strict";
import { importCsv, parse, previewCsv, sniff } from "../../mod.ts";
import { featuresOf, spaced } from "../../src/guess/tables/_model.ts";
import { Line } from "../../src/guess/tables/line.ts";
import { WEIGHTS } from "../../src/guess/tables/_weights.ts";
import { makePage } from "../../tools/roles/made_pages.js";
import { makeTable } from "../../tools/roles/made_tables.js";
import { issuesOf, lines } from "../support.ts";
import { assertScores, dice } from "./made.ts";

const namesIn = ({ columns }) => columns.map(({ name }) => name);
const loud = ({ issues }) =>
  issues.filter(({ severity }) => severity !== "info").map(({ code, line }) => `${code} ${line}`);
const field = (cell) => /[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
const textOf = (rows) => rows.map((cells) => `${cells.map(field).join()}\n`).join("");

const PLAIN = {
  "days with the names of their months": "Day\n3 May 2023\n4 May 2023\n",
  "numbers under a number sign": "#\n7\n8\n",
  "an invoice that is still open": "Invoice,Paid\n#71,9.50\n#72,4.00\n#73,\n",
  "links of which half are unchecked": `link,code\n${
    lines(600, (n) => `https://example.org/${n},${n < 300 ? 200 : ""}`)
  }`,
  "a title with Total, whose id is the sum": "no,film\n1,Rivers\n2,Go\n3,Total Eclipse\n",
  "a film called Total, whose id is the sum": "no,film\n1,Rivers\n2,Go\n3,Total\n",
  "a last name with a colon": "Film,Year\nRivers,1988\nGo,1999\nNight: The Return,\n",
  "a last name that is a sentence": "Job,Days\nSweep,1\nMow,2\nAsk the bank about the rate.,\n",
  "a first record of words": `part,size,cost\ncap,L,ask\n${lines(9, (n) => `boot,4${n},9.5`)}`,
  "a first record that has missed every test": `Pupil,a,b,c\nAsh,ill,late,away\n${
    lines(9, (n) => `Elm,${n},5,7`)
  }`,
  "a record of words among numbers": "a,b,c\n1,2,3\n4,5,6\nlow,high,none\n7,8,9\n1,2,3\n",
  "a blank line above a gap": "name,town,sum\nAsh,Ulm,40\n\nElm,Bern,\nOak,Graz,18\nYew,Gent,6\n",
  "a word Total above a marked one": "Step\nSweep\nTotal\n* optional\n",
  "remarks that start as notes do": "Remark,Tag\n- bring a pen,a\nNote: late,b\nFine,c\n,d\n",
};

for (const [name, text] of Object.entries(PLAIN)) {
  Deno.test(`a table with ${name} keeps its names and every record`, async () => {
    const [names, ...rows] = text.split("\n").filter(Boolean);
    const result = await importCsv(text);
    assert.deepEqual([namesIn(result).join(), result.records.length], [names, rows.length]);
    assert.equal(parse(text, { header: "auto", table: 0 }).length, rows.length);
  });
}

Deno.test("a last record that starts as a note does is kept, and told", async () => {
  const result = await importCsv("part,qty\nbolt,4\nnut,7\nSource: the depot,\n");
  assert.deepEqual([result.records.length, loud(result)], [3, ["not_data 4"]]);
});

Deno.test("a last row that an open quote has made one cell is rejected", async () => {
  const table = `name,qty,town\n${lines(9, (n) => `Ash,${n},Ulm`)}`;
  for (const last of ['"All that was left in the old depot,4,Ulm', '"Elm,4,"Ulm, Mitte"']) {
    const { rejected, skipped } = await importCsv(`${table}${last}\n`);
    assert.deepEqual([rejected.map(({ line }) => line), skipped.length], [[11], 1]);
  }
});

Deno.test("a first row that may be names or a record is kept as a record, with a warning", async () => {
  const text = "Ash,1,2,3\nElm,5,4,3\nOak,2,4,5\n";
  const result = await importCsv(text);
  assert.deepEqual([result.records.length, loud(result)], [3, ["suspect_header 1"]]);
  for (const skipRows of ["auto", 0]) {
    assert.equal(parse(text, { header: "auto", skipRows }).length, 3);
    assert.deepEqual(issuesOf(text, { header: "auto", skipRows }), ["suspect_header 1:1"]);
  }
  assert.deepEqual(loud(await importCsv(text, { header: false })), []);
});

Deno.test("records without a header raise no issue", async () => {
  for (
    const text of ["2024-03-01,tea,4.50\n2024-03-02,bun,1.20\n", "Ash,4.5\nElm,7.25\nOak,1.5\n"]
  ) {
    assert.deepEqual((await importCsv(text)).issues, []);
  }
});

Deno.test("a second row of words that are no units is joined to the names only with a warning", async () => {
  const records = lines(9, (n) => `2024-03-1${n},1.5,2.5,${n}`);
  const joined = await importCsv(`Field,Open,Close,Count\nSource,north,north,north\n${records}`);
  assert.deepEqual([namesIn(joined)[1], loud(joined)], ["Open north", ["suspect_header 1"]]);
});

Deno.test("without a listener, a record is not taken for the header", () => {
  assert.deepEqual(parse("name,town\n\nAsh,Ulm,\nElm,Bern,\n", { header: true }), [
    { name: "Ash", town: "Ulm" },
    { name: "Elm", town: "Bern" },
  ]);
  assert.throws(() => parse("name\nAsh, Jo\nElm, Al\n", { header: true }), {
    code: "too_many_fields",
    line: 2,
  });
});

Deno.test("units under the caller's names are skipped, and change no name", async () => {
  const text = `At;Load\n;[kN]\n${lines(3, (n) => `2024-03-0${n + 1};1${n}.5`)}`;
  const { header, records, rejected } = await importCsv(text, {
    types: { At: "date", Load: "number" },
  });
  assert.deepEqual([header, records.length, rejected], [["At", "Load"], 3, []]);
});

Deno.test("the weights were fitted to the features as they are now", () => {
  const [, lone] = featuresOf(
    spaced([["a", "b"], ["c"], ["d", "e"]].map((cells) => new Line(cells))),
  );
  const namesOf = (groups) =>
    Object.entries(groups).map(([group, own]) => [group, Object.keys(own)]);
  assert.deepEqual(namesOf(WEIGHTS.features), namesOf(lone));
});

/** Seeds that the model was not fitted to. */
const unseen = (random) => dice(1e6 + random.below(1e6));

Deno.test("made plain tables keep their names and records, or a warning is given", () =>
  assertScores(1500, async (random) => {
    const { names, records } = makeTable(unseen(random));
    const rows = records.filter((cells) => cells.some(Boolean));
    const text = textOf([names, ...rows]);
    const result = await importCsv(text, { delimiter: "," });
    const isRight = result.records.length === rows.length;
    const isTold = loud(result).some((issue) => /skipped|header/.test(issue));
    return { file: text, points: { right: isRight, rightOrTold: isRight || isTold } };
  }, { right: 1485, rightOrTold: 1490 }));

Deno.test("parse, sniff, previewCsv and importCsv agree on where the table starts", async () => {
  for (let seed = 0; seed < 400; seed++) {
    const random = unseen(dice(seed));
    const page = makePage(random, makeTable(random), () => makeTable(random));
    const text = textOf(page.slice(0, 60).map(({ cells }) => cells));
    const options = { delimiter: ",", quote: '"', trim: false };
    const { skipRows, header } = sniff(text, options);
    const { dialect, header: names, lines: [line] } = await importCsv(text, options);
    if (line === undefined) continue;
    assert.deepEqual([dialect.skipRows, names.length > 0], [skipRows, header], text);
    assert.deepEqual((await previewCsv(text, options)).header, names, text);
    const read = (more) => parse(text, { ...options, strict: false, ...more });
    const [found, told] = [{ header: "auto" }, { header: header || [], skipRows }].map(read);
    assert.deepEqual([found.length, found[0].column_1], [told.length, told[0].column_1], text);
  }
});
