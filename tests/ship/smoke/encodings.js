// Codes from the WHATWG Encoding Standard on which runtimes, or its two directions, differ.
const BAD = "\ufffd";

/** The label, the bytes, and their text. Each goes both ways. */
const PAIRS = [
  ["shift_jis", "fa5c fa40 81ca", "纊ⅰ￢"],
  ["gb18030", "a2e3 81308938 9439fc36", "€ß😀"],
  ["gbk", "80", "€"],
  ["euc-kr", "8c63 8141 c652 a2e6", "똠갂힣€"],
  ["euc-jp", "c6fc 8eb1", "日ｱ"],
  ["big5", "a451 f9f9 a3e1", "十═€"],
  ["iso-2022-jp", "1b2442 467c4b5c 1b2842 2c 1b284a 5c 31 1b2442 467c 1b2842", "日本,¥1日"],
  ["koi8-u", "ae", "ў"],
  ["ibm866", "1a 7f", "\x1a\x7f"],
];

/** Bad bytes, which must not take a delimiter with them. */
const DAMAGED = [
  ["gbk", "8131", BAD],
  ["gbk", "8131 2c", `${BAD}1,`],
  ["shift_jis", "85 7c", `${BAD}|`],
  ["euc-kr", "80 c9a1", BAD + BAD],
  ["euc-jp", "85 2c", `${BAD},`],
  ["iso-2022-jp", "1b24 0a", `${BAD}$\n`],
  ["windows-1253", "aa", BAD],
];

const bytesOf = (hex) => Uint8Array.from(hex.match(/\w\w/g), (byte) => parseInt(byte, 16));

export async function checkEncodings({ encodingByName, parse }, same) {
  for (const [label, hex, text] of [...PAIRS, ...DAMAGED]) {
    const codec = encodingByName(label, { replace: true });
    const oneByOne = Array.from(bytesOf(hex), (byte) => Uint8Array.of(byte));
    same([label, codec.decode(bytesOf(hex)), await codec.decodeAsync(oneByOne)], [
      label,
      text,
      text,
    ]);
  }
  for (const [label, hex, text] of PAIRS) {
    same([label, ...await encodingByName(label).encodeAsync([...text])], [label, ...bytesOf(hex)]);
  }

  // A Hong Kong character is read, or refused with the reason.
  const issues = [];
  const [[cell]] = parse(bytesOf("8740"), {
    encoding: "big5",
    onIssue: (i) => issues.push(i.message),
  });
  same(cell === "䏰" || /runtime lacks/.test(issues.join()), true);

  const buffers = [new ArrayBuffer(3, { maxByteLength: 9 })];
  if (globalThis.SharedArrayBuffer) buffers.push(new SharedArrayBuffer(3));
  for (const bytes of buffers.map((buffer) => new Uint8Array(buffer))) {
    bytes.set([0x61, 0x2c, 0x62]);
    same([parse(bytes), parse(bytes, { detect: false })], [[["a", "b"]], [["a", "b"]]]);
    same(encodingByName("utf-8").decode(bytes), "a,b");
  }
}
