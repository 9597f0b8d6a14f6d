// Puts around a table what banks, shops, instruments and reports put around theirs. Each row gets
// the first letter of its role: t title, h header, d data, n note.
import { times } from "../../src/stream/helpers/basics.ts";

const list = (text) => text.split("|");
const rowsOf = (text) => text.split("|").map((row) => row.split(","));

const CAPTIONS = list(
  "Sales by depot|Transactions|Account statement|Kontoauszug|[Data]|Results|Table 3. Stock of the depots in the north, by year|Campaign report (1 Mar 2024 - 31 Mar 2024)|All time|Alder Bank plc|Exported on 2024-03-31 10:00|Plot Title: 4471|交易明细|1 March 2024 - 31 March 2024|BEGIN DATA|Only the first 3000 rows are shown.|(in thousands)|2024-03-31|Members|Sheet1|*** Log start ***",
);
const KEYS = list(
  "Account|Account number|Holder|Name|IBAN|Currency|From|To|Period|Date|Opening balance|Closing balance|Kontonummer|Zeitraum|Kontostand vom 31.03.2024|Model|Serial|Firmware|Sample rate|Record length|Source|Unit|Gain|Probe|Operator|Site|Latitude|Version|Title|Created|Filter|Time zone|Report|Start time|Channel|Type|Mode",
);
const VALUES = list(
  "DE12 3456 7890|4711|1234567|A. Birch|Alder Ltd|EUR|2024-03-01|31.03.2024|01.03.2024 - 31.03.2024|1200.50|-84.10|310.00 EUR|X1|CH1|auto|on|1.0.4|500|2.5e-06|0|V|10:15:00|Current account|All|UTC+1|Monthly figures for the northern depots",
);

function settings({ pick, below, oneIn }) {
  const mark = pick(["", "", "", ":", ":", " ="]);
  const start = below(KEYS.length);
  return times(pick([1, 2, 2, 3, 4, 5, 6, 8, 14, 24]), (at) => [
    KEYS[(start + at * 3) % KEYS.length] + mark,
    ...times(pick([1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 0]), () => pick(VALUES)),
    ...oneIn(30) ? ["", pick(KEYS) + mark, pick(VALUES)] : [],
  ]);
}

const joined = (random, prefix) =>
  settings(random).map(([key, ...values]) =>
    `${prefix}${key.replace(/:| =/, "")}: ${values}`.split(",")
  );

/** Each gives a part of a title. */
const TITLES = [
  ...times(5, () => ({ pick }) => [[pick(CAPTIONS)]]),
  ...times(6, () => settings),
  ...times(
    2,
    () => ({ pick }) => [[
      pick(CAPTIONS),
      pick(list("May 2023|First quarter|Page 1|North depot|Week 12")),
    ]],
  ),
  ({ pick }) => [pick(CAPTIONS).split(",")],
  (
    { pick },
  ) => [[
    pick(["", "4", "12 ", "Data series"]),
    "Staff and stock of all the depots, by county and by year",
  ]],
  (random) => joined(random, ""),
  (random) => joined(random, random.pick(["# ", "#", "% ", "// ", "!"])),
  ({ pick, below }) => [times(2 + below(6), () => pick(VALUES))],
  (
    { pick, below },
  ) => [[pick(CAPTIONS), ...times(1 + below(2), () => [pick(KEYS), pick(VALUES)]).flat()]],
  (
    { pick, below },
  ) => [times(2 + below(4), () => `${pick(KEYS)}${pick([": ", "="])}${pick(VALUES)}`)],
  ({ pick, below }) => {
    const start = below(KEYS.length);
    const names = times(3 + below(7), (at) => KEYS[(start + at) % KEYS.length]);
    return [names, names.map(() => pick(VALUES))];
  },
  ({ pick }) =>
    rowsOf(pick([
      "Ash, Elm and Oak, Ltd|1 Elm Road, Dale",
      "Description,,Summary|Beginning balance,,900.25|Total credits,,10.00|Total debits,,-80.50|Ending balance,,829.75",
      "Sunday, Mar 31, 2024 10:00 AM",
      "Notes:|This list is for information, and is no statement of account, nor is it advice.",
      "Statement,March 2024,Page 1",
      "Report,Stock,First quarter",
      "Channel,A,B|Gain =,10,1|Offset =,0.2,-6|Scale =,0.1,2|Filter =,off,off",
    ])),
];

