// How `openFile` must find a file, on every runtime that has `node:fs`.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { relative } from "node:path";
import process from "node:process";

export function pathChecks({ toText }, { openFile }) {
  return {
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
