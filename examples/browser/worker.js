// Reads the file off the page's thread, keeps the result, and sends only what the page shows.
import { importCsv, stringify } from "../../mod.ts";

const SHOWN_ROWS = 50;
const SHOWN_COLUMNS = 100;
const SHOWN_NOTES = 50;
const MOST_ISSUES = 20_000;
const LONGEST_TEXT = 200;

let running;
let result;

function textOf(value) {
  const text = value instanceof Date
    ? value.toISOString().replace("T00:00:00.000Z", "")
    : `${value ?? ""}`;
  return text.slice(0, LONGEST_TEXT);
}

function summary({ records, columns: all, rejected, issues, dialect }) {
  const columns = all.slice(0, SHOWN_COLUMNS);
  const ofRejected = new Set(rejected.flatMap((row) => row.issues));
  const others = issues.filter((issue) => !ofRejected.has(issue));
  // A bad cell that was kept is still the text that its issue names.
  const problems = new Map(
    others.map(({ field, value, problem }) => [`${field}\n${value}`, problem]),
  );
  const cellsOf = (record) =>
    columns.map(({ name }) => ({
      text: textOf(record[name]),
      problem: typeof record[name] === "string"
        ? problems.get(`${name}\n${record[name]}`)
        : undefined,
    }));
  const rows = records.slice(0, SHOWN_ROWS).map(cellsOf);
  const marked = new Set(rows.flat().map(({ problem }) => problem));
  return {
    dialect,
    columns,
    counts: { records: records.length, rejected: rejected.length },
    rows,
    rejected: rejected.slice(0, SHOWN_ROWS).map(({ cells, issues }) =>
      cells.slice(0, SHOWN_COLUMNS).map((cell, at) => ({
        text: textOf(cell),
        // A fault of the whole row is shown in its first cell.
        problem: issues.filter(({ field }) => (field ?? all[0].name) === all[at]?.name).map((
          { problem },
        ) => problem).join(". "),
      }))
    ),
    notes: others.map(({ problem }) => problem).filter((problem) => !marked.has(problem)).slice(
      0,
      SHOWN_NOTES,
    ),
  };
}

/** A reading that is started again gives up what it was doing. */
async function read({ file, options }, send) {
  running?.abort();
  const { signal } = running = new AbortController();
  result = undefined;
  try {
    const onProgress = ({ fraction }) => send("progress", fraction);
    result = await importCsv(file, { ...options, maxIssues: MOST_ISSUES, signal, onProgress });
    send("result", summary(result));
  } catch (error) {
    if (!signal.aborted) send("failure", error.problem ?? error.message);
  }
}

/** Both are meant for a spreadsheet, so no cell of either can be a formula. */
const SAFELY = { escapeFormulas: true, trailingNewline: true };

function save({ kind }, send) {
  const names = result.columns.map(({ name }) => name);
  const text = kind === "records"
    ? stringify(result.records, { ...SAFELY, columns: names })
    : stringify([names, ...result.rejected.map(({ cells }) => cells)], {
      ...SAFELY,
      bom: true,
      delimiter: result.dialect.delimiter,
    });
  send("file", { kind, blob: new Blob([text], { type: "text/csv" }) });
}

self.onmessage = ({ data }) =>
  ({ read, save })[data.task](data, (kind, value) => postMessage({ turn: data.turn, kind, value }));
