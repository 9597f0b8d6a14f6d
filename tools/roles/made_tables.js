// Makes plain tables, as rows of text under a row of names. Many are awkward on purpose.
import { times } from "../../src/stream/helpers/basics.ts";

const list = (text) => text.split("|");
const two = (number) => String(number).padStart(2, "0");
const oneOf = (text) => ({ pick }) => pick(list(text));
const day = ({ below }, row) => [2024, 1 + below(12), 1 + (row + below(3)) % 28];
const cents = ({ below }) => two(below(100));
const MONTHS = list("Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec");
const TREES = "Ash|Elm|Oak|Birch|Cedar|Hazel|Rowan|Yew|Silver Fir|Larch|Alder|Maple";

/** Each kind of column has its headings, and makes a cell. */
const LEADS = [
  ["id|No|Ref|#|Position|Nr.", (_, row) => `${row + 1}`],
  ["Ticket|order_no|Beleg", (_, row) => `${7310 + row}`],
  ["Invoice|Issue|Case", (_, row) => `#${204 + row}`],
  ["Part|sku|Sample|Well", ({ pick, below }) => `${pick(list("A|BX-|S_|k."))}${below(400)}`],
  ["Date|Booked|Buchungstag|day", (...args) => day(...args).map(two).join("-")],
  ["Datum|Posted on|Fecha|交易日期", (...args) => day(...args).reverse().map(two).join(".")],
  ["Due|When|Date", ({ below, pick }) => `${1 + below(28)} ${pick(MONTHS)} 2023`],
  ["Timestamp|Logged|time|Zeit", (_, row) => `2024-03-05 ${two(row % 24)}:15:00`],
  ["t|Time (s)|x|Wavelength|Depth", (_, row) => (0.25 * row).toFixed(2)],
  ["Year|Season|Jahr", (_, row) => `${1990 + row}`],
  ["Period|Quarter", (_, row) => `${2001 + (row >> 2)} Q${1 + row % 4}`],
  ["Link|page|URL", ({ below }) => `https://example.org/a/${below(900)}`],
  ["Name|Member|Depot|Firm|Kunde|Species", oneOf(TREES)],
  ["Person|Author|Full name", (random) => `${oneOf(TREES)(random)} ${oneOf(TREES)(random)}`],
  [
    "Film|Album|Title",
    oneOf(
      "Rivers|Night: The Return|Total Eclipse|Note to Self|2 Days|*Stars|Go!|The Long Way Round the Hill|Source",
    ),
  ],
  [
    "Task|Step|Question",
    oneOf(
      "Sweep|Book the hall|Ask the bank about the rate for next year.|Pay rent|Is it done?|Fix: door",
    ),
  ],
  [
    "Comment|Feedback|Message",
    oneOf(
      "- bring a pen|Note: after ten|Fine.|Source: a friend|Rang twice, no answer|The parcel came late and the box was wet.|* see above",
    ),
  ],
  ["Street|Address", ({ below, pick }) => `${1 + below(90)} ${pick(list(TREES))} Road`],
  [
    "Setting|Parameter|key|Metric",
    oneOf("gain|mode|rate|span|Max depth|timeout|colour|Port|retries"),
  ],
];

const WORDS = [
  ["Town|Place|Ort|Branch", oneOf("Ulm|Bern|Graz|Bad Ems|Lyon|Porto|Gent|Turin")],
  ["Status|State|Stage|Result", oneOf("open|paid|late|On hold|done")],
  [
    "Payee|Description|Text|Verwendungszweck|Memo",
    oneOf(
      "Rent|Card 4411 Bakery|Ref: 2231 Water|Transfer to savings|Fee|SHOP 12 LEEDS|Salary for March, with a bonus",
    ),
  ],
  ["Role|Job|Group|Category", oneOf("Clerk|Driver|Head of Stock|Tools|Paint|Garden")],
  ["Contact|Mail|Email", ({ below }) => `user${below(90)}@example.org`],
  ["Currency|Ccy|Unit", oneOf("EUR|EUR|USD")],
  ["Owner|By|Checked by|de|fr", oneOf(TREES)],
  ["Remark|Comment|Notes", oneOf("ok|See above.|Note: fragile|Call first, then send|n/a|2 left")],
];

