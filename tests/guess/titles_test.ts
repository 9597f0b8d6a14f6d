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

  "keys with colons and numbers for values": [
    "Holder:;Ash\nOpening:;100\nClosing:;220\n\nDay;Text;Sum\n1.2.2024;x;5\n",
    4,
  ],
  "keys with colons that a spreadsheet has padded": [
    "Account:;DE12;\nFrom:;1.1.2024;\nTo:;31.1.2024;\nDay;Text;Sum\n1.2.2024;x;5\n",
    3,
  ],
  "settings of mixed kinds above one row": [
    "Model,T2\nLength,2500\nStep,0.1\nSource,CH1\nUnit,V\n\nt,a,b\n0,1,2\n",
    6,
  ],
  "two settings and a caption, all padded": [
    "Report,Sales,,\nYear,2024,,\nAll amounts in euros,,,\n,,,\na,b,c,d\n" +
    lines(9, () => "1,2,3,4"),
    4,
  ],
  "a short table of words above a short and wider one": [
    "name,town,\nAsh,Alder,\nElm,Birch,\n,,\nyear,low,high\n2020,1,2\n",
    0,
  ],
  "a first table with gaps": [
    `name,n\n${lines(20, (n) => n % 2 ? "Ash," : `Elm,${n}`)}\nc,d,e,f\n${
      lines(40, () => "1,2,3,4")
    }`,
    0,
  ],
  "a first table in which a word stands for missing values": [
    `name,n\n${lines(20, (n) => n % 2 ? "Ash,absent" : `Elm,${n}`)}\nc,d,e,f\n${
      lines(40, () => "1,2,3,4")
    }`,
    0,
  ],
  "a statement without records": ["Account:;42\nFrom:;1.1.2024\n\nDay;Text;Sum\n", 3],

  "comments above numbers": ["# made today\n# by hand\n1,2,3\n4,5,6\n", 2],
  "a header that starts with #": ["# x,y,z\n1,2,3\n4,5,6\n", 0],
  "a header of one name too few": ["x,y\nr1,1,2\nr2,3,4\n", 0],
  "a header with blank names": ["id,,\n1,2,3\n4,5,6\n", 0],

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
