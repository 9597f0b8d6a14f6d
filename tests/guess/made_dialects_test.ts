import { encodingByName, importCsv, parse, sniff } from "../../mod.ts";
import { two } from "../support.ts";
import { assertScores, times } from "./made.ts";

const oneOf = (...cells) => ({ pick }) => pick(cells);

const CELLS = [
  oneOf("bolt", "nut", "washer", "saw", "axe", "rope"),
  oneOf("bolt", "nut", "washer", "saw", "axe", "rope"),
  oneOf("Ann Lee", "Bo Park", "Cy Ash", "Di Elm"),
  oneOf("Lee, Ann", "Park, Bo", "Ash, Cy"),
  oneOf("red;blue", "red", "green;red;blue"),
  oneOf("a|b", "a", "b|c"),
  oneOf("Note: call back", "ask first; then pay", "about ~5", "see #tag", "it's fine"),
  oneOf('12"', 'the "big" one', "plain"),
  oneOf("'tis", "O'Hara", "'90s", "dogs'"),
  oneOf("two\nlines", "one line"),
  oneOf("a@x.org;b@x.org", "c@x.org"),
  oneOf("https://x.org/a?b=1", "https://x.org/c"),
  oneOf("Tom &amp; Jo", "caf&eacute;"),
  oneOf("fe80::1", "2001:db8::7", "aa:bb:cc"),
  oneOf("Room 12", "Room 7", "Room 9"),
  oneOf("C:\\temp\\", "D:\\"),
  oneOf("", "", "x"),
  ({ below }) => `${below(900)}`,
  ({ below }) => `${below(900)}`,
  ({ below }) => `${below(90)}.${below(9)}`,
  ({ below }) => `${below(90)},${two(below(100))}`,
  ({ below }) => `${1 + below(9)},${100 + below(900)}`,
  ({ below }) => `${1 + below(9)} ${100 + below(900)}`,
  ({ below }) => `${below(90)} €`,
  ({ below }) => `${below(24)}:${two(below(60))}`,
  ({ below }) => `2024-03-${two(1 + below(28))} 10:${two(below(60))}`,
];
const NAMES = ["id", "name", "town", "qty", "sum", "note"];
const DELIMITERS = [...",,,,;;;\t\t||  :#^~¦"];

/** A table in some dialect. Few writers quote more than they must. */
function makeFile(random) {
  const { pick, oneIn } = random;
  const columns = times(pick([1, 1, 2, 2, 3, 3, 4, 6]), () => pick(CELLS));
  const rows = times(pick([1, 2, 3, 4, 6, 9, 14]), () => columns.map((cell) => cell(random)));
  if (!oneIn(4)) rows.unshift(NAMES.slice(0, columns.length));
  if (columns.length > 1 && oneIn(6)) pick(rows).pop();
  const delimiter = pick(DELIMITERS);
  const quote = oneIn(7) ? "'" : '"';
  const escape = oneIn(8) ? "\\" : quote;
  const quoting = pick(["necessary", "necessary", "necessary", "words", "always", "never"]);

  function field(cell) {
    const breaksRow = cell.includes("\n") || (cell.includes(delimiter) && columns.length > 1);
    const isWanted =
      { necessary: cell.includes(quote), words: /[a-z]/.test(cell), always: true }[quoting];
    if (!breaksRow && !isWanted) return cell;
    const safe = escape === "\\" ? cell.replaceAll("\\", "\\\\") : cell;
    return quote + safe.replaceAll(quote, escape + quote) + quote;
  }
  const gap = oneIn(8) ? `${delimiter} ` : delimiter;
  const title = oneIn(5)
    ? pick([["Stock list"], ["Stock list", ""], ["# a; b; c", "# d; e; f"], ["Stock, north"]])
    : [];
  const lines = [...title, ...rows.map((row) => row.map(field).join(gap))];
  return { rows, delimiter, text: `${lines.join(oneIn(3) ? "\r\n" : "\n")}\n` };
}

Deno.test("made files are read in the dialect that they were written in, or the doubt is told", () =>
  assertScores(4000, (random) => {
    const { rows, text } = makeFile(random);
    let isTold = false;
    const read = parse(text, {
      skipEmptyLines: false,
      onIssue: ({ code }) => isTold ||= /ambiguous|suspect/.test(code),
    });
    const isRight = JSON.stringify(read.slice(-rows.length)) === JSON.stringify(rows);
    const isList = rows[0].length === 1;
    const points = {
      tables: isRight && !isList,
      lists: isRight && isList,
      rightAndQuiet: isRight && !isTold,
      rightOrTold: isRight || isTold,
      confidenceIsApt: sniff(text).confidence >= 0.5 === isRight,
    };
    return { file: text, points };
  }, { tables: 2590, lists: 905, rightAndQuiet: 3460, rightOrTold: 3520, confidenceIsApt: 3500 }));

