// Makes reports whose rows have known roles: n note, h header, d data, t total, b blank.
import { two } from "../support.ts";
import { times } from "./made.ts";

const NAMES = [
  "Ash",
  "Elm",
  "Oak",
  "Birch",
  "Cedar",
  "Hazel",
  "Rowan",
  "Yew",
  "Silver Fir",
  "Larch",
];
const TOWNS = ["Ulm", "Bern", "Graz", "Lyon", "Porto", "Gent", "Turin"];

/** By kind of column: its headings, its unit, and its cell in a row. */
const COLUMNS = {
  name: [["name", "Depot", "firm"], "", ({ pick }) => pick(NAMES)],
  town: [["town", "Place"], "", ({ pick }) => pick(TOWNS)],
  order: [["order", "Ref"], "", (_, row) => `#${1040 + row}`],
  size: [["part"], "", ({ below }) => `${2 + below(20)} inch steel pipe`],
  id: [["id", "No"], "", (_, row) => `${row + 1}`],
  date: [["date", "Day"], "UTC", (_, row) => `2024-03-${two(1 + row % 28)}`],
  clock: [["hours"], "h", ({ below }) => `${1 + below(8)}:${two(below(60))}`],
  count: [["qty", "Staff"], "pcs", ({ below }) => `${1 + below(60)}`],
  large: [["stock", "People"], "(1000)", ({ below }) => `${1700 + below(900)}`],
  amount: [["price", "Amount"], "EUR", ({ below }) => `${1 + below(900)}.${two(below(100))}`],
  reading: [["volts", "Mass"], "(kg)", ({ below }) => `${below(9)}.${1 + below(9)}`],
};
const SUMMED = ["count", "large", "amount", "reading"];

const LAYOUTS = [
  "name",
  "count",
  "name town",
  "name count",
  "name large",
  "date amount",
  "reading reading",
  "name count amount",
  "name town amount",
  "name town town",
  "date name amount",
  "id name count",
  "order count amount",
  "size count amount",
  "name large large",
  "date clock amount",
  "name count large amount",
  "date name town amount amount",
  "name town count reading amount count",
].map((layout) => layout.split(" "));

/** Each gives the rows above a header. */
const TITLES = [
  () => [["Sales by depot"]],
  () => [["Open orders"], ["North depot"]],
  () => [["Table 3. Staff and stock of the depots in the north, by year"], ["(in thousands)"]],
  () => [["", "Staff and stock of all the depots in the north of the country by year"]],
  () => [["", "", "Staff and stock of the northern depots"]],
  () => [["# exported 2024-03-25"], ["# by the stock system"]],
  () => [["Sunday, Mar 31, 2024 10:00 AM"]],
  () => [["Report 7", "March"]],
  () => [["Account:", "42"]],
  () => [["Holder:", "Ash"], ["Opening:", "100"], ["Period:", "March"]],
  () => [["Holder:", "Ash"], ["Branch", "1000"], ["Balance", "310", "EUR"]],
  () => [["Holder", "Ash"], ["Branch", "1000"], ["Account", "1111"]],
  () => [["Owner", "A. Birch"], ["Limit", "5"], ["Span", "1000000"]],
  () => [["Model", "X1"], ["Length", "2500"], ["Source", "CH1"], ["Rate", "500"], ["Mode", "fast"]],
  () => [["Gain", "4"], ["Rate", "500"], ["Delay", "2"], ["Span", "10"]],
  () => [["Summary", "Amount"], ["Beginning balance", "100"], ["Credits", "5"], [
    "Ending balance",
    "105",
  ]],
  () => [["TOA5", "Site 1", "4711", "CPU:main"]],
  () => [["7031", "Sand Point", "AK", "55.3"]],
  () => [["site=north", "unit=kg"]],
  () => times(13, (at) => [`Gain ${at}: ${at % 4}`]),
  () => times(7, (at) => [`Channel ${at + 1}`, at % 2 ? "on" : "off"]),
];

