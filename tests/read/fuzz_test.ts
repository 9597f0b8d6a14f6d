// `deno task fuzz` runs this for longer. Anything but rows or a CsvError fails `outcomeOf`.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parse, pipe, readCsv, sniff } from "../../mod.ts";
import * as any from "../arbitraries.ts";
import { cut, holds, outcomeOf, utf8Of } from "../support.ts";

const mutated = fc.tuple(any.anyText, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 9 }))
  .map(([text, edits]) => {
    const bytes = utf8Of(text);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    return bytes;
  });

const START = [[], [], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], [0x1f, 0x8b], [
  0x61,
  0,
  0x2c,
  0,
]];
const arbitrary = fc.tuple(
  fc.constantFrom(...START),
  fc.uint8Array({ maxLength: 600, size: "max" }),
)
  .map(([start, bytes]) => Uint8Array.of(...start, ...bytes));

const encoding = fc.constantFrom(
  undefined,
  undefined,
  undefined,
  "utf-8",
  "utf-16be",
  "shift_jis",
  "gbk",
);

for (
  const [name, input] of Object.entries({ "arbitrary bytes": arbitrary, "mutated CSV": mutated })
) {
  Deno.test(`${name} end in rows or a CsvError, the same whole as in chunks`, () =>
    holds(
      fc.asyncProperty(
        input,
        any.readOptions,
        encoding,
        any.chunkSizes,
        async (bytes, rest, encoding, sizes) => {
          const options = { ...rest, encoding };
          const whole = await outcomeOf((onIssue) => parse(bytes, { ...options, onIssue }));
          const streamed = await outcomeOf((onIssue) =>
            pipe(cut(bytes, ...sizes), readCsv({ ...options, onIssue }))
          );
          assert.deepEqual(streamed.error, whole.error);
          assert.deepEqual(streamed.issues, whole.issues);
          if (!whole.error) assert.deepEqual(streamed.items, whole.items);
          await outcomeOf(() => parse(bytes, sniff(bytes)));
        },
      ),
      200,
    ));
}
