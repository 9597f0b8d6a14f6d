// An issue's sentences are made from its facts, so no text of a file or a caller can disturb them.
import assert from "node:assert/strict";
import { CsvError, importCsv, parse } from "../../mod.ts";
import { denoRun, spawn } from "../processes.ts";

const sentencesOf = ({ message, problem, hint }) => ({ message, problem, hint });

Deno.test("a caller's error stays whole, semicolon and all", async () => {
  const code = () => {
    throw new Error("unknown; use A or B");
  };
  const [{ problem, hint }] = (await importCsv("code\nx\n", { types: { code } })).issues;
  assert.match(problem, /^Line 2: .*unknown; use A or B$/);
  assert.doesNotMatch(hint, /use A or B/);
});

Deno.test("a cell that reads like advice is not taken for any", async () => {
  const { issues } = await importCsv('n,m\n"x; pass quote: null",1\n', { types: { n: "number" } });
  assert.equal(issues[0].problem, 'Line 2: "x; pass quote: null" in n is not a number');
  assert.doesNotMatch(issues[0].hint, /quote/);
});

Deno.test("one fault is told with the outcome that it had", async () => {
  const text = 'name,qty\nbolt,1\nnut,"2\n';
  const hint = "pass quote: null if quotes are plain text";
  const cause = "the quote opened here is never closed";
  assert.deepEqual(sentencesOf((await importCsv(text)).issues[0]), {
    message: `line 3, column 5: ${cause}, so its field ends with the line; ${hint}`,
    problem: `Line 3: ${cause}, so its field ends with the line`,
    hint,
  });
  assert.deepEqual(sentencesOf((await importCsv(text, { types: { qty: "number" } })).issues[0]), {
    message: `line 3, column 5: ${cause}, so its row is rejected; ${hint}`,
    problem: `Line 3: ${cause}`,
    hint,
  });
});

Deno.test("a rejected row is not said to be read as null", async () => {
  const { rejected } = await importCsv("name,day\na,01/02/2024\n", { types: { day: "date" } });
  assert.deepEqual(rejected[0].issues.map(({ code }) => code), ["ambiguous"]);
  assert.doesNotMatch(rejected[0].issues[0].message, /null/);
});

Deno.test("a row that an open quote has made short is not blamed on its delimiter", async () => {
  const { issues } = await importCsv('name,qty\nbolt,1\n"pipe,2\nnut,3\n');
  assert.match(issues.find(({ code }) => code === "too_few_fields").hint, /^check its quotes/);
});

Deno.test("an issue that is thrown as an error keeps its sentences", () => {
  let heard;
  function onIssue(issue) {
    heard = issue;
    throw new CsvError(issue);
  }
  assert.throws(() => parse("a,b\n1\n", { header: true, onIssue }), (error) => {
    assert.deepEqual(sentencesOf(error), sentencesOf(heard));
    return true;
  });
});

Deno.test("the command line gives advice as flags, and leaves a cell's words alone", async () => {
  const input = 'pass quote: null,pass quote: null\n1,"2\n3,4\n';
  const { stdout, stderr } = await spawn(denoRun("src/cli/main.ts", "check"), { input });
  assert.match(stdout + stderr, /the name "pass quote: null" is repeated/);
  assert.match(stdout + stderr, /; pass --quote none if quotes are plain text/);
});
