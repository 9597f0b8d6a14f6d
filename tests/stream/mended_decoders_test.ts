// The decoders that stand in where a runtime departs from the standard. Deno keeps to it, so it is the judge.
import assert from "node:assert/strict";

/** A copy of the module that has found the runtime's decoders wrong. */
async function mendingModule() {
  const module = await import("../../src/stream/encodings/legacy_decoders.ts?mending");
  const { decode } = TextDecoder.prototype;
  TextDecoder.prototype.decode = () => "";
  try {
    assert.equal(module.departsFromStandard(), true);
  } finally {
    TextDecoder.prototype.decode = decode;
  }
  return module;
}

const { mendedDecoder } = await mendingModule();
const hex = (text) => Uint8Array.from(text.split(" "), (byte) => parseInt(byte, 16));

function decoded(name, bytes, size) {
  const decode = mendedDecoder(name);
  let text = "";
  for (let at = 0; at < bytes.length; at += size) {
    text += decode(bytes.subarray(at, at + size), false);
  }
  return text + decode(new Uint8Array(0), true);
}

const SEQUENCES = {
  "shift_jis": ["93 8c 2c 8b 9e", "b1 80 e0 40", "81 2c 41", "41 93", "fd 41"],
  "euc-jp": ["c5 ec 2c 8e b1", "8f b0 a1 41", "8f 2c 41", "8e e0 41", "a4 2c", "41 8f b0", "80 41"],
  "euc-kr": ["c7 d1 2c 8c 63", "81 41 a1 41 c6 52 b0 a1", "a2 e6 a2 e7", "81 2c", "81 5b", "ff 41"],
  "big5": ["a4 40 2c a4 a4", "a3 c0 a3 df a3 e0 f9 fe", "a4 2c", "41 a4"],
  "gb18030": [
    "d6 d0 2c 80",
    "81 30 81 30 41",
    "90 30 81 30",
    "81 30 2c 41",
    "81 30 81 2c",
    "81 30",
  ],
  "gbk": ["d6 d0 81 30 81 30"],
  "koi8-u": ["ae be c1 41"],
  "windows-1253": ["aa e1 41"],
  "iso-2022-jp": [
    "1b 24 42 45 6c 35 7e 1b 28 42 2c 41",
    "1b 24 40 45 6c",
    "1b 28 4a 5c 7e 41 1b 28 42 5c 7e",
    "1b 28 49 21 5f 60 20",
    "1b 28 42 1b 28 42 41",
    "0e 0f 80 41",
    "1b 41 41",
    "41 1b",
    "1b 24 42 45 1b 28 42 41",
    "1b 24 42 20 45 6c 45 7f 45",
  ],
};

for (const [name, sequences] of Object.entries(SEQUENCES)) {
  Deno.test(`mended ${name} is read as the standard says, wherever it is cut`, () => {
    for (const sequence of sequences) {
      const bytes = hex(sequence);
      const expected = new TextDecoder(name).decode(bytes);
      for (const size of [1, 2, 100]) assert.equal(decoded(name, bytes, size), expected, sequence);
    }
  });
}

Deno.test("an encoding that every runtime reads rightly is not mended", () => {
  assert.equal(mendedDecoder("windows-1251"), undefined);
});
