import { importCsv, labelRows, parse, parseTables, pipe, toArray } from "../../mod.ts";
import { assertScores } from "./made.ts";
import { makeReport } from "./made_reports.ts";

const FIXED = { delimiter: ",", quote: '"', trim: false };
const linesOf = (rows, test) => rows.flatMap((row, at) => test(row) ? [at + 1] : []);
const isFilled = ({ cells }) => cells.some((cell) => cell.trim());

Deno.test("the rows of made reports get the roles that they were made with", () =>
  assertScores(4500, async (random) => {
    const { rows, text } = makeReport(random);
    const found = await pipe(rows.map(({ cells }) => cells), labelRows(), toArray);
    const isRight = (row, at) =>
      !isFilled(row) || (found[at].role[0] === row.role && found[at].table === row.table);
    const rightAs = (role) =>
      rows.filter((row, at) => row.role === role && isRight(row, at)).length;
    const points = {
      files: rows.every(isRight),
      keepsData: rows.every((row, at) =>
        row.role !== "d" || !isFilled(row) || found[at].role === "data"
      ),
      notes: rightAs("n"),
      headers: rightAs("h"),
      records: rightAs("d"),
      totals: rightAs("t"),
    };
    return { file: text, points };
  }, { files: 1480, keepsData: 3950, notes: 4450, headers: 5900, records: 33600, totals: 1500 }));

Deno.test("a reader without table skips the title of a made report, and nothing else", () =>
  assertScores(2000, (random) => {
    const { rows, text } = makeReport(random);
    const skipped = [];
    const onIssue = ({ code, line }) => code === "title_skipped" && skipped.push(line);
    parse(text, { ...FIXED, header: true, onIssue });
    const start = rows.findIndex(({ role }) => role === "h" || role === "d");
    const points = {
      files: skipped.join() === linesOf(rows.slice(0, start), isFilled).join(),
      keepsTable: skipped.every((line) => line <= start),
    };
    return { file: text, points };
  }, { files: 1215, keepsTable: 1842 }));

Deno.test("the tables of made reports are told apart, and a loss or a kept total is told", () =>
  assertScores(1500, (random) => {
    const { rows, text } = makeReport(random);
    const issues = [];
    const read = parse(text, {
      ...FIXED,
      table: "all",
      header: "auto",
      onIssue: (issue) => issues.push(issue),
    });
    const tables = parseTables(text, { ...FIXED, strict: false });
    const doubts = issues.filter(({ code, severity }) =>
      severity === "warning" && /skipped|not_data/.test(code)
    );

    const titles = rows.filter(({ role }, at) =>
      role === "n" && rows.slice(at).some((row) => row.role === "h" && row.table === rows[at].table)
    );
    const hasRecords = read.length === linesOf(rows, (row) =>
      row.role === "d" && isFilled(row)).length;
    const points = {
      records: hasRecords,
      titles: tables.flatMap(({ title }) => title).length === titles.length,
      rightAndQuiet: hasRecords && doubts.length === 0,
      rightOrTold: hasRecords || doubts.length > 0,
    };
    return { file: text, points };
  }, { records: 575, titles: 900, rightAndQuiet: 440, rightOrTold: 845 }));

Deno.test("an upload of a made report takes the rows of its own table for data, and no others", () =>
  assertScores(1200, async (random) => {
    const { rows, text, names, kinds } = makeReport(random);
    const typeOf = (kind) =>
      kind === "date" ? "date" : /count|large|amount|reading/.test(kind) ? "number" : "string";
    const types = Object.fromEntries(names.map((name, at) => [name, typeOf(kinds[at])]));
    const result = await importCsv(text, { ...FIXED, types }).catch((error) => {
      if (error.code !== "missing_column") throw error;
    });
    if (!result) return { file: text, points: {} };
    const headerOf = (table) =>
      rows.find((row) => row.table === table && row.role === "h")?.cells.filter(Boolean).join();
    const own = linesOf(
      rows,
      (row) => row.role === "d" && isFilled(row) && headerOf(row.table) === names.join(),
    );
    const taken = [...result.lines, ...result.rejected.map(({ line }) => line)];
    const points = {
      keepsData: own.every((line) => taken.includes(line)),
      takesNoMore: taken.every((line) => own.includes(line)),
    };
    return { file: text, points };
  }, { keepsData: 805, takesNoMore: 223 }));
