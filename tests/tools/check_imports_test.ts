import assert from "node:assert/strict";
import { importProblems, readSources } from "../../tools/check_imports.ts";

const PLANTED = {
  "a private file of another folder": ["src/core/parse.ts", "./cells/_x.ts", /is private/],
  "a guess in the core": ["src/core/parse.ts", "../guess/tables/title.ts", /not in an earlier/],
  "a later folder": ["src/stream/helpers/count.ts", "../stages/flow.ts", /not in an earlier/],
  "a circle": ["src/stream/stages/flow.ts", "./sources.ts", /^circle: .*flow\.ts/],
  "a runtime's module in the library": ["src/core/parse.ts", "node:fs", /only src\/runtime/],
  "an internal file in a command": [
    "src/runtime/commands/run.ts",
    "../../core/parse.ts",
    /no public/,
  ],
};

for (const [name, [path, target, problem]] of Object.entries(PLANTED)) {
  Deno.test(`the import check refuses ${name}`, () => {
    const sources = new Map(readSources());
    sources.set(path, `import "${target}";\n${sources.get(path)}`);
    assert.deepEqual(importProblems(readSources()), []);
    assert.match(importProblems(sources).join("\n"), problem);
  });
}
