// Files of the kinds that have fast paths, and the calls that people make on them.
import { z } from "zod";
import * as csv from "../../mod.ts";
import { cut, two, utf8Of } from "../support.ts";

const day = (at) => two(at % 28 + 1);
const month = (at) => two(at % 12 + 1);
const cents = (at) => two(at * 37 % 100);
const NAMES = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch"];
const name = (at) => NAMES[at % NAMES.length];

/** Each has the lines above its records, a record, and perhaps the lines below. */
const FILES = {
  plain: [
    "id,name,price,paid,day",
    (at) => `${at},${name(at)},${at % 900}.${cents(at)},${at % 3 > 0},2024-${month(at)}-${day(at)}`,
  ],
  quoted: [
    '"id","note","price","at"\r',
    (at) =>
      `"${at}","${name(at)}, ${at % 9 ? "tall" : 'the ""old"" one\nby the gate'}","${at}.5",` +
      `"2024-${month(at)}-${day(at)}T10:${day(at)}:00.250Z"\r`,
  ],
  german: [
    "Konto;4711\n\nDatum;Empfänger;Betrag;Anteil",
    (at) =>
      `${day(at)}.${month(at)}.2024;${name(at)}öl;${at % 5 ? "" : "-"}${at % 9 + 1}.2${cents(at)},${
        cents(at + 1)
      } €;${at % 100},5 %`,
    "Summe;;1.000,00 €;",
  ],
  american: [
    "Order,Placed,Shipped,Amount,Zip",
    (at) =>
      `A-${at},${at % 12 + 1}/${at % 28 + 1}/2024 ${at % 12 + 1}:${day(at)} PM,${
        day(at)
      } Mar 2024,` +
      `${at % 7 ? `"$1,2${cents(at)}.50"` : `($${at % 90}.25)`},0${1000 + at % 800}`,
  ],
  gaps: [
    "id\tlevel\tcount\tlarge\tremark",
    (at) =>
      `${at}\t${at % 4 ? `${at % 50}.25e-3` : ""}\t${at % 11 ? at % 300 : "NA"}\t` +
      `9007199254741${100 + at % 900}\t${at % 6 ? "" : " see über 😀 "}`,
  ],
  words: ["tree|place|kind", (at) => `${name(at)} ${at}|North ${name(at + 2)}|${name(at + 4)}`],
  ragged: [
    "id,name,count,rest",
    (at) => at % 97 === 96 ? `${at},5" ${name(at)}` : `${at},${name(at)},${at % 40},x`,
  ],
  wide: [
    Array.from({ length: 70 }, (_, column) => `c${column}`).join(),
    (at) => Array.from({ length: 70 }, (_, column) => (at + column) % 31).join(),
  ],
};

const header = true;
const drain = (bytes, stage) => csv.pipe(cut(bytes, 65_536), stage, csv.toArray);
const onIssue = () => {};

const CALLS = {
  "parse": ({ text }) => csv.parse(text),
  "parse typed": ({ text }) => csv.parse(text, { header, types: true }),
  "parse portably": ({ text }) => csv.parse(text, { header, types: "auto", simd: false }),
  "readCsv": ({ bytes }) =>
    drain(bytes, csv.readCsv({ header, table: 0, types: "columns", onIssue })),
  "importCsv": ({ bytes }) => csv.importCsv(bytes),
  "importCsv checked": ({ bytes, records: [first] }) => {
    const names = Object.keys(first);
    const schema = z.object(Object.fromEntries(names.map((name) => [name, z.any()])));
    return csv.importCsv(bytes, { schema, unique: [names[0]], maxBytes: 1e6, maxIssues: 1e4 });
  },
  "importRows": ({ bytes }) => drain(bytes, csv.importRows()),
  "parseColumns": ({ bytes }) => csv.parseColumns(bytes, { onInvalid: "null" }),
  "readColumns": ({ bytes }) =>
    drain(bytes, csv.readColumns({ table: 0, types: "auto", onInvalid: "null", onIssue })),
  "stringify": ({ records }) => csv.stringify(records),
  "writeCsv": ({ records }) => csv.pipe(records, csv.writeCsv(), csv.toArray),
};

/** A few records, a sample's worth, and more than the kernel's window, counted in bytes. */
const SIZES = { small: 1500, medium: 30_000, large: 150_000 };

async function inputOf([above, record, below], size) {
  let text = `${above}\n`;
  for (let at = 0; text.length < size; at++) text += `${record(at)}\n`;
  if (below) text += `${below}\n`;
  const { records } = await csv.importCsv(text);
  return { text, bytes: utf8Of(text), records };
}

/** Each call on each file, under a name, with a run for each size. */
export async function* workloads() {
  for (const [kind, file] of Object.entries(FILES)) {
    const inputs = [];
    for (const size of Object.values(SIZES)) inputs.push(await inputOf(file, size));
    for (const [call, run] of Object.entries(CALLS)) {
      yield { name: `${call}, ${kind}`, runs: inputs.map((input) => () => run(input)) };
    }
  }
}
