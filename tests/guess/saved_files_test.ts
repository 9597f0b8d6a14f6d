import assert from "node:assert/strict";
import iconv from "iconv-lite";
import { parse, sniff } from "../../mod.ts";
import { bytesOf, issuesOf, lines, readBothWays, utf8Of } from "../support.ts";

const CLEAN = 'part,mass,note\nécrou,4.5,"small, €2"\nrod,12.25,größer\n';
const SEMICOLONS = "part;mass;note\nécrou;4,5;small, €2\nrod;12,25;größer\n";
const RECORDS = [{ part: "écrou", mass: 4.5, note: "small, €2" }, {
  part: "rod",
  mass: 12.25,
  note: "größer",
}];
const encoded = (text, name) => new Uint8Array(iconv.encode(text, name));

const WAYS = {
  "as UTF-8 with a mark": utf8Of(`\ufeff${CLEAN}`),
  "as UTF-16LE with a mark": encoded(`\ufeff${CLEAN}`, "utf-16le"),
  "as UTF-16BE with a mark": encoded(`\ufeff${CLEAN}`, "utf-16be"),
  "as UTF-16LE without one": encoded(CLEAN, "utf-16le"),
  "as UTF-16BE without one": encoded(CLEAN, "utf-16be"),
  "as Windows-1252": encoded(CLEAN, "windows-1252"),
  "with semicolons and decimal commas": SEMICOLONS,
  "with tabs": SEMICOLONS.replaceAll(";", "\t"),
  "with pipes": SEMICOLONS.replaceAll(";", "|"),
  "with a sep line": `sep=;\r\n${SEMICOLONS}`,
  "with CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "with CR": CLEAN.replaceAll("\n", "\r"),
  "with CR CR LF": CLEAN.replaceAll("\n", "\r\r\n"),
  "without a last line end": CLEAN.trimEnd(),
  "with Ctrl-Z": `${CLEAN}\x1a`,
  "with a title": `Stock list\n${CLEAN}`,
  "with a padded title and a blank row": `Stock list;;\n;;\n${SEMICOLONS}`,
  "with empty lines": `\n${CLEAN.replaceAll("\n", "\n\n")}`,
  "with rows of delimiters": SEMICOLONS.replaceAll("\n", "\n;;\n"),
  "with a delimiter at each line's end": SEMICOLONS.replaceAll("\n", ";\n"),
  "with a space after each delimiter": SEMICOLONS.replaceAll(";", "; "),
  "with single quotes": CLEAN.replaceAll('"', "'"),
};

for (const [way, input] of Object.entries(WAYS)) {
  Deno.test(`a table saved ${way} gives the records of the clean file`, async () => {
    assert.deepEqual(await readBothWays(input, { header: true, types: true }), RECORDS);
  });
}

const TEXTS = {
  "windows-1252": [
    "café crème",
    "Größe Müller",
    "año España",
    "São João ação",
    "Ærø blåbær",
    "20 °C, 5 µm",
    "£25",
    "it’s “so”",
    "Þórður",
    "città è più",
  ],
  "windows-1250": [
    "Łódź żółć",
    "Kraków, Gdańsk",
    "příliš žluťoučký",
    "České Budějovice",
    "Győr, tűz, erdő",
    "Čačak Šibenik ćup",
    "Bucureşti ţară",
  ],
  "windows-1251": ["Москва", "Привет, мир", "ИТОГО ПО СЧЕТУ", "Київ, Україна", "да"],
  "shift_jis": ["東京都", "こんにちは", "山田商店 カタログ", "ｶﾌﾞｼｷｶﾞｲｼｬ 振込"],
  "gbk": ["北京市", "你好，世界", "产品名称 数量 价格", "上海", "下午 20°C 90°C"],
  "euc-kr": ["서울특별시", "안녕하세요", "2024년 3월"],
  "big5": ["臺北市", "你好，世界", "產品名稱 數量 價格"],
  "windows-1253": ["Θεσσαλονίκη", "Καλημέρα κόσμε", "ΣΥΝΟΛΟ ΠΩΛΗΣΕΩΝ"],
  "windows-1254": ["İstanbul, Eskişehir", "ışık ve kağıt"],
  "windows-1255": ["ירושלים", "שלום עולם"],
  "windows-1256": ["القاهرة", "مرحبا بالعالم"],
  "macintosh": ["Côte d'Or, crème brûlée", "Müller, Köln, Straße"],
};

for (const [encoding, texts] of Object.entries(TEXTS)) {
  Deno.test(`${encoding} is guessed from a few words, and the guess is reported`, async () => {
    for (const text of texts) {
      const bytes = encoded(`id;text\n1;${text}\n`, encoding);
      assert.deepEqual(await readBothWays(bytes), [["id", "text"], ["1", text]]);
      assert.match(issuesOf(bytes).join(), /^ambiguous 2:\d+$/);
    }
  });
}

Deno.test("a code page that shows only after much ASCII is still read right", async () => {
  const bytes = encoded(`${lines(20_000, (n) => `${n},plain`)}0,Москва\n`, "windows-1251");
  assert.deepEqual((await readBothWays(bytes)).at(-1), ["0", "Москва"]);
  assert.equal(sniff(bytes).encoding, "windows-1251");
  assert.deepEqual(issuesOf(bytes), ["ambiguous 20001:3"]);
});

Deno.test("undecodable bytes are reported by line, and a real U+FFFD is not", () => {
  const bytes = Uint8Array.of(
    ...utf8Of(`${"é".repeat(9)},\ufffd\n`),
    ...bytesOf("a,\xff\xff\nb,c\xc3"),
  );
  assert.deepEqual(parse(bytes, { strict: false }).slice(1), [["a", "\ufffd\ufffd"], [
    "b",
    "c\ufffd",
  ]]);
  assert.deepEqual(issuesOf(bytes), ["invalid_encoding 2:3", "invalid_encoding 3:4"]);
  assert.throws(() => parse(bytes), { code: "invalid_encoding", line: 2 });
  assert.deepEqual(issuesOf(bytesOf("\xff\xfea\0\xfd\xff\n\0\0\xd8")), ["invalid_encoding 2:1"]);
});

Deno.test("other kinds of file are refused by name", () => {
  const files = {
    workbook: "PK\x03\x04\x14\0",
    xls: "\xd0\xcf\x11\xe0\xa1",
    PDF: "%PDF-1.7\n",
    gzip: "\x1f\x8b\x08",
  };
  for (const [kind, start] of Object.entries(files)) {
    assert.throws(() => parse(bytesOf(start)), { code: "not_csv", message: new RegExp(kind) });
  }
  assert.throws(() => parse(encoded("\ufeffa,b", "utf-32le")), { message: /UTF-32/ });
  assert.deepEqual(parse("PK,name\n1,x"), [["PK", "name"], ["1", "x"]]);
});