const UNITS = list("s|V|degC|°C|%|kg|(kg)|[mm]|m/s|EUR|Volt|hPa|W/m2|count|(1,000)|Avg|mV|pcs");
const isNumeric = (cell = "") => /^[-$]?\d[\d.,e+%-]*$/i.test(cell);

/** Each gives the rows of a header. */
const HEADERS = [
  ...times(3, () => ({ pick }, names, record) => [
    names,
    record.map((cell, at) => at > 0 && isNumeric(cell) ? pick(UNITS) : ""),
  ]),
  ...times(2, () => ({ pick }, names, record) => [
    names,
    record.map((cell) => isNumeric(cell) ? pick(UNITS) : pick(list("text|-|UTC|TS|yyyy-mm-dd"))),
  ]),
  (
    { pick },
    names,
  ) => [names, names.map(() => pick(UNITS)), names.map((_, at) => at > 1 ? "Avg" : "")],
  (_, names) => [names.map((_, at) => at % 2 ? `Group ${"ABCDEF"[at % 6]}` : ""), names],
  (
    { pick },
    names,
  ) => [names.map((_, at) => at === 1 ? pick(list("2024|Per head|Sales (thousands)")) : ""), names],

  (_, [stub, ...names]) => [[stub, "Year"], ["", ...names.map((_, at) => `${2001 + at}`)]],
  (_, names) => [names.map((_, at) => at % 2 ? "" : `Run ${at}`), names],
  (_, names) => [names.map((_, at) => `field_${at}`), names],
  (
    { pick, oneIn },
    names,
  ) => [names, ...times(3, () => names.map((_, at) => at > 1 && oneIn(2) ? pick(UNITS) : ""))],
  (_, [stub, ...names]) => [["Field", ...names], ["Source", ...names.map(() => "ABC")], [stub]],
  (
    _,
    names,
  ) => [names, names.map((name) => `What is the ${name}?`), names.map((name) => `{${name}}`)],
];

const NOTES = [
  "Source: the stock books",
  "* estimated|** revised",
  "(12 rows)",
  "12 rows selected.",
  "End of report",
  "*** END ***",
  "# checked",
  "Prices are, unless marked, in euros.",
  "All the figures were checked against the books of the depots.",
  "Alder Bank, 1 Elm Road, Dale, is a member of the fund.|If in doubt, call us, at any time of day.",
  "Generated on 2024-03-31 10:00",
  "Printed:,31.03.2024",
  "Printed,31.03.2024|By,Ash",
  "Transactions,5|Debits,-162.50|Credits,20.00",
  "Opening balance,912.75,EUR|Closing balance,848.25,EUR",
  "Confidential",
  "1 ,Waste from the depots is left out.|2 ,It includes sludge until 1999.",
  "T: air temperature (degrees)|RH: humidity (%)|WS: wind speed (m/s)",
  "Copyright (c) Alder Ltd, 2001-2024",
  "Showing the first results",
  "Sunday 31 March 2024 10:00 GMT-7",
  "共12笔记录|导出时间：2024-03-31",
].map(rowsOf);

/** Each damages a record. */
const FAULTS = [
  (row) => row.slice(0, -1),
  (row) => [...row, "extra"],
  (row) => [row[0], " Jr", ...row.slice(1)],
  (row) => row.with(0, ""),
  (row) => row.with(-1, "see note"),
  (row) => row.map((cell, at) => at ? "" : cell),
  (row) => row.slice(0, 1),
  (row) => [row.join()],
  (row) => row.map((cell) => isNumeric(cell) ? "pending" : cell),
];

