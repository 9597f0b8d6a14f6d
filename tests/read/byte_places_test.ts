// A part of a file tells where an issue is by its byte, which is found from a line and a column.
import assert from "node:assert/strict";
import iconv from "iconv-lite";
import { BytePlaces } from "../../src/read/chains/parts.ts";
import { cut, utf8Of } from "../support.ts";

function placesIn(bytes, start, encoding, size = 5) {
  const places = new BytePlaces(start, encoding);
  for (const chunk of cut(bytes, size)) {
    places.add(chunk);
    places.keep();
  }
  return places;
}

for (const encoding of ["utf-8", "utf-16le", "utf-16be"]) {
  Deno.test(`each character's byte is found in ${encoding}, in any order of asking`, () => {
    const texts = ["aé\r\n", "😀b\n", "c\r\r\n", "€\r", "de"];
    for (const [start, mark] of [[0, ""], [0, "\ufeff"], [100, ""]]) {
      const bytes = new Uint8Array(iconv.encode(mark + texts.join(""), encoding));
      const characters = texts.flatMap((text, line) =>
        [...text.trimEnd()].map((_, column) => {
          const before = [mark, ...texts.slice(0, line), ...[...text].slice(0, column)].join("");
          return [line + 1, column + 1, start + iconv.encode(before, encoding).length];
        })
      );
      const places = placesIn(bytes, start, encoding);
      for (const [line, column, offset] of [...characters, ...characters.toReversed()]) {
        assert.equal(places.find(line, column), offset, `${start} ${line}:${column}`);
      }
      assert.equal(places.find(5, 9), start + bytes.length);
    }
  });
}

Deno.test("a long part forgets its early lines, and still finds the late ones", () => {
  const line = `${"x".repeat(999)}\n`;
  const places = placesIn(utf8Of(line.repeat(6000)), 50, "utf-8", 100_000);
  assert.equal(places.find(5990, 4), 50 + 5989 * 1000 + 3);
  assert.equal(places.find(4000, 1), 50 + 3999 * 1000);
  const firstKept = places.find(1, 1) - 50;
  assert.ok(firstKept > 1e6 && firstKept < 3e6 && firstKept % 1000 === 0, `${firstKept}`);
});
