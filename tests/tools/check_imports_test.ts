import assert from "node:assert/strict";
import { importProblems, readSources } from "../../tools/check_imports.ts";

const PLANTED = {
  "a private file of another folder": ["src/read/parse.ts", "../scan/_unescape.ts", /is private/],
  "a later layer": ["src/values/count.ts", "../cells/notes.ts", /not in an earlier layer/],
  "a circle": ["src/stage/flow.ts", "./relay.ts", /^circle: .*flow\.ts/],
  "a runtime's module in the library": ["src/read/parse.ts", "node:fs", /only the command line/],
  "an internal file in the command line": ["src/cli/main.ts", "../scan/block.ts", /no public API/],
};

for (const [name, [path, target, problem]] of Object.entries(PLANTED)) {
  Deno.test(`the import check refuses ${name}`, () => {
    const sources = new Map(readSources());
    sources.set(path, `import "${target}";\n${sources.get(path)}`);
    assert.deepEqual(importProblems(readSources()), []);
    assert.match(importProblems(sources).join("\n"), problem);
  });
}
