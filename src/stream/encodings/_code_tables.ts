// The platform only decodes legacy encodings, so the way back is learnt by decoding every code.
import { times } from "../helpers/numbers.ts";
import { createDecoder } from "./decoders.ts";

const tables = new Map<string, Map<number, number>>();

/** By code point, the one or two bytes that the WHATWG standard writes for it. */
export function codeTable(name: string): ReadonlyMap<number, number> {
  if (!tables.has(name)) tables.set(name, learnTable(name));
  return tables.get(name)!;
}

function learnTable(name: string): Map<number, number> {
  const table = new Map<number, number>();
  const decode = createDecoder(name);
  const learn = (code: number, ...bytes: number[]) => {
    const { text, invalid } = decode(Uint8Array.from(bytes), true);
    if (invalid.length > 0 || [...text].length !== 1) return false;
    const known = table.get(text.codePointAt(0)!);
    if (known === undefined || givesWay(name, known, text)) table.set(text.codePointAt(0)!, code);
    return true;
  };
  const leads = times(0x80, (at) => 0x80 + at).filter((b) => !learn(b, b));
  for (const lead of leads) {
    for (let trail = 0x40; trail < 0xff; trail++) learn(lead << 8 | trail, lead, trail);
  }
  return table;
}

/** Of several codes for one character the standard writes the first, with these exceptions. */
function givesWay(name: string, code: number, character: string): boolean {
  // NEC's copies of IBM's characters.
  if (name === "shift_jis") return code >= 0xed40 && code < 0xf000;
  // The Hong Kong supplement, and six characters that the standard lists.
  if (name === "big5") return code < 0xa100 || "═╞╡╪十卅".includes(character);
  // The euro sign has one byte only in GBK.
  return name === "gb18030" && code === 0x80;
}

/** How many codes of four bytes lie in the first plane, and where those of the others start. */
const FIRST_PLANE_CODES = 39_420;
const OTHER_PLANES_AT = 189_000;

let firstPlane: Map<number, number> | undefined;

/** GB18030 numbers all characters that have no shorter code, and spells that number in four bytes. */
export function fourByteCode(codePoint: number): number | undefined {
  if (!firstPlane) {
    const codes = new DataView(new ArrayBuffer(4 * FIRST_PLANE_CODES));
    for (let at = 0; at < FIRST_PLANE_CODES; at++) codes.setUint32(4 * at, spell(at));
    const { text } = createDecoder("gb18030")(new Uint8Array(codes.buffer), true);
    firstPlane = new Map(Array.from(text, (character, at) => [character.charCodeAt(0), at]));
  }
  const at = codePoint > 0xffff ? OTHER_PLANES_AT + codePoint - 0x10000 : firstPlane.get(codePoint);
  return at === undefined ? undefined : spell(at);
}

/** Its places count to 126, 10, 126 and 10. */
function spell(number: number): number {
  const places = number / 12_600 << 24 | number / 1260 % 10 << 16 | number / 10 % 126 << 8;
  return 0x81308130 + places + number % 10;
}
