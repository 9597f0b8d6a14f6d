import assert from "node:assert/strict";
import { labelRows, map, pipe, readCsv, take, toArray } from "../../mod.ts";
import { lines } from "../support.ts";

const label = (source) =>
  toArray(pipe(source, readCsv({ delimiter: ",", skipEmptyLines: false }), labelRows()));

/** Each line of a page starts with the first letter of its role, and with its table if not 0. */
const PAGES = {
  "sums alone make no total of a row that is filled like the records": `
    h  depot,qty,mass
    d  east,120,31.5
    d  west,345,12.25
    d  north,77,40
    d  Alles zusammen,542,83.75`,
  "a label with gaps makes a total although the sums are off": `
    h  Datum,Text,Betrag
    d  01.03.2024,Miete,500
    d  02.03.2024,Strom,80
    t  Summe,,990`,
  "amounts with a currency add up too": `
    h  part,sum
    d  bolt,USD 4.50
    d  nut,USD 7
    t  Total,USD 11.50`,
  "a label alone makes no total": `
    h  firm,staff
    d  Acme,10
    d  Bolt,5
    d  Total,7`,
  "a small sum by chance makes no total": `
    h  name,wins
    d  Ash,1
    d  Elm,2
    d  Oak,3`,
  "a subtotal that has its sums is a total, and the heading of a group is data": `
    h  item,qty,sum
    d  Tools,,
    d  saw,2,30
    d  axe,1,25
    t  Subtotal,3,55
    d  Paint,,
    d  red,4,12
    d  blue,1,9
    t  Total,8,76
    t  Average,2,19`,
  "footnotes follow the data": `
    n  Table 4. Waste by kind,,
    b  ,,
    h  Kind,2023,2024
    d  Paper,120.5,131.25
    d  Glass,45.5,48.75
    n  * Hazardous waste is left out.,,
    n  Source: the county's books,,`,
  "a SQL client draws a rule and counts its rows": `
    h  id,name
    n  ----,------
    d  1,Ash
    d  2,Elm
    d  3,Oak
    n  (3 rows)`,
  "a count of rows ends a single column too": `
    h  id
    ${lines(60, (n) => `d  ${7 * n + 1}`)}n  60 rows selected.`,
  "settings of several kinds are the title of a series that is just as wide": `
    n  Model,X1
    n  Channel,CH1
    n  Unit,V
    n  Rate,500
    n  Gain,2.5
    h  time,volts
    ${lines(16, (n) => `d  ${n}.5,0.${n}`)}`,
  "a balance in the title may be as wide as the records": `
    n  Account,,,Number: 123
    n  January to May
    n  Last balance,,,,100.00,EUR
    n  Pending payments are not shown.
    h  Day,Value date,Kind,Debit,Credit,Currency
    ${
    lines(16, (n) => `d  2024-01-${10 + n},2024-01-${10 + n},card,${n}.50,,EUR`)
  }t  Balance,2024-05-31,,,200.00,EUR`,
  "a header is no title of the series under its first odd records": `
    h  day,amount,payee
    d  open,pending,Elm
    ${lines(16, (n) => `d  2024-01-${10 + n},${n}.50,Ash`)}`,
  "a header that is repeated above a series keeps its first record": `
    h  day,amount,payee
    d  open,4.50,Elm
    b  
    h1 day,amount,payee
    ${lines(16, (n) => `d1 2024-01-${10 + n},${n}.50,Ash`)}`,
  "a small table above a series stays a table": `
    h  town,people
    d  Ash,100
    d  Elm,250
    b  
    h1 day,rain
    ${lines(16, (n) => `d1 2024-01-${10 + n},${n}.5`)}`,
  "dated balances that lack the cells of the records close a table": `
    h  Day,Payee,Purpose,Reference,Amount
    d  2024-01-10,Ash,rent,,-500.00
    d  2024-01-11,Elm,tea,,-3.50
    d  2024-01-12,Oak,pay,,900.00
    b  
    t  2024-01-01,,,Opening balance,100.00
    t  2024-01-31,,,Closing balance,496.50`,
  "units of one letter in brackets belong to the header": `
    h  Time,Load
    h  (s),(N)
    d  0.1,2.5
    d  0.2,2.75`,
  "the zeros of the accounting format are no units": `
    h  name,budget,spent
    d  Ash,$ -,$ -
    d  Elm,$ 12.00,$ 3.00
    d  Oak,$ 14.00,$ 5.00`,
  "channels may be named by their numbers": `
    h  x-axis,1,2
    h  second,Volt,Volt
    d  0.1,2.5,0.5
    d  0.2,2.75,0.25`,
  "the name of the dates may have a row of its own": `
    h  Price,Close,High
    h  Ticker,ABC,ABC
    h  Date,,
    d  2024-01-10,2.5,2.75
    d  2024-01-11,2.25,2.5`,
  "a logger has settings above its names and units": `
    n  TOA5,Site 1,CR1000,4711,CPU:main.CR1
    h  TIMESTAMP,RECORD,Batt,Temp
    h  TS,RN,Volts,Deg C
    h  ,,Min,Avg
    d  2024-03-01 00:00:00,0,12.6,3.5
    d  2024-03-01 00:10:00,1,12.6,3.25
    d  2024-03-01 00:20:00,2,12.5,3.75`,
  "settings are notes although they outnumber the records": `
    n  Account:,DE12 3456,
    b  ,,
    n  Opening balance:,100.50,
    n  Closing balance:,20.00,
    n  Limit:,500,
    b  ,,
    h  Day,Text,Amount
    d  2024-01-30,Rent,-80.50`,
  "records of words are no header for the wider rows that touch them": `
    h  name,town,
    ${lines(6, (n) => `d  Tree ${"abcdef"[n]},Town ${"uvwxyz"[n]},`)}d  year,low,high
    d  100,1,2
    d  101,3,4`,
  "losses in brackets are no scales": `
    h  Item,Plan,Actual
    d  Rent,"(1,000)","(1,000)"
    d  Power,(250),(310)
    d  Sales,900,950`,
  "a word where a value belongs makes no header of a record": `
    h  name,score
    d  Ann,absent
    d  Bo,12
    d  Cy,15`,
  "the name of the rows may stand alone above the others": `
    n  Table 9. Prices by year,,
    b  ,,
    h  Commodity,,
    h  ,2023,2024
    d  Oats,101.4,100.2
    d  Rye,94.1,96.2`,
  "a title that a spreadsheet has padded is found above a table of words": `
    n  Meetings,,
    h  Host,Guest,Purpose
    d  Ash,Elm,budget
    d  Oak,,`,
  "a title belongs to the table below it, and a footnote to the one above": `
    h  day,sum
    d  2024-03-01,10
    d  2024-03-02,15
    n  * estimated
    b
    n1 Stock
    h1 part,qty,mass
    d1 bolt,4,1.5
    d1 nut,7,0.5`,
  "a table of words may follow one of numbers": `
    h  day,sum
    d  2024-03-01,10
    d  2024-03-02,15
    b
    h1 name,town,role
    d1 Ash,Alder,clerk
    d1 Elm,Birch,driver`,
  "a table of words may follow another that starts with the same name": `
    h  Member,Place,Purpose
    d  Ash,Ulm,a visit
    d  Elm,Bern,a talk
    b
    h1 Member,Date of gift,Giver
    d1 Ash,early May,a baker
    d1 Elm,late June,a printer`,
  "rows of zeros are no repeated header": `
    d  0,0
    d  0,0
    d  1,4`,
  "a sparse last row is data": `
    h  name,town,phone
    d  Ash,Alder,12
    d  Elm,Birch,34
    d  Oak,,`,
};