const as = (role, rows) => rows.map((cells) => ({ role, cells }));
const BLANK = { role: "b", cells: [""] };

/** A table with a title, a header, damage and notes, each by chance. A further table has its header. */
function dress(random, { names, records }, isFurther) {
  const { pick, below, oneIn } = random;
  const gap = (count) => oneIn(count) ? [] : [BLANK];
  const isWide = records[0]?.length > 1;
  const parts = isWide ? pick(isFurther ? [0, 0, 1] : [0, 0, 0, 1, 1, 1, 2, 3]) : 0;
  const title = times(
    parts,
    () => [...as("t", TITLES[below(isFurther ? 5 : TITLES.length)](random)), ...gap(2)],
  ).flat();

  const isCommented = /^[#%]/.test(title[0]?.cells[0]);
  const hasHeader = names && (isFurther || !oneIn(isCommented ? 3 : parts ? 14 : 6));
  const hasNumbers = isWide && records[0].slice(1).some(isNumeric) && !names?.some(isNumeric);
  const header = !hasHeader
    ? []
    : hasNumbers && oneIn(5)
    ? pick(HEADERS)(random, names, records[0])
    : [names];
  // R names its rows, and not their column.
  if (header.length === 1 && names.length > 2 && oneIn(30)) header[0] = names.slice(1);
  const data = as("d", records);
  if (!isWide && hasHeader && oneIn(3)) {
    data.forEach((row) => row.cells = `${row.cells}, ${pick(["Jo", "Rear Door"])}`.split(","));
  }
  const somewhere = () => pick([0, data.length - 1, below(data.length)]);
  if (isWide && hasHeader && oneIn(6)) {
    const row = data[somewhere()];
    row.cells = pick(FAULTS)(row.cells);
  }
  if (isWide && oneIn(20)) data.forEach((row) => row.cells = [...row.cells, ""]);
  if (records[0]?.length > 2 && oneIn(40)) {
    const more = (row) => ({ role: "d", cells: ["", "", `Ref ${below(900)} ${row.cells[1]}`] });
    data.splice(0, data.length, ...data.flatMap((row) => [row, more(row)]));
  }
  if (oneIn(6)) data.splice(somewhere(), 0, BLANK);
  if (oneIn(40)) data.splice(0, data.length, ...data.flatMap((row) => [BLANK, row]));
  if (isWide && oneIn(40)) data.splice(somewhere(), 0, ...as("d", [["# checked by hand"]]));
  const total = isWide && oneIn(8)
    ? as("d", [
      records[0].map((cell, at) =>
        at === 0 ? pick(list("Total|Summe|Closing balance")) : isNumeric(cell) ? "4810.50" : ""
      ),
    ])
    : [];
  const hasNotes = isWide ? oneIn(total.length > 0 ? 2 : 5) : isNumeric(records[0][0]) && oneIn(4);
  const notes = hasNotes ? [...gap(3), ...as("n", pick(isWide ? NOTES : NOTES.slice(2, 7)))] : [];
  const page = [...title, ...as("h", header), ...data];
  const pages = hasHeader && isWide && title.length < 3 && oneIn(16)
    ? [...page, ...gap(2), ...page]
    : page;
  return [...pages, ...total, ...notes];
}

/** `nextTable` gives `{ names, records }`. */
export function makePage(random, table, nextTable) {
  const { oneIn } = random;
  const rows = dress(random, table, false);
  const further = table.names?.length > 1 && table.records.length > 1 && oneIn(4) && nextTable();
  if (further && further.names?.length > 1) {
    rows.push(...oneIn(5) ? [] : [BLANK], ...dress(random, further, true));
  }
  const width = oneIn(3) ? Math.max(...rows.map(({ cells }) => cells.length)) : 0;
  const margin = width && oneIn(12) ? [""] : [];
  return rows.map(({ role, cells }) => ({
    role,
    cells: [...margin, ...times(Math.max(width, cells.length), (at) => cells[at] ?? "")],
  }));
}
