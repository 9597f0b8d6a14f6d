// Reads the file off the page's thread, and sends only what the page shows.
import * as csv from "../../dist/mod.js";

const SAMPLE_ROWS = 1000;
/** The rows in which tables are looked for. */
const LABELLED_ROWS = 20_000;
const SHOWN_ROWS = 20;
const SHOWN_ROLES = 200;
const SHOWN_COLUMNS = 200;
const SHOWN_ISSUES = 100;
const REPORT_MS = 100;

const send = (kind, value) => postMessage([kind, value]);
const shortened = (row) => row.slice(0, SHOWN_COLUMNS).map((cell) => cell.slice(0, 200));

async function sendRoles(file, { delimiter, encoding }) {
  const onDialect = (dialect) => send("dialect", dialect);
  const all = await csv.pipe(
    file.stream(),
    csv.readCsv({ delimiter, encoding, skipEmptyLines: false, onDialect }),
    csv.labelRows(),
    csv.take(LABELLED_ROWS),
    csv.toArray,
  );
  const rows = all.slice(0, SHOWN_ROLES).map((row) => ({ ...row, cells: shortened(row.cells) }));
  send("roles", { rows, tables: (all.at(-1)?.table ?? 0) + 1 });
}

function sendTable(names, sample) {
  // Of several tables, the first one is shown.
  const rows = sample.filter(({ headers }) => !headers || headers[0] === names[0]);
  const schema = csv.inferSchema(rows, { header: names.length > 0 });
  const keys = [...new Set([...names, ...Object.keys(schema)])].slice(0, SHOWN_COLUMNS);
  send("table", {
    columns: keys.map((key) => ({
      name: names.length > 0 ? key : `${Number(key) + 1}`,
      type: schema[key]?.type ?? schema[key] ?? "string",
    })),
    rows: rows.slice(0, SHOWN_ROWS).map(shortened),
  });
}

async function read(file, options) {
  await sendRoles(file, options);
  const state = { name: file.name, fraction: 0, rows: 0, issues: 0, done: false };
  const sample = [];
  let names;
  let due = 0;
  const batches = csv.pipe(
    file.stream(),
    csv.progress(({ fraction }) => state.fraction = fraction, { total: file.size }),
    csv.readCsv({
      ...options,
      ...options.header && { indexed: true, onHeader: (found) => names ??= found },
      onIssue: ({ message }) => ++state.issues <= SHOWN_ISSUES && send("issue", message),
    }),
    csv.batch(),
  );
  for await (const rows of batches) {
    if (sample.length < SAMPLE_ROWS) {
      sample.push(...rows.slice(0, SAMPLE_ROWS - sample.length));
      sendTable(names ?? [], sample);
    }
    state.rows += rows.length;
    if (performance.now() < due) continue;
    due = performance.now() + REPORT_MS;
    send("progress", state);
  }
  if (sample.length === 0) sendTable(names ?? [], []);
  send("progress", { ...state, fraction: 1, done: true });
}

/** The chosen rows as plain UTF-8 CSV. They are read as arrays, so names and cells stay as they are. */
async function clean(file, { header, ...options }) {
  const bytes = csv.pipe(
    file.stream(),
    csv.readCsv({ ...options, skipRows: header ? "auto" : 0 }),
    csv.writeCsv({ trailingNewline: true }),
  );
  const blob = new Blob(await csv.toArray(bytes), { type: "text/csv" });
  send("cleaned", { blob, name: `${file.name.replace(/\.\w+$/, "")}.clean.csv` });
}

self.onmessage = ({ data: { task, file, options } }) =>
  ({ read, clean })[task](file, options).catch((error) => send("failure", error.message));
