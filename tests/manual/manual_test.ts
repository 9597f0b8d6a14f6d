// What `deno task test:docs` cannot run: shell commands, printed output and links.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import writeExcelFile from "write-excel-file/universal";
import { editCsv, pipe, toText } from "../../mod.ts";
import { blocksOf } from "./blocks.ts";
import { denoRun, inScratch, outputOf, pathOf } from "../processes.ts";

const read = (path) => Deno.readTextFileSync(pathOf(path));

/** What a block of the manual prints. By default it is run as plain JavaScript. */
const outputOfBlock = (code, permissions, cwd = pathOf(""), ending = "mjs") =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/block.${ending}`, code);
    const config = pathOf("tools/doc_examples.jsonc");
    const command = [
      Deno.execPath(),
      "run",
      permissions,
      "--config",
      config,
      `${folder}/block.${ending}`,
    ];
    return await outputOf(command, { cwd });
  });

Deno.test("the README's example prints the records that it shows, from the file that it shows", async () => {
  assert.deepEqual(blocksOf("README.md", "csv"), [read("examples/statement.csv")]);
  const printed = await outputOfBlock(blocksOf("README.md", "ts")[0], "-R");
  assert.deepEqual([printed], blocksOf("README.md", "jsonl"));
});

Deno.test("the commands in the manual run", () =>
  inScratch(async (cwd) => {
    for (const name of ["orders.csv", "statement.csv"]) {
      cpSync(pathOf(`examples/${name}`), `${cwd}/${name}`);
    }
    await Deno.writeFile(`${cwd}/orders.csv.gz`, gzipSync(read("examples/orders.csv")));
    await Deno.writeTextFile(`${cwd}/events.json`, '[{ "id": 1, "kind": "start" }]');
    const script = `program=("$@"); rowflow() { "\${program[@]}" "$@"; }
      ${blocksOf("docs/command-line.md", "sh").join("")}`;
    await outputOf(["bash", "-ec", script, "bash", ...denoRun("src/cli/main.ts")], { cwd });

    const written = (name) => Deno.readTextFile(`${cwd}/${name}`);
    assert.match(await written("events.csv"), /^\ufeff?id;kind\r\n1;start\r\n$/);
    assert.equal(
      await written("amounts.csv"),
      "Date;Amount\n25.03.2024;-1.200,50\n26.03.2024;310,00\n",
    );
    assert.match(await written("all.csv"), /Amount\r\n[^]*,-1200\.5\r\n/);
    assert.match(await written("orders.csv"), /\r\norder,day,part,postcode,mass,paid\r\n/);
  }));

Deno.test("each step of the tutorial prints what it shows", async () => {
  const page = "docs/tutorial.md";
  assert.deepEqual(blocksOf(page, "csv"), [read("examples/upload.csv")]);
  const printed = await Promise.all(
    blocksOf(page, "ts").map((code) => outputOfBlock(code, "-RWE")),
  );
  assert.deepEqual(printed.map((text) => text.replace(/[\ufeff\r]/g, "")), blocksOf(page, "text"));
});

Deno.test("the recipes for files that people keep are short, and print what they show", async () => {
  const recipes = blocksOf("docs/editing.md", "ts");
  const printed = await Promise.all(
    recipes.map((code) => outputOfBlock(code, "-RW", pathOf(""), "ts")),
  );
  assert.deepEqual(
    printed.map((text) => text.replaceAll("\r", "")),
    blocksOf("docs/editing.md", "text"),
  );
  for (const code of recipes) assert.ok(code.split("\n").length <= 20, code);
});

Deno.test("each spelling in the manual is what an edit gives", async () => {
  const rows = [...read("docs/editing.md").matchAll(/^\| `(.+?)` +\| `(.+?)` +\| `(.+?)` +\|$/gm)];
  assert.equal(rows.length, 6);
  for (const [, cell, code, want] of rows) {
    const value = new Function(`return ${code}`)();
    assert.equal(
      await pipe(`k,v\nx,${cell}`, editCsv(() => ({ v: value })), toText),
      `k,v\nx,${want}`,
    );
  }
});

Deno.test("the recipe for worker threads counts every row", () =>
  inScratch(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/orders.csv`, `part,qty\n${"bolt,4\n".repeat(50_000)}`);
    assert.equal(
      await outputOfBlock(blocksOf("docs/big-files.md", "js ignore")[0], "-A", cwd),
      "50000\n",
    );
  }));

Deno.test("the recipes for a file to send back and for one value from two columns print what they show", async () => {
  const blocks = blocksOf("docs/uploads.md", "ts").filter((code) => code.includes("console.log("));
  const outputs = await Promise.all(blocks.map((code) => outputOfBlock(code, "-RE")));
  assert.deepEqual(outputs, blocksOf("docs/uploads.md", "text"));
});

Deno.test("the recipe for a workbook checks its rows, and names those of the sheet", () =>
  inScratch(async (folder) => {
    const day = { value: new Date("2024-03-25"), format: "dd.mm.yyyy" };
    const rows = [
      [],
      ["Prices"],
      [],
      ["SKU", "Price", "Due"],
      ["007", 1.234, day],
      ["B2", "free", day],
      [],
      ["007", 2, day],
    ];
    const workbook = await writeExcelFile(rows).toBlob();
    const code = blocksOf("docs/uploads.md", "ts").at(-1).replace(
      "@rowflow/csv",
      import.meta.resolve("../../mod.ts"),
    );
    await Deno.writeTextFile(`${folder}/recipe.ts`, code);
    const { importWorkbook } = await import(`${pathToFileURL(folder)}/recipe.ts`);
    const { records, rejected } = await importWorkbook(workbook);
    assert.deepEqual(records, [{ sku: "007", price: 1.234, due: day.value }]);
    assert.deepEqual(rejected.map(({ issues }) => issues[0].problem), [
      'Line 6: "free" in Price is not a number',
      'Line 8: "007" in SKU is already on line 5',
    ]);
  }));

Deno.test("every link in the manual leads to a file, and to a heading in it", () => {
  const pages = readdirSync(pathOf("docs")).filter((name) => name.endsWith(".md"));
  const anchorOf = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  const broken = ["README.md", "CHANGELOG.md", ...pages.map((name) => `docs/${name}`)].flatMap((
    page,
  ) =>
    Array.from(read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g))
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        if (!existsSync(pathOf(target))) return true;
        return anchor && !read(target).match(/(?<=^#+ ).*/gm).map(anchorOf).includes(anchor);
      })
      .map(([link]) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});
