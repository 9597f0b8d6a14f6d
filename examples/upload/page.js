// An upload from start to end, with no framework. `deno task page` serves it under /upload/.
// Try it with contacts.csv.
import { CsvError, importCsv, previewCsv, writeRejected } from "../../mod.ts";
import { contact, LABELS } from "./contact.ts";

const OPTIONS = { schema: contact, unique: ["email"], escapeFormulas: true, maxBytes: 5e6 };
const SHOWN_PROBLEMS = 20;

const byId = (id) => document.getElementById(id);
/** The file whose columns are shown. */
let file;

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/** The choice of one field's column, with the first cells of that column below it. */
function chooser(field, { header, rows, headings }, position) {
  const first = header.length > 0 ? header : rows[0];
  const columns = first.map((_, at) => new Option(header[at] || `Column ${at + 1}`, at));
  const select = element("select", new Option("Not in this file", ""), ...columns);
  select.name = field;
  select.required = !contact.shape[field].safeParse(undefined).success;
  select.value = position ?? "";
  if (headings[field] === null && position !== undefined) columns[position].append(" (suggested)");
  const cells = element("small");
  select.onchange = () => {
    const texts = rows.map((row) => row[select.value]).filter(Boolean);
    cells.textContent = texts.slice(0, 3).join(", ") || "No values";
  };
  select.onchange();
  return element("label", LABELS[field] + (select.required ? "" : " (optional)"), select, cells);
}

/** Gives each field that was not found its best suggestion. No column is given twice. */
function proposal({ headings, suggestions }) {
  const positions = { ...headings };
  for (const [field, ranked] of Object.entries(suggestions)) {
    positions[field] = ranked.find((at) => !Object.values(positions).includes(at));
  }
  return positions;
}

async function showColumns(chosen) {
  byId("columns").hidden = true;
  if (!chosen) return;
  const preview = await previewCsv(chosen, OPTIONS);
  if (preview.header.length + preview.rows.length === 0) return fail("The file is empty.");
  const positions = Object.entries(proposal(preview));
  byId("fields").replaceChildren(...positions.map(([field, at]) => chooser(field, preview, at)));
  byId("columns").hidden = false;
  file = chosen;
}

async function importContacts() {
  const choices = [...new FormData(byId("columns"))];
  const taken = choices.map(([, at]) => at).filter(Boolean);
  if (new Set(taken).size < taken.length) return fail("Choose each column only once.");
  const headings = Object.fromEntries(
    choices.map(([field, at]) => [field, at ? Number(at) : null]),
  );
  const result = await importCsv(file, { ...OPTIONS, headings });
  // This is where a real page would send `result.records` to its server.
  showResult(result);
}

function showResult(result) {
  const { records, rejected, issues } = result;
  const problems = issues.filter(({ severity }) => severity !== "info").map(({ problem }) =>
    problem
  );
  const more = problems.splice(SHOWN_PROBLEMS).length;
  if (more > 0) problems.push(`And ${more} more`);
  byId("counts").textContent = `3. Result: ${records.length} imported, ${rejected.length} rejected`;
  byId("problems").replaceChildren(...problems.map((problem) => element("li", problem)));

  const link = byId("download");
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([writeRejected(result)], { type: "text/csv" }));
  link.download = `${file.name.replace(/(\.rejected)?\.\w+$/, "")}.rejected.csv`;
  byId("mend").hidden = rejected.length === 0;
  byId("result").hidden = false;
  byId("counts").focus();
}

function fail(problem) {
  byId("failure").textContent = problem;
}

/** Runs a step, and shows why if the file is useless as a whole. */
async function run(step) {
  byId("result").hidden = true;
  fail("");
  try {
    await step();
  } catch (error) {
    fail(
      error instanceof CsvError ? error.problem : "The file could not be read. Choose it again.",
    );
  }
}

byId("file").onchange = ({ target }) => run(() => showColumns(target.files[0]));
// A file that has been mended under the same name is a new choice too.
byId("file").onclick = ({ target }) => target.value = "";
byId("columns").onsubmit = (event) => {
  event.preventDefault();
  run(importContacts);
};
