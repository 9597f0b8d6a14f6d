import assert from "node:assert/strict";

import { parse as peerParse } from "csv-parse/sync";

import { parse, pipe, toArray, tokenize } from "../../mod.ts";
import { packageFile, packageRoot } from "../../tools/packages.ts";
import { lines, utf8Of } from "../support.ts";

async function recordsByScanner(input) {
  const counts = { simd: 0, portable: 0 };
  for (const block of await toArray(pipe(input, tokenize()))) counts[block.scanner] += block.count;
  return counts;
}

for (const name of ["zipcodes", "birdstrikes"]) {
  Deno.test(`${name}.csv gives the cells of csv-parse, from the kernel`, async () => {
    const text = await packageFile("vega-datasets", `data/${name}.csv`);
    const expected = peerParse(text);
    assert.equal(JSON.stringify(parse(text)), JSON.stringify(expected));

    for (const input of [text, utf8Of(text)]) {
      assert.deepEqual(await recordsByScanner(input), {
        simd: expected.length,
        portable: 0,
      });
    }
  });
}

Deno.test("text beyond ASCII and CRLF stay on the kernel, and a stray quote costs one record", async () => {
  const clean = lines(50, () => '東京,"Жук, 🙂"\r');
  assert.deepEqual(await recordsByScanner(`${clean}3" nail,x\r\n${clean}`), {
    simd: 100,
    portable: 1,
  });
});

Deno.test("a string that is mostly beyond ASCII stays on the kernel, whatever its length", async () => {
  // One byte of each is a comma, a quote, a line feed, or a byte that the kernel keeps for itself.
  const wide = "\u012c\u2c00\u0122\u2200\u010a\u0a05\xfe\xff\uffff\ud83d🙂";
  for (let extra = 0; extra <= 16; extra++) {
    const last = [wide, "x".repeat(extra)];
    const text = `${lines(3000, () => `${wide},"${wide},"`)}${last}\n`;
    const expected = [...Array(3000).fill([wide, `${wide},`]), last];
    assert.equal(JSON.stringify(parse(text, { simd: true })), JSON.stringify(expected));
    assert.deepEqual(await recordsByScanner(text), { simd: 3001, portable: 0 });
  }
});

for (const { name } of Deno.readDirSync(new URL("csvs", await packageRoot("csv-spectrum")))) {
  Deno.test(`csv-spectrum: ${name}`, async () => {
    const expected = JSON.parse(
      await packageFile("csv-spectrum", `json/${name.replace(".csv", ".json")}`),
    );
    const text = await packageFile("csv-spectrum", `csvs/${name}`);
    if (name !== "location_coordinates.csv") {
      return assert.deepEqual(parse(text, { header: true }), expected);
    }
    // This answer is no list, and has a phone number that its own CSV file does not.
    const phone = { "Contact Phone Number": text.split(/\r?\n/)[1].split(",")[0] };
    assert.deepEqual(parse(text, { header: true }), [{ ...expected, ...phone }]);
  });
}
