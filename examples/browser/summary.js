// Cuts a result down to the text that the page shows.

import { sentenceOf } from "./choices.js";

const SHOWN_TABLES = 10;
const SHOWN_ROWS = 50;
const SHOWN_COLUMNS = 100;
const SHOWN_NOTES = 50;
/** Of a table that is not read, so that it does not hide the rows below it. */
const SHOWN_OF_OTHER_TABLE = 5;
const LONGEST_TEXT = 200;

const PERCENT = new Intl.NumberFormat("en", {
  style: "percent",
  maximumFractionDigits: 20,
  useGrouping: false,
});

export function summaryOf(result, options, offers) {
  const { records, rejected, skipped, issues, dialect } = result;
  const ofRejected = new Set(rejected.flatMap((row) => row.issues));
  const unshown = new Set(issues.filter((issue) => !ofRejected.has(issue)));
  const recordTables = tablesOfRecords(result, options.table === "all", unshown);
  // Skipped rows are shown themselves. Only a guess about them is still worth its sentence.
  const skippedLines = new Set(skipped.map(({ line }) => line));
  const isShown = ({ severity, line }) => severity === "info" && skippedLines.has(line);
  const notes = [...unshown].filter((issue) => !isShown(issue)).map(sentenceOf);
  const otherTables = new Set(
    skipped.filter(({ role }) => role === "data").map(({ table }) => table),
  );
  return {
    dialect,
    counts: { records: records.length, rejected: rejected.length, skipped: skipped.length },
    offers,
    records: recordTables,
    rejected: tablesOfRejected(result),
    skipped: tableOfSkipped(skipped),
    otherTables: [...otherTables].slice(0, SHOWN_TABLES),
    notes: notes.slice(0, SHOWN_NOTES),
    moreNotes: Math.max(0, notes.length - SHOWN_NOTES),
  };
}

function textOf(value, type) {
  if (value instanceof Date) return value.toISOString().replace("T00:00:00.000Z", "");
  if (type === "percent" && typeof value === "number") return PERCENT.format(value);
  const text = `${value ?? ""}`;
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/** Cuts a list where `startsGroup` says so. */
function groupsOf(items, startsGroup) {
  const groups = [];
  items.forEach((item, at) => {
    if (at === 0 || startsGroup(item, items[at - 1])) groups.push([]);
    groups.at(-1).push(item);
  });
  return groups;
}

/** An issue that marks a cell is taken out of `unshown`. */
function tablesOfRecords({ records, lines, columns, skipped }, hasSeveral, unshown) {
  const byCell = Map.groupBy(unshown, ({ line, field }) => `${line} ${field}`);
  function cellOf(at, { name, type }) {
    const issues = (byCell.get(`${lines[at]} ${name}`) ?? []).filter(({ severity }) =>
      severity !== "info"
    );
    for (const issue of issues) unshown.delete(issue);
    const value = Object.hasOwn(records[at], name) ? records[at][name] : "";
    return {
      text: textOf(value, type),
      problem: issues.map(sentenceOf).join(". "),
    };
  }

  const headers = hasSeveral ? skipped.filter(({ role }) => role === "header") : [];
  const starts = new Set([0]);
  for (const header of headers.slice(0, 100 * SHOWN_TABLES)) {
    if (starts.size > SHOWN_TABLES) break;
    starts.add(Math.max(0, lines.findIndex((line) => line > header.line)));
  }
  const bounds = [...starts, records.length];
  return [...starts].slice(0, SHOWN_TABLES).map((start, table) => {
    const total = bounds[table + 1] - start;
    const shown = Array.from({ length: Math.min(total, SHOWN_ROWS) }, (_, at) => start + at);
    const own = hasSeveral && total > 0
      ? columnsIn(shown.map((at) => records[at]), columns)
      : columns;
    const first = own.slice(0, SHOWN_COLUMNS);
    const rows = shown.map((at) => first.map((column) => cellOf(at, column)));
    return {
      columns: first,
      rows,
      total,
      width: own.length,
      hasMore: table + 1 === SHOWN_TABLES && starts.size > SHOWN_TABLES,
    };
  });
}

function columnsIn(records, columns) {
  const byName = new Map(columns.map((column) => [column.name, column]));
  return [...new Set(records.flatMap(Object.keys))].flatMap((name) => byName.get(name) ?? []);
}

function tablesOfRejected({ rejected, header, columns }) {
  const groups = groupsOf(rejected, (row, above) => `${row.header}` !== `${above.header}`);
  return groups.slice(0, SHOWN_TABLES).map((all, table) => {
    const names = all[0].header ?? columns.map(({ name }) => name);
    const shown = all.slice(0, SHOWN_ROWS);
    const headings = all[0].header ?? header;
    const width = Math.max(headings.length, ...shown.map(({ cells }) => cells.length));
    const positions = Array.from({ length: Math.min(width, SHOWN_COLUMNS) }, (_, at) => at);
    // A fault of the whole row, or of a column that is not shown, is told in the first cell.
    const positionOf = ({ field }) => positions[names.indexOf(field)] ?? 0;
    const rows = shown.map(({ cells, issues }) =>
      positions.map((at) => ({
        text: textOf(cells[at]),
        problem: issues.filter((issue) => positionOf(issue) === at).map(sentenceOf)
          .join(". "),
      }))
    );
    const hasMore = table + 1 === SHOWN_TABLES && groups.length > SHOWN_TABLES;
    return {
      columns: positions.map((at) => ({ name: headings[at] ?? "" })),
      rows,
      total: all.length,
      width,
      hasMore,
    };
  });
}

const ROLES = {
  header: "column names",
  total: "total",
  note: "title or note",
  data: "other table",
};

/** Nothing, if only the one row of names was left out. */
function tableOfSkipped(skipped) {
  if (skipped.length === 1 && skipped[0].role === "header") return [];
  const runs = groupsOf(skipped, (row, above) => row.role !== "data" || above.role !== "data");
  const shown = runs.slice(0, SHOWN_ROWS).flatMap((run) => run.slice(0, SHOWN_OF_OTHER_TABLE));
  const rows = shown.map(({ line, role, cells }) => {
    const text = cells.filter((cell) => cell.trim() !== "").join(" · ");
    return [{ text: `${line}` }, { text: ROLES[role] ?? role }, { text: textOf(text) }];
  });
  const columns = ["Line", "Taken for", "Cells"].map((name) => ({ name }));
  return rows.length === 0 ? [] : [{ columns, rows, total: skipped.length, width: columns.length }];
}
