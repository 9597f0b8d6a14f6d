// How files must be found and written, on every runtime that has `node:fs`.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { relative } from "node:path";
import process from "node:process";

export function pathChecks({ concatCsv, editCsv, pipe, toText }, { appendTo, openFile, saveTo }) {
  return {
    async "a file is edited in place, and joined files are appended to it"() {
      const folder = fs.mkdtempSync(`${tmpdir()}/kept-`);
      const path = `${folder}/x.csv`;
      try {
        fs.writeFileSync(path, "Ort;n\nK\xf6ln;1,50", "latin1");
        await pipe(await openFile(path), editCsv(() => ({ n: 2 })), saveTo(path));
        await pipe(concatCsv(["n,Ort\n3.5,Fürth"], { types: "auto" }), appendTo(path));
        await assert.rejects(pipe([{ n: 1 }, { m: 2 }], appendTo(path)), {
          code: "missing_column",
        });
        assert.equal(fs.readFileSync(path, "latin1"), "Ort;n\nK\xf6ln;2,00\nF\xfcrth;3,50\n");
        assert.deepEqual(fs.readdirSync(folder), ["x.csv"]);
      } finally {
        fs.rmSync(folder, { recursive: true });
      }
    },
    async "a path through a link and back opens what readFile does"() {
      const folder = fs.mkdtempSync(`${tmpdir()}/paths-`);
      try {
        fs.mkdirSync(`${folder}/far/inner`, { recursive: true });
        fs.symlinkSync(`${folder}/far/inner`, `${folder}/link`);
        fs.writeFileSync(`${folder}/x.csv`, "near");
        fs.writeFileSync(`${folder}/far/x.csv`, "far away");
        for (const start of [folder, relative(process.cwd(), folder)]) {
          const path = `${start}/link/../x.csv`;
          assert.equal(await toText(await openFile(path)), fs.readFileSync(path, "utf8"));
        }
      } finally {
        fs.rmSync(folder, { recursive: true });
      }
    },
    async "a file that states another size than it has is read to its end"() {
      for (
        const path of ["/sys/devices/system/cpu/online", "/proc/version"].filter(fs.existsSync)
      ) {
        const file = await openFile(path);
        const text = fs.readFileSync(path, "utf8");
        assert.deepEqual([await toText(file), await toText(file)], [text, text]);
        assert.ok(file.size <= text.length);
      }
    },
  };
}
