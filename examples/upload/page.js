// An upload from start to end, with no framework. `deno task page` serves it under /upload/.
// Try it with contacts.csv.
import { CsvError, importCsv, previewCsv } from "../../mod.ts";
import { contact, LABELS } from "./contact.ts";
import { byId, element } from "./elements.js";
import { showResult } from "./result.js";

const OPTIONS = { schema: contact, unique: ["email"], maxBytes: 5e6 };

/** The file whose columns are shown, and what it has in common with its mended rows. */
let file;
let layout;
/** Counts the steps, so that a late answer to an earlier one is not shown. */
let turn = 0;

/** The choice of one field's column, with the first cells of that column below it. */
function chooser(field, { header, rows }, { position, isSuggested }) {
  const first = header.length > 0 ? header : rows[0];
  const columns = first.map((_, at) => new Option(header[at] || `Column ${at + 1}`, at));
  const select = element("select", new Option("Not in this file", ""), ...columns);
  select.name = field;
  select.required = !contact.shape[field].safeParse(undefined).success;
  select.value = position ?? "";
  if (isSuggested) columns[position]?.append(" (suggested)");
  const cells = element("small");
  select.onchange = () => {
    const texts = rows.map((row) => row[select.value]).filter(Boolean);
    cells.textContent = texts.slice(0, 3).join(", ") || "No values";
  };
  select.onchange();
  return element("label", LABELS[field] + (select.required ? "" : " (optional)"), select, cells);
}

/** Gives each field that was not found its best suggestion, if it has one. No column is given twice. */
function proposal({ headings, suggestions }) {
  const positions = { ...headings };
  for (const [field, ranked] of Object.entries(suggestions)) {
    positions[field] = ranked.find((at) => !Object.values(positions).includes(at));
  }
  return positions;
}

/** The mended file has the same headings, and may come back another day. */
function layoutOf({ header, rows }) {
  return JSON.stringify(header.length > 0 ? header : rows[0].length);
}

function showColumns(chosen, preview) {
  if (preview.header.length + preview.rows.length === 0) return fail("The file is empty.");
  file = chosen;
  layout = layoutOf(preview);
  const last = JSON.parse(localStorage.getItem("columns"));
  const isKnown = last?.layout === layout;
  const positions = isKnown ? last.headings : proposal(preview);
  const choosers = Object.keys(LABELS).map((field) => {
    const isSuggested = !isKnown && preview.headings[field] === null;
    return chooser(field, preview, { position: positions[field], isSuggested });
  });
  byId("fields").replaceChildren(...choosers);
  byId("columns").hidden = false;
}

function importContacts() {
  const choices = [...new FormData(byId("columns"))];
  const taken = choices.map(([, at]) => at).filter(Boolean);
  if (new Set(taken).size < taken.length) return fail("Choose each column only once.");
  const headings = Object.fromEntries(
    choices.map(([field, at]) => [field, at ? Number(at) : null]),
  );
  localStorage.setItem("columns", JSON.stringify({ layout, headings }));
  // A real page would send the result's `records` to its server.
  run(importCsv(file, { ...OPTIONS, headings }), (result) => showResult(result, file.name));
}

function fail(problem) {
  byId("failure").textContent = problem;
}

function describeFailure(error) {
  if (!(error instanceof CsvError)) return "The file could not be read. Choose it again.";
  if (error.code !== "not_csv") return `${error.problem}.`;
  return `${error.problem}. Open it in the program that made it, and save it as CSV.`;
}

/** A result is only for the file and the columns that it was made with. */
function clearResult() {
  turn++;
  byId("result").hidden = true;
  fail("");
}

/** Shows what a step gives, or why the file is useless as a whole. */
async function run(step, show) {
  const own = turn;
  try {
    const result = await step;
    if (own === turn) show(result);
  } catch (error) {
    if (own === turn) fail(describeFailure(error));
  }
}

byId("file").onchange = ({ target: { files: [chosen] } }) => {
  clearResult();
  byId("columns").hidden = true;
  if (chosen) run(previewCsv(chosen, OPTIONS), (preview) => showColumns(chosen, preview));
};
// A file that has been mended under the same name is a new choice too.
byId("file").onclick = ({ target }) => target.value = "";
byId("columns").onchange = clearResult;
byId("columns").onsubmit = (event) => {
  event.preventDefault();
  clearResult();
  importContacts();
};
