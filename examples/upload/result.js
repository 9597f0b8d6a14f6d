// Shows where each row of an upload has gone.
import { writeRejected } from "../../mod.ts";
import { LABELS } from "./contact.ts";
import { byId, element } from "./elements.js";

const SHOWN = 20;

export function showResult(result, fileName) {
  const { records, rejected, issues, skipped } = result;
  byId("counts").textContent = `3. Result: ${records.length} imported, ${rejected.length} rejected`;
  const problems = issues.filter(({ severity }) => severity !== "info");
  fillList(byId("problems"), problems.map(({ problem }) => problem));
  offerRejected(result, fileName);
  showSkipped(skipped);
  showContacts(records);
  byId("result").hidden = false;
  byId("counts").focus();
}

function fillList(list, texts) {
  const more = texts.length > SHOWN ? [`And ${texts.length - SHOWN} more`] : [];
  list.replaceChildren(...[...texts.slice(0, SHOWN), ...more].map((text) => element("li", text)));
}

function offerRejected(result, fileName) {
  const link = byId("download");
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([writeRejected(result)], { type: "text/csv" }));
  link.download = `${fileName.replace(/(\.rejected)?\.\w+$/, "")}.rejected.csv`;
  byId("mend").hidden = result.rejected.length === 0;
}

/** The header has been shown already, as the columns to choose from. */
function showSkipped(skipped) {
  const header = skipped.find(({ role }) => role === "header");
  const texts = skipped.filter((row) => row !== header).map(({ line, cells }) =>
    `Line ${line}: ${cells.filter((cell) => cell.trim() !== "").join(" · ")}`
  );
  fillList(byId("skipped").querySelector("ul"), texts);
  byId("skipped").hidden = texts.length === 0;
}

const DAYS = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });

/** A month is shown by its name, so that the sender sees which order the dates were read in. */
function textOf(value) {
  return value instanceof Date ? DAYS.format(value) : `${value ?? ""}`;
}

function showContacts(records) {
  const rowOf = (tag, texts) => element("tr", ...texts.map((text) => element(tag, text)));
  const rows = records.slice(0, SHOWN).map((record) =>
    rowOf("td", Object.keys(LABELS).map((field) => textOf(record[field])))
  );
  const section = byId("contacts");
  section.querySelector("table").replaceChildren(rowOf("th", Object.values(LABELS)), ...rows);
  section.querySelector("small").textContent = records.length > SHOWN
    ? `And ${records.length - SHOWN} more`
    : "";
  section.hidden = records.length === 0;
}
