// Each block of the manual is run in a folder with the files of its page, and gives what it shows.
import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import writeExcelFile from "write-excel-file/universal";
import { inScratch, outputOf, pathOf, spawn } from "../processes.ts";
import { blocksOf, fencesOf, filesOf, PAGES, read, withAssertions } from "./blocks.ts";

/** A page cannot show a byte-order mark, a CR, or how the last line ends. */
const asShown = (text) => text.replace(/[\ufeff\r]/g, "").trimEnd();

/** Runs a program with no more permissions than the manual asks for. */
const run = (code, files = []) =>
  inScratch(async (cwd) => {
    cpSync(pathOf("examples/statement.csv"), `${cwd}/examples/statement.csv`);
    for (const [name, text] of files) await Deno.writeTextFile(`${cwd}/${name}`, text);
    await Deno.writeTextFile(`${cwd}/block.ts`, withAssertions(code));
    const config = pathOf("tools/doc_examples.jsonc");
    return await spawn([Deno.execPath(), "run", "-RW", "--config", config, "block.ts"], { cwd });
  });

for (const page of PAGES) {
  for (const { language, code, printed, line } of fencesOf(page)) {
    if (language !== "ts") continue;
    Deno.test(`the program at ${page}:${line} gives what it shows`, async () => {
      const { code: status, stdout, stderr } = await run(code, filesOf(page));
      assert.equal(status, 0, stderr);
      assert.equal(asShown(stdout), asShown(printed));
    });
  }
}

Deno.test("a program fails if a comment shows another value than it gives", async () => {
  const statuses = await Promise.all([
    "[1, 2]; // [1, 2]",
    "[1, 2]; // [1, 3]",
    "Array.of(\n  1,\n);\n// [\n//   2,\n// ]",
    "1; // throws invalid_value",
  ].map(async (code) => (await run(code)).code));
  assert.deepEqual(statuses, [0, 1, 1, 1]);
});

Deno.test("no block is in a language that is not tried", () => {
  const languages = new Set(PAGES.flatMap(fencesOf).map(({ language }) => language));
  assert.deepEqual([...languages].sort(), ["csv", "json", "sh", "text", "ts"]);
});

Deno.test("the README shows the export as it is, and what its first command makes of it", async () => {
  assert.deepEqual(filesOf("README.md")[0], [
    "examples/statement.csv",
    read("examples/statement.csv"),
  ]);
  const { code, printed } = fencesOf("README.md").find(({ language }) => language === "sh");
  const command = `{ ${code.split("\n")[0]}\n} 2>&1`;
  assert.equal(await outputOf(["bash", "-ec", command], { cwd: pathOf("") }), printed);
});

Deno.test("the README's deno.json lets its first program find the library", () =>
  inScratch(async (cwd) => {
    const config = blocksOf("README.md", "json")[0].replace("/path/to/clone", pathOf(""));
    const { code, printed } = fencesOf("README.md")[0];
    await Deno.writeTextFile(`${cwd}/deno.json`, config);
    await Deno.writeTextFile(`${cwd}/main.ts`, code);
    const output = await outputOf([Deno.execPath(), "run", "--check", "main.ts"], { cwd });
    assert.equal(asShown(output), asShown(printed));
  }));

Deno.test("the command line installs on Deno, and its commands do what they show", () =>
  inScratch(async (cwd) => {
    const page = "docs/command-line.md";
    const [, install] = /`deno (install .*?)`/.exec(read(page).replaceAll("\n", " "));
    const root = `DENO_INSTALL_ROOT=${cwd}`;
    await outputOf(["env", root, Deno.execPath(), ...install.split(" ")], { cwd: pathOf("") });

    for (const name of ["orders.csv", "statement.csv"]) {
      cpSync(pathOf(`examples/${name}`), `${cwd}/${name}`);
    }
    await Deno.writeFile(`${cwd}/orders.csv.gz`, gzipSync(read("examples/orders.csv")));
    await Deno.writeTextFile(`${cwd}/events.json`, '[{ "id": 1, "kind": "start" }]');
    const path = `PATH=${cwd}/bin:${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`;
    for (const { language, code, printed } of fencesOf(page)) {
      if (language !== "sh") continue;
      const output = await outputOf(["env", path, "bash", "-ec", code], { cwd });
      if (printed) assert.equal(asShown(output), asShown(printed));
    }

    const written = (name) => Deno.readTextFile(`${cwd}/${name}`);
    assert.match(await written("events.csv"), /^\ufeff?id;kind\r\n1;start\r\n$/);
    assert.equal(
      await written("amounts.csv"),
      "Date;Amount\n25.03.2024;-1.200,50\n26.03.2024;310,00\n",
    );
    assert.match(await written("all.csv"), /Amount\r\n[^]*,-1200\.5\r\n/);
    assert.match(await written("orders.csv"), /\r\norder,day,part,postcode,mass,paid\r\n/);
  }));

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
  const anchorOf = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  const broken = PAGES.flatMap((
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