const NUMBERS = [
  ["qty|Count|Goals|Anzahl|Staff", ({ below }) => `${below(9)}`],
  ["Views|Stock|People|Clicks", ({ below }) => `${below(3000)}`],
  ["Score|Age|Size|Level", ({ below }) => `${below(100)}`],
  [
    "Amount|Price|Betrag|Debit|Balance|Total|金额",
    (random) => `${random.below(900) - 200}.${cents(random)}`,
  ],
  ["Cost|Fee|Spend", (random) => `$${random.below(90)}.${cents(random)}`],
  ["Temp|CH1|RH|Load|Voltage (V)|pH", ({ below }) => (below(4000) / 130).toFixed(3)],
  ["Share|CTR|Rate", ({ below }) => `${below(99)}.${below(9)}%`],
  ["Built|Since|Released", ({ below }) => `${1960 + below(60)}`],
];

/** Headings that are numbers, years or dates. */
const AXES = [
  (at) => `${at + 1}`,
  (at) => `${2019 + at}`,
  (at) => `${2024 - at}`,
  (at) => `${38 + 2 * at}`,
  (at) => `${5 * (at + 1)}`,
  (at) => `${400 + 25 * at}`,
  (at) => `2024-${two(at + 1)}-01`,
  (at) => `${MONTHS[at % 12]} 2024`,
  (at) => `Q${at + 1}`,
];

/** What an instrument records: a time, and a channel or two. */
function makeSeries(random) {
  const { pick, oneIn } = random;
  const kinds = [pick(LEADS.slice(7, 11)), ...times(oneIn(3) ? 2 : 1, () => NUMBERS[5])];
  return {
    names: kinds.map(([headings], at) => pick(list(headings)) + " b".repeat(at >> 1)),
    records: times(pick([12, 34]), (row) => kinds.map(([, cell]) => cell(random, row))),
  };
}

export function makeTable(random) {
  const { pick, below, oneIn } = random;
  if (oneIn(8)) return makeSeries(random);
  const pool = pick([WORDS, NUMBERS, NUMBERS, [...WORDS, ...NUMBERS], [
    ...WORDS,
    ...NUMBERS,
    ...LEADS,
  ]]);
  const kinds = [
    pick(LEADS),
    ...times(pick([0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 7, 11]), () => pick(pool)),
  ];
  const names = kinds.map(([headings]) => pick(list(headings)))
    .map((name, at, all) => all.indexOf(name) < at ? `${name} ${"abcdefghijkl"[at]}` : name);
  if (pool === NUMBERS && oneIn(6)) {
    const axis = pick(AXES);
    kinds.fill(pick(NUMBERS.slice(0, -1)), 1);
    for (let at = 1; at < names.length; at++) names[at] = axis(at - 1);
  }
  if (names.length > 2 && oneIn(20)) names[0] = "";
  if (oneIn(60)) names.fill("", 2);

  const hasLeadGaps = oneIn(8);
  const gaps = pick([0, 0, 0, 1, 3, 7]);
  const standIns = pick([0, 0, 0, 0, 0, 1, 3]);
  function cell(kind, row, at) {
    if ((at > 0 || hasLeadGaps) && below(10) < gaps) return "";
    const standsIn = NUMBERS.includes(kind) && below(10) < standIns;
    return standsIn ? pick(list("none|late|n/a|L|low|ask|-")) : kind[1](random, row);
  }
  const records = times(
    pick([1, 2, 3, 4, 5, 6, 8, 12, 20, 34]),
    (row) => kinds.map((kind, at) => cell(kind, row, at)),
  );
  if (oneIn(8)) records.slice(-1 - below(3)).forEach((record) => record.fill("", 1));
  return { names, records };
}
