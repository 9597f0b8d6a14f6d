// Sends the visitor's choices to the worker, and shows what that finds.
import {
  CHOICES,
  codeFor,
  counted,
  describeDialect,
  describeFailure,
  describeOffer,
} from "./choices.js";
import { button, element, tableOf } from "./elements.js";
import { sampleFile } from "./sample.js";

const SECTIONS = ["offers", "rejected", "records", "skipped", "notes"];
const KEEP_NAMES = ["locale", "onInvalid"];
/** The browser may still be copying a large download when the click returns. */
const LIFE_OF_LINK = 60_000;

const byId = (id) => document.getElementById(id);
const controls = byId("choices").elements;
const worker = new Worker("worker.js", { type: "module" });
const sample = sampleFile();
let file;

/** The types that the visitor has chosen, by column. */
const types = new Map();
/** Counts the readings, so that a late answer to an earlier one is not shown. */
let turn = 0;
/** What takes the answers for each download. */
const downloads = [];

function showStatus(text, state) {
  byId("status").textContent = text;
  byId("result").dataset.state = state;
}

function fill(id, children) {
  byId(id).hidden = children.length === 0;
  byId(id).querySelector(".content").replaceChildren(...children);
}

function clear() {
  for (const id of SECTIONS) fill(id, []);
}

function setType(name, type) {
  types.set(name, type);
  read();
}

function showRecords(tables) {
  const { column } = document.activeElement.dataset;
  const { scrollLeft = 0 } = byId("records").querySelector(".scroll") ?? {};
  const shown = tables.filter(({ columns }) => columns.length > 0);
  fill("records", shown.map((table) => tableOf(table, "Records", setType)));
  // The visitor goes on where they have changed a type.
  const selects = [...byId("records").querySelectorAll("select")];
  byId("records").querySelector(".scroll")?.scrollTo({ left: scrollLeft });
  selects.find(({ dataset }) => dataset.column === column)?.focus();
}

function showRejected(tables) {
  fill("rejected", tables.map((table) => tableOf(table, "Rejected rows")));
  // On a narrow screen, the reason would be out of sight.
  const bad = byId("rejected").querySelector(".bad");
  if (bad) bad.closest(".scroll").scrollLeft = bad.offsetLeft;
}

function offerOfType({ name, type }) {
  const [finding, action] = describeOffer(name, type);
  return element("p", "offer", finding, button(action, () => setType(name, type)));
}

function offerOfTable(index) {
  // The first table is the default, which also reads on under a repeated header.
  const value = index === 0 ? "" : `${index}`;
  function choose() {
    if (![...controls.table].some((option) => option.value === value)) {
      controls.table.lastChild.before(new Option(`Table ${index + 1}`, value));
    }
    controls.table.value = value;
    controls.table.focus();
    forgetTypes();
  }
  return element(
    "p",
    "offer",
    `Table ${index + 1} is not read.`,
    button("Read it instead", choose),
  );
}

function statusOf({ counts, dialect }) {
  if (counts.records + counts.rejected + counts.skipped === 0) return "The file is empty.";
  const refused = counts.rejected > 0 ? `, ${counted(counts.rejected, "row")} rejected` : "";
  return `${counted(counts.records, "record")}${refused}. ${describeDialect(dialect)}`;
}

const show = {
  progress(fraction) {
    byId("progress").value = fraction ?? 0;
  },
  options(options) {
    byId("code").textContent = codeFor(file.name, options);
    byId("copy").textContent = "Copy";
  },
  result(summary) {
    const { offers, records, rejected, skipped, otherTables, notes, moreNotes } = summary;
    fill("offers", [...offers.map(offerOfType), ...otherTables.map(offerOfTable)]);
    showRejected(rejected);
    showRecords(records);
    fill("skipped", skipped.map((table) => tableOf(table, "Skipped rows")));
    const rest = moreNotes > 0 ? [`And ${counted(moreNotes, "other")}`] : [];
    fill("notes", [...notes, ...rest].map((note) => element("li", "", note)));
    showStatus(statusOf(summary), "done");
  },
  failure(error) {
    clear();
    if (types.size > 0) fill("offers", [button("Go back to the detected types", forgetTypes)]);
    showStatus(describeFailure(error), "failed");
  },
};

function forgetTypes() {
  types.clear();
  read();
}

function read() {
  const chosen = Array.from(controls).filter(({ value }) => value !== "");
  const choices = Object.fromEntries(chosen.map(({ name, value }) => [name, JSON.parse(value)]));
  show.progress(0);
  showStatus("Reading…", "reading");
  worker.postMessage({ task: "read", id: ++turn, file, choices, types: [...types] });
}

function open(chosen) {
  if (!chosen) return;
  file = chosen;
  byId("save-sample").hidden = file !== sample;
  byId("choices").reset();
  byId("name").textContent = file.name;
  clear();
  byId("result").hidden = false;
  forgetTypes();
}

function save(kind) {
  if (byId("result").dataset.state !== "done") return;
  const download = `${file.name.replace(/\.\w+$/, "")}.${kind}.csv`;
  const bar = Object.assign(element("progress", ""), { value: 0, ariaLabel: download });
  const item = element("p", "", `Preparing ${download}`, bar);
  byId("downloads").append(item);
  worker.postMessage({ task: "save", id: downloads.length, kind });
  downloads.push({
    progress: (fraction) => bar.value = fraction,
    failure: (message) => item.replaceChildren(`${download} could not be written: ${message}`),
    file(blob) {
      const href = URL.createObjectURL(blob);
      Object.assign(element("a", ""), { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), LIFE_OF_LINK);
      item.remove();
    },
  });
}

for (const [name, choices] of Object.entries(CHOICES)) {
  controls[name].append(
    ...choices.map(([label, value]) => new Option(label, JSON.stringify(value) ?? "")),
  );
}
worker.onmessage = ({ data: { task, id, kind, value } }) => {
  if (task === "save") downloads[id][kind](value);
  else if (id === turn) show[kind](value);
};
worker.onerror = () =>
  show.failure({
    problem: "The file could not be read: the page has run out of memory, or did not load",
  });
byId("choose").addEventListener("click", () => byId("file").click());
byId("sample").addEventListener("click", () => open(sample));
byId("file").addEventListener("change", ({ target }) => {
  open(target.files[0]);
  // The same file may be chosen again, once it has been mended.
  target.value = "";
});
byId("choices").addEventListener("change", ({ target }) => {
  // Any other setting may give the columns other names.
  if (!KEEP_NAMES.includes(target.name)) types.clear();
  read();
});
Object.assign(byId("save-sample"), { href: URL.createObjectURL(sample), download: sample.name });
for (const kind of ["records", "rejected"]) {
  byId(`save-${kind}`).addEventListener("click", () => save(kind));
}
byId("copy").addEventListener("click", async () => {
  await navigator.clipboard.writeText(byId("code").textContent);
  byId("copy").textContent = "Copied";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type === "drop") open(event.dataTransfer.files[0]);
  });
}