/** Each gives the rows of a header. */
const HEADERS = [
  ...times(8, () => ({ names }) => [names]),
  ({ names, kinds }) => [names, kinds.map((kind) => COLUMNS[kind][1])],
  ({ names, kinds }) => [names, kinds.map((kind) => COLUMNS[kind][1] || "text")],
  ({ names }) => [["", ...names.slice(1)]],
  ({ names }) => [names, names.map(() => "-")],
  ({ names }) => [names, names],
  ({ names }) => [names.map((_, at) => at % 2 ? `group ${at}` : ""), names],
  ({ names }) => [names.map((_, at) => at === 1 ? "2024" : ""), names],
  (
    { names },
  ) => [names.map((name, at) => at < 2 ? name : ""), names.map((_, at) => at ? `part ${at}` : "")],
  ({ names }) => [names, names.map((_, at) => at === 1 ? "code" : "")],
  ({ names }) => [names.map((name, at) => at ? `${2020 + at}` : name)],
  ({ names }) => [names.map((_, at) => at ? `${10 * at}` : "")],
  ({ names }) => [names.map((name, at) => at ? `${at}` : name)],
  ({ names }) => [["Region"], names.map((_, at) => at ? `${2020 + at}` : "")],
  ({ names }) => [names.map((_, at) => at ? "Price" : ""), ["", ...names.slice(1)], ["Date"]],
];

const withValues = ({ kinds }, row, cell) =>
  row.map((own, at) => SUMMED.includes(kinds[at]) ? cell : own);

/** Each makes an odd record of a sound one. */
const ODDITIES = [
  (_, row) => row.map((cell, at) => at ? "" : cell),
  (_, row) => row.map((cell, at) => at ? cell : ""),
  (_, row) => row.map((cell, at) => at === 1 ? "" : cell),
  (_, row) => row.slice(0, -1),
  (_, row) => row.slice(0, 1),
  (_, row) => [...row, "extra"],
  (_, row) => [row[0], " Jr", ...row.slice(1)],
  (_, row) => [row.join(";")],
  (_, row) => [row.join(" ")],
  (_, row) => row.with(-1, "absent"),
  (_, row) => row.with(0, "Total Paints"),
  (_, row) => row.with(0, "Balance Board"),
  (_, row) => row.with(0, "Note Pad"),
  (_, row) => row.map((cell, at) => ["", "Total Paints"][at] ?? cell),
  (table, row) => withValues(table, row, "pending"),
  (table, row) => withValues(table, row, "(NA)"),
  (table, row) => withValues(table, row, "2019"),
  (table, row) => withValues(table, row, "(1,000)"),
];

function sumsOf({ kinds }, records) {
  const sum = (at) => records.reduce((total, row) => total + (Number(row[at]) || 0), 0);
  return kinds.map((kind, at) => SUMMED.includes(kind) ? `${Number(sum(at).toFixed(2))}` : "");
}

/** Each gives the totals of a table, from its sums. */
const TOTALS = [
  (sums) => [sums.with(0, "Total")],
  (sums) => [sums.with(0, "Grand total:")],
  (sums) => [sums.with(0, "Total for March")],
  (sums) => [sums.with(0, "Account Total").map((cell) => cell || " --")],
  (
    sums,
  ) => [sums.with(0, "Summe").map((cell, at) => at && Number(cell) ? `${Math.round(cell)}` : cell)],
  (sums) => [sums.with(0, "Total"), sums.map((cell) => cell && "3.5").with(0, "Average")],
  (sums) => [sums.with(0, "Total"), sums.with(0, "Total of all depots")],
  (sums) => [sums.map((_, at) => at === sums.length - 1 ? "99" : "").with(0, "Total")],
  (sums) => [sums.with(0, "")],
  (sums) => [sums.map((_, at) => at === sums.length - 1 ? "84.50" : "").with(0, "Closing balance")],
  (sums) => [sums.map((_, at) => ["", "Balance on the card"][at] ?? "").with(-1, "84.50")],
];

