// Shows what the worker finds. Text from the file only ever becomes a text node.
import { choices, codeFor, describeDialect } from "./choices.js";

const byId = (id) => document.getElementById(id);
const controls = byId("choices").elements;

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const cellsOf = (row) => row.map((cell) => element("td", cell));

function offer(name, list) {
  const chosen = controls[name].selectedOptions[0]?.text;
  controls[name].replaceChildren(
    ...list.map(([label, value]) =>
      new Option(label, JSON.stringify(value) ?? "", false, label === chosen)
    ),
  );
}

function chosenOptions() {
  return Object.fromEntries(
    Array.from(controls, ({ name, value }) => [name, value === "" ? undefined : JSON.parse(value)]),
  );
}

const show = {
  dialect(dialect) {
    const facts = Object.entries(describeDialect(dialect))
      .map(([name, value]) => element("div", element("dt", name), element("dd", value)));
    byId("dialect").replaceChildren(...facts);
  },
  roles({ rows, tables }) {
    offer("table", choices(Math.max(tables, (Number(chosenOptions().table) || 0) + 1)).table);
    byId("roles").replaceChildren(...rows.map(({ line, role, table, cells }) => {
      const label = tables > 1 ? `${role}, table ${table}` : role;
      const row = element("tr", element("th", line), element("th", label), ...cellsOf(cells));
      row.className = role;
      return row;
    }));
  },
  table({ columns, rows }) {
    const head = columns.map(({ name, type }) => element("th", name, element("small", type)));
    const body = rows.map((row) => element("tr", ...cellsOf(row)));
    byId("rows").replaceChildren(element("tr", ...head), ...body);
  },
  issue(message) {
    byId("issues").append(element("li", message));
  },
  progress({ name, fraction, rows, issues, done }) {
    const counts = `rows: ${rows.toLocaleString("en")}, issues: ${issues.toLocaleString("en")}`;
    byId("progress").value = fraction;
    byId("status").textContent = `${done ? "Read" : "Reading"} ${name} (${counts})`;
  },
  cleaned({ blob, name }) {
    const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    URL.revokeObjectURL(link.href);
  },
  failure(message) {
    byId("status").textContent = message;
    byId("status").className = "failed";
  },
};

let file;
const workers = {};

/** A task that is started again gives up what it was doing. */
function start(task) {
  workers[task]?.terminate();
  const worker = workers[task] = new Worker("worker.js", { type: "module" });
  worker.onmessage = ({ data: [kind, value] }) => show[kind](value);
  worker.onerror = () =>
    show.failure("The library did not load. Start this page with `deno task page`.");
  worker.postMessage({ task, file, options: chosenOptions() });
}

function read() {
  for (const id of ["status", "dialect", "rows", "roles", "issues"]) byId(id).replaceChildren();
  byId("status").className = "";
  byId("progress").value = 0;
  byId("code").textContent = codeFor(chosenOptions());
  byId("copy").textContent = "Copy";
  start("read");
}

function open(chosen) {
  if (!chosen) return;
  file = chosen;
  for (const [name, list] of Object.entries(choices(1))) {
    controls[name].replaceChildren();
    offer(name, list);
  }
  byId("result").hidden = false;
  read();
}

byId("file").addEventListener("change", (event) => open(event.target.files[0]));
byId("choices").addEventListener("change", read);
byId("download").addEventListener("click", () => start("clean"));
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
