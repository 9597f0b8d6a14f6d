// Shows what the worker finds. Text from the file only ever becomes a text node.
import { CHOICES, codeFor, describeDialect, describeType } from "./choices.js";
import { sampleFile } from "./sample.js";

const byId = (id) => document.getElementById(id);
const controls = byId("choices").elements;
const worker = new Worker("worker.js", { type: "module" });
let file;
/** Counts the readings, so that a late answer to an earlier one is not shown. */
let turn = 0;

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function showTable(id, columns, rows, total) {
  const heading = (column) =>
    element("th", column.type, column.name, element("small", "", describeType(column)));
  const cell = ({ text, problem }, at) =>
    problem
      ? element("td", "bad", text, element("small", "", problem))
      : element("td", columns[at]?.type ?? "", text);
  byId(id).hidden = rows.length === 0;
  byId(id).querySelector("table").replaceChildren(
    ...total > rows.length
      ? [element("caption", "", `The first ${rows.length} of ${counted(total, "row")}`)]
      : [],
    element("thead", "", element("tr", "", ...columns.map(heading))),
    element("tbody", "", ...rows.map((row) => element("tr", "", ...row.map(cell)))),
  );
}

function showStatus(text, state) {
  byId("status").textContent = text;
  byId("result").dataset.state = state;
}

const show = {
  progress(fraction) {
    byId("progress").value = fraction ?? 0;
  },
  result({ dialect, columns, counts, rows, rejected, notes }) {
    showTable("records", columns, rows, counts.records);
    showTable("rejected", columns, rejected, counts.rejected);
    // On a narrow screen, the reason would be out of sight.
    const bad = byId("rejected").querySelector(".bad");
    if (bad) bad.closest(".scroll").scrollLeft = bad.offsetLeft;
    byId("notes").hidden = notes.length === 0;
    byId("notes").querySelector("ul").replaceChildren(
      ...notes.map((note) => element("li", "", note)),
    );
    const refused = counts.rejected > 0 ? `, ${counted(counts.rejected, "row")} rejected` : "";
    showStatus(
      `${counted(counts.records, "record")}${refused}. ${describeDialect(dialect)}`,
      "done",
    );
  },
  failure(message) {
    for (const id of ["records", "rejected", "notes"]) byId(id).hidden = true;
    showStatus(message, "failed");
  },
  file({ kind, blob }) {
    const download = `${file.name.replace(/\.\w+$/, "")}.${kind}.csv`;
    const link = Object.assign(element("a", ""), { href: URL.createObjectURL(blob), download });
    link.click();
    URL.revokeObjectURL(link.href);
  },
};

function read() {
  const chosen = Array.from(
    controls,
    ({ name, selectedIndex }) => [name, CHOICES[name][selectedIndex][1]],
  );
  const options = Object.fromEntries(chosen.filter(([, value]) => value !== undefined));
  byId("code").textContent = codeFor(options);
  byId("copy").textContent = "Copy";
  show.progress(0);
  showStatus("Reading…", "reading");
  worker.postMessage({ task: "read", turn: ++turn, file, options });
}

function open(chosen) {
  if (!chosen) return;
  file = chosen;
  byId("choices").reset();
  byId("name").textContent = file.name;
  for (const id of ["records", "rejected", "notes"]) byId(id).hidden = true;
  byId("result").hidden = false;
  read();
}

for (const [name, choices] of Object.entries(CHOICES)) {
  controls[name].append(...choices.map(([label]) => new Option(label)));
}
worker.onmessage = ({ data }) => data.turn === turn && show[data.kind](data.value);
worker.onerror = () =>
  show.failure("The file could not be read: the page has run out of memory, or did not load.");
byId("choose").addEventListener("click", () => byId("file").click());
byId("sample").addEventListener("click", () => open(sampleFile()));
byId("file").addEventListener("change", ({ target }) => {
  open(target.files[0]);
  // The same file may be chosen again, once it has been mended.
  target.value = "";
});
byId("choices").addEventListener("change", read);
for (const kind of ["records", "rejected"]) {
  byId(`save-${kind}`).addEventListener("click", () => {
    if (byId("result").dataset.state === "done") worker.postMessage({ task: "save", turn, kind });
  });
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