/** Each spoils the fields of one line. */
const DAMAGE = [
  (fields, at) => fields.with(at, `"${fields[at]}`).join(),
  (fields, at) => fields.with(at, `"Big" ${fields[at]}`).join(),
  (fields, at) => fields.toSpliced(at, 0, "").join(),
  (fields) => fields.join(";"),
  (fields) => fields.join(" "),
  (fields) => `"${fields.join().replaceAll('"', '""')}"`,
];

function makeDamagedFile(random, kinds) {
  const { pick, below, oneIn } = random;
  const columns = times(pick([2, 3, 3, 4, 6]), () => pick(CELLS));
  const rows = times(pick([3, 5, 9, 14]), () => columns.map((cell) => cell(random)));
  const field = (cell) => /[,"\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lines = rows.map((row) => row.map(field).join());
  const spoilt = new Set(times(pick([0, 1, 1, 2]), () => below(rows.length)));
  for (const at of spoilt) lines[at] = pick(kinds)(rows[at].map(field), below(columns.length));
  const text = `${NAMES.slice(0, columns.length)}\n${lines.join("\n")}${oneIn(4) ? "" : "\n"}`;
  return { rows, spoilt, text };
}

Deno.test("repair gives back the rows of made files, and a clean one raises no issue", () =>
  assertScores(1500, (random) => {
    const { rows, spoilt, text } = makeDamagedFile(random, DAMAGE);
    let isTold = false;
    const options = { delimiter: ",", quote: '"', trim: false, onIssue: () => isTold = true };
    const read = parse(text, { ...options, repair: true }).slice(1);
    const lines = new Set(read.map((row) => row.join("\t").replace(/"(?:Big" )?/g, "")));
    const points = {
      counts: read.length === rows.length,
      rows: rows.filter((row) => lines.has(row.join("\t").replaceAll('"', ""))).length,
      toldIfSpoilt: isTold === spoilt.size > 0,
    };
    return { file: text, points };
  }, { counts: 1436, rows: 11413, toldIfSpoilt: 1496 }));

Deno.test("in an upload of a made file, a quote that opens by mistake costs only its own row", () =>
  assertScores(900, async (random) => {
    const { rows, spoilt, text } = makeDamagedFile(random, DAMAGE.slice(0, 2));
    const { records, rejected } = await importCsv(text, {
      delimiter: ",",
      quote: '"',
      types: { id: "string" },
    });
    const found = new Set(records.map((record) => Object.values(record).join()));
    const points = {
      counts: records.length + rejected.length === rows.length,
      soundRows: rows.filter((row, at) => !spoilt.has(at) && found.has(row.join())).length,
    };
    return { file: text, points };
  }, { counts: 887, soundRows: 6060 }));

const WORDS = {
  "windows-1252": "Müller Größe café Été niño São à l’eau m² 5€ °C Århus «oui» ÉCOLE it’s ½ Þór",
  "windows-1250": "Łódź Plzeň Győr książka řeka Şoseaua Žilina część ŠKODA může",
  "windows-1251": "Москва Київ цена ИТОГО и София товар №5 Њ руб.",
  "windows-1254": "İzmir ışık Muğla çarşı ödeme İŞ",
  "windows-1253": "Αθήνα τιμή ποσότητας ΕΛΛΑΣ και ο",
  "windows-1255": "שלום מחיר ירושלים צה״ל כסף עץ",
  "windows-1256": "القاهرة سعر مدينة تهران على پول",
  "macintosh": "Müller Größe café Été niño garçon",
  "shift_jis": "東京 すし カメラ ｶﾒﾗ 価格 鰻 、 山田",
  "gbk": "北京 价格 公司 ， 数量 王 魑",
  "euc-kr": "서울 가격 김 원 수량 닭",
  "big5": "台北 價格 公司 ， 數量 王 龜",
};

Deno.test("the code page of made files is guessed from a word or two", () =>
  assertScores(1500, ({ pick, oneIn }) => {
    const name = pick(Object.keys(WORDS));
    const words = times(pick([1, 1, 2, 3]), () => pick(WORDS[name].split(" ")));
    const text = `id,${oneIn(8) ? "A" : ""}${words.join(pick([" ", ",", "\n"]))}\n`;
    const bytes = encodingByName(name).encode(text);
    const isRight = new TextDecoder(sniff(bytes).encoding).decode(bytes) === text;
    const isAlphabet = /^windows|mac/.test(name);
    return {
      file: text,
      points: { alphabets: isRight && isAlphabet, ideographs: isRight && !isAlphabet },
    };
  }, { alphabets: 903, ideographs: 445 }));