const NOTES = [
  [["Source: the stock books"]],
  [["* estimated"], ["** revised"]],
  [["(3 rows)"]],
  [["End of report"]],
  [["# checked"]],
  [["Prices are", " unless marked", " in euros for 1", "200 units."]],
  [["All the figures were checked against the books of the depots."]],
  [["Counted by hand every week"], ["Source: the depots"]],
  [["Confidential"]],
  [["1", "Without any hazardous waste"]],
  [["Sources:", "1990", "Census"]],
  [["Notes"], ["Printed", "by Ash"]],
  [["Printed", "yesterday"]],
  [["https://example.com/stock"]],
  [["-----", "---"]],
];

const as = (role, rows) => rows.map((cells) => ({ role, cells }));
const BLANK = { role: "b", cells: [""] };

function tableOf(random) {
  const { pick, below, oneIn } = random;
  const kinds = pick(LAYOUTS);
  const style = below(3);
  const names = kinds.map((kind, at) => {
    const name = COLUMNS[kind][0][style % COLUMNS[kind][0].length];
    return kinds.indexOf(kind) < at ? `${name} ${"abcdef"[at]}` : name;
  });
  return {
    kinds,
    names,
    header: kinds.length > 1 ? pick(HEADERS)({ kinds, names }) : [names],
    isPadded: oneIn(2),
  };
}

function rowsOf(random, table, hasHeader) {
  const { pick, below, oneIn } = random;
  const records = times(
    pick([1, 2, 2, 3, 3, 4, 5, 6, 10, 22]),
    (row) => table.kinds.map((kind) => COLUMNS[kind][2](random, row)),
  );
  const isWide = table.kinds.length > 1;
  for (let left = isWide ? pick([0, 0, 0, 1, 1, 2]) : 0; left > 0; left--) {
    const at = pick([0, records.length - 1, below(records.length)]);
    if (records[at].length === table.kinds.length) records[at] = pick(ODDITIES)(table, records[at]);
  }
  const sums = sumsOf(table, records);
  const hasSums = isWide && sums.some(Boolean);
  const data = as("d", records);
  if (oneIn(6)) data.splice(pick([data.length - 1, below(data.length)]), 0, BLANK);
  if (hasSums && oneIn(14)) data.unshift(...as("t", [sums.with(0, "Total")]));
  if (hasSums && oneIn(14)) data.push(...as("t", [sums.with(0, "Subtotal")]), ...as("d", records));

  const gap = () => oneIn(2) ? [BLANK] : [];
  const title = oneIn(2) ? [...as("n", pick(TITLES)()), ...gap()] : [];
  const totals = hasSums && oneIn(3)
    ? [...oneIn(4) ? [BLANK] : [], ...as("t", pick(TOTALS)(sums))]
    : [];
  const notes = oneIn(3) ? [...gap(), ...as("n", pick(NOTES))] : [];
  const frame = (rows) => table.isPadded ? padded(rows, table.kinds.length) : rows;
  const header = hasHeader ? as("h", table.header) : [];
  return [...frame([...title, ...header]), ...data, ...frame([...totals, ...notes])];
}

function padded(rows, width) {
  return rows.map((row) => ({
    ...row,
    cells: times(Math.max(width, row.cells.length), (at) => row.cells[at] ?? ""),
  }));
}

/** Gives `{ role, table, cells }` for each row, the text, and the first table's names and kinds. */
export function makeReport(random) {
  const { oneIn } = random;
  const first = tableOf(random);
  const hasHeader = !oneIn(14);
  const tables = [rowsOf(random, first, hasHeader)];
  if (oneIn(2)) {
    if (!oneIn(3)) tables[0].push(BLANK);
    tables.push(rowsOf(random, oneIn(4) ? first : tableOf(random), true));
  }
  let rows = tables.flatMap((own, table) => own.map((row) => ({ ...row, table })));
  if (oneIn(8)) rows = padded(rows, Math.max(...rows.map(({ cells }) => cells.length)));
  if (oneIn(25)) rows = rows.map((row) => ({ ...row, cells: ["", ...row.cells] }));
  const field = (cell) => cell.includes(",") ? `"${cell}"` : cell;
  const text = rows.map(({ cells }) => `${cells.map(field).join()}\n`).join("");
  return { rows, text, hasHeader, ...first };
}
