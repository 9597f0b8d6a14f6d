import assert from "node:assert/strict";
import { parse, sniff } from "../../mod.ts";
import { lines, readBothWays } from "../support.ts";

const TITLES = {
  "a title and a blank line": ["Report\n\na,b\nx,y\n", 2],
  "a title with commas in it": ["Report for A, B, C, D\n\nname,n\nx,1\n", 2],
  "a padded title": ["Report,,\nname,n,m\nx,1,2\n", 1],
  "settings above a statement": [
    "Account;123\nPeriod;2024\n\nDay;Text;Sum;Left\n1.2.2024;x;5;9\n",
    3,
  ],
  "more settings than rows": [lines(20, (n) => `Key ${n};v`) + "\nt;x;y;z\n1;2;3;4\n5;6;7;8\n", 21],
  "comments above numbers": ["# made today\n# by hand\n1,2,3\n4,5,6\n", 2],
  "a header that starts with #": ["# x,y,z\n1,2,3\n4,5,6\n", 0],
  "a header of one name too few": ["x,y\nr1,1,2\nr2,3,4\n", 0],
  "a header with blank names": ["id,,\n1,2,3\n4,5,6\n", 0],
  "a short first row of data": ["1\nx,y,z\np,q,r\n", 0],
  "sparse rows of data": ["a,,\nb,c,d\ne,,\nf,g,h\n", 0],
  "a first table of the same width": ["a,b\n1,2\n\nc,d\n3,4\n", 0],
  "a first table of another width": ["a,b\nx,1\ny,2\n\nc,d,e,f\n" + lines(9, () => "1,2,3,4"), 0],
  "a title set apart from bare numbers": ["Run 7\n\n1,2\n3,4\n", 2],
  "one column": ["Report\n\nname\nx\n", 0],
};

for (const [name, [text, skipRows]] of Object.entries(TITLES)) {
  Deno.test(`${skipRows} rows are skipped for ${name}`, async () => {
    assert.equal(sniff(text).skipRows, skipRows);
    assert.deepEqual(await readBothWays(text, { skipRows: "auto" }), parse(text, { skipRows }));
  });
}