for (const [name, page] of Object.entries(PAGES)) {
  Deno.test(name, async () => {
    const rows = page.trim().split("\n").map((line) => line.trimStart());
    const found = await label(rows.map((row) => `${row.slice(3)}\n`).join(""));
    assert.deepEqual(
      found.map(({ role, table, cells }) => `${role[0]}${table || ""} ${cells[0]}`),
      rows.map((row, at) => `${row.slice(0, 2).trim()} ${found[at].cells[0]}`),
    );
  });
}

Deno.test("a header's rows carry the joined names, so that a caller can compose `table`", async () => {
  const text = "Log\n\ntime,temp\ns,degC\n0,20.5\n1,20.7\n";
  const rows = await label(text);
  const { names } = rows.find(({ role }) => role === "header");
  const data = rows.filter(({ role }) => role === "data").map(({ cells }) => cells);
  assert.deepEqual([names, ...data], [["time s", "temp degC"], ["0", "20.5"], ["1", "20.7"]]);
});

Deno.test("each row comes back with its cells and its line", async () => {
  assert.deepEqual(await label('a,b\n"x\ny",1\nz,2'), [
    { role: "header", table: 0, cells: ["a", "b"], line: 1, names: ["a", "b"] },
    { role: "data", table: 0, cells: ["x\ny", "1"], line: 2 },
    { role: "data", table: 0, cells: ["z", "2"], line: 4 },
  ]);
});

for (const [kind, row] of Object.entries({ notes: ["# note"], blanks: [""], words: ["a", ""] })) {
  Deno.test(`an endless run of ${kind} is labelled with a bounded look-ahead`, async () => {
    let pulled = 0;
    function* rows() {
      yield* [["day", "sum"], ["2024-03-01", "10"], ["2024-03-02", "15"]];
      for (;; pulled++) yield row;
    }
    await toArray(pipe(rows(), labelRows(), map(({ role }) => role), take(3000)));
    assert.ok(pulled > 2900 && pulled < 4100, `${pulled} rows were read`);
  });
}

Deno.test("records and typed cells are refused", async () => {
  for (const row of [{ a: "1" }, [1]]) {
    await assert.rejects(toArray(pipe([row], labelRows())), /arrays of strings/);
  }
});
