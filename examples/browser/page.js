// Shows what the worker finds. Text from the file only ever becomes a text node.
const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const show = {
  dialect(dialect) {
    const facts = Object.entries(dialect).map(([name, value]) =>
      element("div", element("dt", name), element("dd", JSON.stringify(value) ?? "any"))
    );
    byId("dialect").replaceChildren(...facts);
  },
  table({ columns, rows }) {
    const head = columns.map(({ name, type }) => element("th", name, element("small", type)));
    const body = rows.map((row) => element("tr", ...row.map((cell) => element("td", cell))));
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
  failure(message) {
    byId("status").textContent = message;
    byId("status").className = "failed";
  },
};

let worker;

function read(file) {
  if (!file) return;
  worker?.terminate();
  for (const id of ["status", "dialect", "rows", "issues"]) byId(id).replaceChildren();
  byId("status").className = "";
  byId("progress").value = 0;
  byId("result").hidden = false;
  worker = new Worker("worker.js", { type: "module" });
  worker.onmessage = ({ data: [kind, value] }) => show[kind](value);
  worker.onerror = () =>
    show.failure("The library did not load. Start this page with `deno task page`.");
  worker.postMessage(file);
}

byId("file").addEventListener("change", (event) => read(event.target.files[0]));
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type === "drop") read(event.dataTransfer.files[0]);
  });
}
