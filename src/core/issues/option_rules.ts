import { describe, times } from "../../stream/helpers/basics.ts";
import { optionsError, quoted } from "./issues.ts";

/** What an option must be: in words, and as a test. */
export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

/** A rule for every option of a function. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

export const ANYTHING: Rule = ["anything", () => true];
export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const FUNCTION: Rule = ["a function", (value) => typeof value === "function"];
export const STRING: Rule = ["a string", (value) => typeof value === "string"];
export const COUNT: Rule = ["a whole number", isWholeNumber];
export const LIMIT: Rule = [
  "a whole number above 0",
  (value) => value === Infinity || (isWholeNumber(value) && value !== 0),
];

function isWholeNumber(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0;
}

export const DECIMAL: Rule = /* @__PURE__ */ oneOf(".", ",");

export function oneOf(...choices: unknown[]): Rule {
  return [choices.map((c) => JSON.stringify(c)).join(" or "), (value) => choices.includes(value)];
}

export function either(...rules: Rule[]): Rule {
  return [rules.map(([words]) => words).join(" or "), (v) => rules.some(([, test]) => test(v))];
}

export function listOf([words, test]: Rule): Rule {
  return [`a list (each ${words})`, (value) => Array.isArray(value) && value.every(test)];
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

type AnyRules = Readonly<Record<string, Rule>>;

/** Throws `invalid_options` for an unknown option or a value of the wrong kind. */
export function checkOptions(options: unknown, rules: AnyRules): void {
  checkWith(options, rules, (name) => advise(name, rules, [OF_WRITERS, OF_READERS]));
}

/** The same for a function that writes, which has no use for advice on reading. */
export function checkWriterOptions(options: unknown, rules: AnyRules): void {
  checkWith(options, rules, (name) => advise(name, rules, [OF_WRITERS]));
}

export const SEE_MAIN = '; the main entry, "@rowflow/csv", takes more';

/** The same for a function of the core, which may lack what the main entry has. */
export function checkCoreOptions(options: unknown, rules: AnyRules): void {
  checkWith(options, rules, () => SEE_MAIN);
}

export function checkWith(
  options: unknown,
  rules: AnyRules,
  advise: (name: string) => string,
): void {
  if (!isObject(options)) throw optionsError(`options must be an object, not ${show(options)}`);
  for (const name of Object.keys(options)) {
    const value = options[name];
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule && (value === undefined || rule[1](value))) continue;
    const problem = rule
      ? `${name} must be ${rule[0]}, not ${show(value)}`
      : `unknown option ${quoted(name)}`;
    throw optionsError(problem + advise(name));
  }
}

/** The options that have a rule and a value, for handing one options object to several stages. */
export function pick<Options>(options: object, rules: Rules<Options>): Options {
  const picked: Record<string, unknown> = {};
  for (const name of Object.keys(options)) {
    const value = options[name as never];
    if (!Object.hasOwn(rules, name)) continue;
    // For an option that takes anything, `undefined` is a value too.
    if (value !== undefined || rules[name as never] === ANYTHING) picked[name] = value;
  }
  return picked as Options;
}

function show(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  return typeof value === "number" || typeof value === "boolean" ? `${value}` : describe(value);
}

function advise(name: string, rules: AnyRules, equivalents: readonly Equivalents[]): string {
  return Object.hasOwn(rules, name) ? "" : `; ${suggest(name, Object.keys(rules), equivalents)}`;
}

function suggest(name: string, known: string[], equivalents: readonly Equivalents[]): string {
  const ours = equivalentOf(name, known, equivalents);
  if (ours) return `here, use ${ours}`;
  const near = known.find((other) => editDistance(name.toLowerCase(), other.toLowerCase()) <= 2);
  return near ? `did you mean "${near}"?` : `the options here are ${known.join(", ")}`;
}

export function editDistance(a: string, b: string): number {
  let row = times(b.length + 1, (at) => at);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length]!;
}

/** Options of PapaParse, csv-parse and @std/csv, without case or underscores, and what stands for them. */
type Equivalents = Readonly<Record<string, string>>;

const OF_WRITERS: Equivalents = {
  "headers": "header",
  "separator": "delimiter",
  "quotechar": "quote",
  "escapechar": "escape",
  "recorddelimiter": "newline",
  "quotes|quoted": 'quoteMode: "always"',
};

const OF_READERS: Equivalents = {
  "columns|skipfirstrow": "header: true, or header: [names]",
  "dynamictyping|cast": 'types: "cells"',
  "castdate": 'types: "columns"',
  "delimiterstoguess": "detect: { delimiters }",
  "comments|commentnoinfix": "comment",
  "transformheader": "rename",
  "skipfirstnlines|fromline": "skipRows",
  "skiprecordswithemptyvalues": 'skipEmptyLines: "greedy"',
  "[lr]trim|trimleadingspace": "trim",
  "relax.*|lazyquotes": "strict: false",
  "fieldsperrecord": "strict: true",
  "skiprecordswitherror|onskip|error": "onIssue",
  "preview|to|toline": "the stage take",
  "from": "the stage skip",
  "step|chunk|complete|onrecord": "the rows of parse or readCsv",
};

/** What to use in place of another library's option, if it is one and these options have it. */
function equivalentOf(
  name: string,
  known: readonly string[],
  equivalents: readonly Equivalents[],
): string | undefined {
  const plain = name.replaceAll("_", "").toLowerCase();
  const [, ours] = equivalents.flatMap(Object.entries<string>)
    .find(([names]) => new RegExp(`^(?:${names})$`).test(plain)) ?? [];
  if (!ours) return undefined;
  const [first] = /\w+/.exec(ours)!;
  return first === "the" || known.includes(first) ? ours : undefined;
}
