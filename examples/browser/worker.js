// Reads the file off the page's thread, and sends only what the page shows.
import { batch, inferSchema, pipe, progress, readCsv } from "../../dist/mod.js";

const SAMPLE_ROWS = 1000;
const SHOWN_ROWS = 20;
const SHOWN_COLUMNS = 200;
const SHOWN_ISSUES = 100;
const REPORT_MS = 100;

const send = (kind, value) => postMessage([kind, value]);

function sendTable(sample) {
  const schema = inferSchema(sample);
  const names = sample[0]?.headers.slice(0, SHOWN_COLUMNS) ?? [];
  send("table", {
    columns: names.map((name) => ({ name, type: schema[name].type ?? schema[name] })),
    rows: sample.slice(0, SHOWN_ROWS).map((row) =>
      row.slice(0, SHOWN_COLUMNS).map((cell) => cell.slice(0, 200))
    ),
  });
}

async function read(file) {
  const state = { name: file.name, fraction: 0, rows: 0, issues: 0, done: false };
  const sample = [];
  let due = 0;
  const batches = pipe(
    file.stream(),
    progress(({ fraction }) => state.fraction = fraction, { total: file.size }),
    readCsv({
      header: "auto",
      indexed: true,
      onDialect: (dialect) => send("dialect", dialect),
      onIssue: ({ message }) => ++state.issues <= SHOWN_ISSUES && send("issue", message),
    }),
    batch(),
  );
  for await (const rows of batches) {
    if (sample.length < SAMPLE_ROWS) {
      sample.push(...rows.slice(0, SAMPLE_ROWS - sample.length));
      sendTable(sample);
    }
    state.rows += rows.length;
    if (performance.now() < due) continue;
    due = performance.now() + REPORT_MS;
    send("progress", state);
  }
  send("progress", { ...state, fraction: 1, done: true });
}

self.onmessage = ({ data: file }) => read(file).catch((error) => send("failure", error.message));
