// Files whose columns no usual delimiter parts: each is read right, or is told.
import assert from "node:assert/strict";
import { importCsv, parse } from "../../mod.ts";
import { issuesOf, lines, messagesOf, readBothWays } from "../support.ts";

const header = true;
const ROWS = [["SKU", "Name", "Price"], ["A1", "Mug, tall", "4,50"], ["A2", "Cup", "3,00"]];
const parted = (rows, sign) => rows.map((row) => `${row.join(sign)}\n`).join("");

Deno.test("a broken bar is found, also where cells have commas", async () => {
  for (const rows of [ROWS, ROWS.map((row) => row.slice(0, 2))]) {
    const text = parted(rows, "¦");
    assert.deepEqual([await readBothWays(text), issuesOf(text)], [rows, []]);
  }
});

Deno.test("a delimiter that no list has is told, with the option that reads the file", () => {
  const plain = ROWS.map((row) => row.map((cell) => cell.replace(",", ".")));
  const long = [ROWS[0], ...Array.from({ length: 200 }, (_, n) => [`A${n}`, "Cup", `${n},50`])];
  for (const sign of "§¬·•‖│；，þ\x1e\x02$*!@") {
    for (const rows of [plain, ROWS, long, [["Stock list"], ...long]]) {
      const text = parted(rows, sign);
      const advice = `pass delimiter: ${JSON.stringify(sign)}`;
      assert.ok(messagesOf(text, { header }).includes(advice), text.slice(0, 60));
      assert.deepEqual(issuesOf(parted(plain, sign), { delimiter: sign }), []);
    }
  }
});

Deno.test("two columns are enough for a sign that plain text seldom has", () => {
  for (const sign of "§\x02") {
    assert.deepEqual(issuesOf(parted([["part", "kind"], ["rod", "long"]], sign)), [
      "ambiguous 1:1",
    ]);
  }
});

Deno.test("a sign that belongs to the cells is no delimiter", () => {
  const lists = [
    `mail\n${lines(9, (n) => `user${n}@example.org`)}`,
    lines(9, (n) => `user${n}@example.org`),
    lines(9, (n) => `https://example.org/?a=${n}&b=2&c=3`),
    lines(9, (n) => `key${n}=value`),
    lines(9, (n) => `ab1${n}****cd2${n}`),
    `warmth\n${lines(9, (n) => `${n}°C`)}`,
    lines(9, (n) => `€${n}.50`),
    `stars\n${lines(9, () => "★★★")}`,
    lines(9, (n) => `C:\\data\\file${n}.txt`),
    `size (w×h),part\n${lines(9, (n) => `${n}×4,rod`)}`,
    `Sizes\npart,size\n${lines(9, (n) => `rod,${n}×4`)}`,
    `Sizes\npart,kind,size (w×h)\n${lines(9, (n) => `rod,long,${n}×4`)}`,
  ];
  for (const text of lists) {
    assert.doesNotMatch(issuesOf(text, { header }).join(), /ambiguous/, text);
  }
});

const WRAPPED = {
  commas: 'id,part,n\n"7,""Rod, long"",5"\n"8,Pin,6"\n',
  semicolons: 'id;part;n\n"7;Rod, long;5"\n"8;Pin;6"\n',
  "a tail of semicolons": 'id,part,n;;\n"7,""Rod, long"",5";;\n"8,Pin,6";;\n',
  "empty cells to fill the row": 'id,part,n\n"7,""Rod, long"",5",,\n"8,Pin,6",,\n',
};

for (const [name, text] of Object.entries(WRAPPED)) {
  Deno.test(`lines in quotes under a plain header are told, and repaired: ${name}`, async () => {
    assert.equal(issuesOf(text, { header })[0], "suspect_quote 1:1");
    assert.deepEqual(issuesOf(text, { header, repair: true }), ["repaired 1:1"]);
    assert.deepEqual(await readBothWays(text, { header, repair: true }), [
      { id: "7", part: "Rod, long", n: "5" },
      { id: "8", part: "Pin", n: "6" },
    ]);
    assert.deepEqual((await importCsv(text, { repair: true })).records[1], {
      id: 8,
      part: "Pin",
      n: 6,
    });
  });
}

Deno.test("lines in quotes are repaired whatever their share, and under a title", async () => {
  for (const wrapped of [1, 5, 7, 9, 10]) {
    const body = lines(10, (n) => n < wrapped ? `"${n},""a, b"",x"` : `${n},"a, b",x`);
    for (const title of ["", "Parts\n\n"]) {
      assert.deepEqual(
        await readBothWays(`${title}id,part,kind\n${body}`, { header, repair: true }),
        Array.from({ length: 10 }, (_, n) => ({ id: `${n}`, part: "a, b", kind: "x" })),
      );
    }
  }
});

Deno.test("a quoted first cell beside empty ones is a cell", () => {
  const tables = [
    'name,phone\n"Ash,Ann",\n"Elm,Bo",\n',
    'address,town,zip\n"12 Elm Road, Flat 4, Rear",,\n"3 Ash Lane, Flat 1, Top",,\n',
    'sum,note,ref\n"1,200,300",,\n"4,500,000",,\n',
    'id,part,n\n"7,Rod"\n"8,Pin"\n',
    'id,part,n\n"7,Rod,5",x,y\n"8,Pin,6",x,y\n',
    '"Ash, Ann"\n"Elm, Bo"\n',
    '"1,5"\n"2,5"\n',
    'tags\n"a,b"\n"c,d"\n',
  ];
  for (const text of tables) {
    assert.deepEqual(parse(text, { repair: true }), parse(text, { detect: false }));
    assert.doesNotMatch(issuesOf(text, { header }).join(), /suspect_quote/);
  }
});
