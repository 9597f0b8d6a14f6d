// Builds the parts of the page. Text from the file only ever becomes a text node.
import { counted, typeChoices } from "./choices.js";

export function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

export function button(label, onclick) {
  return Object.assign(element("button", "", label), { type: "button", onclick });
}

/** `onType` hears the type that the visitor chooses for a column. */
export function tableOf({ columns, rows, total, width, hasMore }, label, onType) {
  const heading = (column) =>
    element(
      "th",
      column.type ?? "",
      column.name,
      ...column.type ? [typeSelect(column, onType)] : [],
    );
  const cell = ({ text, problem }, at) =>
    problem
      ? element("td", "bad", text, element("small", "", problem))
      : element("td", columns[at].type ?? "", text);
  const table = element(
    "table",
    "",
    element("thead", "", element("tr", "", ...columns.map(heading))),
    element("tbody", "", ...rows.map((row) => element("tr", "", ...row.map(cell)))),
  );
  const scroller = Object.assign(element("div", "scroll", table), {
    tabIndex: 0,
    role: "group",
    ariaLabel: label,
  });

  const limits = [];
  if (total > rows.length) limits.push(`${rows.length} of ${counted(total, "row")} are shown.`);
  if (width > columns.length) {
    limits.push(`The first ${columns.length} of ${counted(width, "column")} are shown.`);
  }
  if (hasMore) limits.push("Further tables are not shown.");
  return element("div", "table", scroller, element("small", "limits", limits.join(" ")));
}

function typeSelect(column, onType) {
  const options = typeChoices(column).map(([type, label]) =>
    new Option(label, type, false, type === column.type)
  );
  const select = element("select", "", ...options);
  select.ariaLabel = `Type of ${column.name}`;
  select.dataset.column = column.name;
  select.onchange = () => onType(column.name, select.value);
  return select;
}
