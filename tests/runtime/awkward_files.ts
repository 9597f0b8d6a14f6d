import { lines } from "../support.ts";

const HEADINGS = [
  '"a""); drop table x; --"',
  '"*/ ${x} `\n\\"',
  "\x1b[2J\u2028\u202e",
  "__proto__",
  "constructor",
  "a.b",
  "a",
  "a",
  "A",
  "",
  "2024",
  "xmin",
  `${"é".repeat(40)}1`,
  `${"é".repeat(40)}2`,
];

/** Files whose headings or cells a printed type, schema or table could get wrong. */
export const AWKWARD_FILES = [
  `${HEADINGS}\n${lines(3, (n) => HEADINGS.map((_, at) => at % 2 ? n : `w${n}`))}`,
  "Stock\n\npart;sum;share;day;at;ok;id;mass;zip\n" +
  "bolt;1.200,50 €;7,5 %;25.03.2024;25.03.2024 08:30;true;12345678901234567890123;5,97E+24;01067\n" +
  ";-3,00 €;;-;26.03.2024 09:30;;2;7,35E+22;75011\n",
  `n,day\n${lines(60, (n) => `${n === 7 ? "pending" : n},2024-03-${10 + n % 9}`)}`,
  "1,2.5,2024-03-25\n2,3.5,2024-03-26\n",
];
