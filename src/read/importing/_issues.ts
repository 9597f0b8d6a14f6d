import { RefusedBody } from "../../stream/stages/sources.ts";
import type { Row } from "../../core/cells/text.ts";
import {
  type Advice,
  createError,
  createIssue,
  type CsvError,
  factsOf,
  type Issue,
  type IssueDetails,
  pass,
  type Position,
  quoted,
  START,
} from "../../core/issues/issues.ts";
import { editDistance } from "../../core/issues/option_rules.ts";
import { LISTED_NAMES, listOfNames } from "../../core/rows/missing_columns.ts";
import { positionOfCell, type RowTrace } from "../../core/rows/row_group.ts";
import { isPosition, looseName, madeUpName } from "../../core/rows/shape.ts";
import { typeIn } from "../../core/types/type_table.ts";
import {
  type Field,
  isRequired,
  type Matcher,
  type Placement,
  refuseClashes,
} from "../../guess/records/header_finder.ts";
import type { ReadConfig } from "../chains/config.ts";
import { DEFAULT_MAX_ISSUES, type ImportOptions } from "./options.ts";
import { isAddedHeading } from "./write_rejected.ts";

/** A shorter name is part of many others by chance. */
const SHORTEST_PART = 3;
/** The rest of a longer heading is not compared, as that takes quadratic time. */
const LONGEST_NAME = 100;

/** How much a heading is like a field's name: 1 if they match, and 0 if they have nothing to do with each other. */
export function likeness(field: string, heading: string): number {
  const name = looseName(field);
  const other = looseName(heading).slice(0, LONGEST_NAME);
  if (name === "" || other === "") return 0;
  if (name === other) return 1;
  const [short, long] = name.length < other.length ? [name, other] : [other, name];
  const share = short.length / long.length;
  const isTelling = short.length >= SHORTEST_PART;

  // `price` and `Unit price (net)`
  if (isTelling && long.includes(short)) return 0.7 + 0.2 * share;
  // `unitPrice` and `Unit Prize`
  const mostSlips = Math.max(1, name.length / 3);
  const slips = long.length - short.length > mostSlips ? Infinity : editDistance(name, other);
  if (slips <= mostSlips) return 0.9 - 0.6 * slips / long.length;
  // `qty` and `Quantity`
  if (isTelling && abbreviates(short, long)) return 0.4 + 0.2 * share;
  // `address.zip` and `ZIP code`
  const words = new Set(wordsOf(heading.slice(0, LONGEST_NAME)));
  // The last key of a path says what the value is.
  const wanted = wordsOf(field.slice(field.lastIndexOf(".") + 1));
  const shared = wanted.filter((word) => words.has(word));
  return shared.length === 0 ? 0 : 0.6 * shared.length / wanted.length;
}

/** Whether the short name is the long one with letters left out, but not the first or the last. */
function abbreviates(short: string, long: string): boolean {
  if (short[0] !== long[0] || short.at(-1) !== long.at(-1)) return false;
  let found = 0;
  for (const letter of long) {
    if (letter === short[found]) found++;
  }
  return found === short.length;
}

/** Splits at punctuation, and where a capital follows a small letter. */
function wordsOf(name: string): string[] {
  const words = name.split(/[\s_.,:;()/-]+|(?<=[a-z])(?=[A-Z])/).map(looseName);
  return words.filter((word) => word.length >= SHORTEST_PART);
}

// What is thrown and told when a header does not have the caller's fields.

const MOST_SUGGESTED = 3;
/** The names of a header are compared with missing ones up to this many. */
const MOST_COMPARED = 500;

const SAY_WHERE: Advice = pass("headings", undefined, "if a column has another name");

/** Throws unless the table can be read, and tells of a field that may be there by another name. */
export function checkHeader(
  placement: Placement,
  header: Row,
  trace: RowTrace,
  settings: ReadConfig,
): void {
  refuseClashes(placement, header, trace, pass("headings", undefined, "with its position"));

  const required = placement.missing.filter(isNeeded).map(({ name }) => name);
  const { onIssue, types, onAbsent } = settings;
  const refused: string[] = [];
  for (const name of required) {
    // Of several tables, one may lack what another has.
    if (onAbsent && typeIn(types, name)) onAbsent(name);
    else refused.push(name);
  }
  if (refused.length > 0) throw missingColumns(positionOfCell(trace), refused, header);

  const optional = placement.missing.filter((field) => !isNeeded(field) && field.heading !== null);
  const unused = optional.length > 0 ? unusedPositions(placement.positions, header, settings) : [];
  if (unused.length === 0) return;
  const details = perhapsMisnamed(optional.map(({ name }) => name), unused, header);
  onIssue?.(createIssue(details, positionOfCell(trace)));
}

/** A position that the file lacks shows that the choice was made for another file. */
function isNeeded({ isOptional, heading }: Field): boolean {
  return !isOptional || typeof heading === "number";
}

/** The columns that no field has, and that the options do not name by their position. */
export function unusedPositions(
  positions: Placement["positions"],
  header: Row,
  { types, select = [] }: ReadConfig,
): number[] {
  const taken = new Set([...positions.values(), ...select]);
  // A key such as `2024` is a name if the header has it, and else a position.
  const hasType = (key: string | number) => isPosition(`${key}`) && typeIn(types, key);
  const isUsed = (at: number) => taken.has(at) || hasType(at) || hasType(header[at]!);
  return [...header.keys()].filter((at) => !isUsed(at) && !isAddedHeading(header[at]!));
}

function perhapsMisnamed(missing: string[], unused: readonly number[], header: Row): IssueDetails {
  const headings = unused.map((at) => header[at]!.trim() || madeUpName(at));
  const nearFirst = new Set([...missing.flatMap((name) => nearest(name, headings)), ...headings]);
  const verb = headings.length > 1 ? "are" : "is";
  const spare = columns([...nearFirst]);
  return {
    code: "unused_column",
    cause: `the file has no ${columns(missing)}, and its ${spare} ${verb} not used`,
    advice: [SAY_WHERE, { action: "give the field the heading null if it has no column" }],
    isOfFile: true,
    missing,
  };
}

function columns(names: readonly string[]): string {
  return `${names.length > 1 ? "columns" : "column"} ${listOfNames(names)}`;
}

function missingColumns(
  position: Position,
  missing: readonly string[],
  header: Row,
): CsvError {
  const shown = missing.map((name) => {
    const near = nearest(name, header).map(quoted).join(" or ");
    return near ? `${quoted(name)} (is it ${near}?)` : quoted(name);
  });
  const has = header.some(Boolean)
    ? `its columns are ${header.slice(0, LISTED_NAMES).map(quoted).join(", ")}`
    : "it has no header";
  const lacks = `${missing.length > 1 ? "columns" : "column"} ${shown.join(", ")}`;
  return createError({
    code: "missing_column",
    cause: `the file lacks the ${lacks}, and ${has}`,
    advice: [SAY_WHERE],
    isOfFile: true,
    missing,
  }, position);
}

function nearest(name: string, header: Row): string[] {
  const rated = header.slice(0, MOST_COMPARED).map((other) => (
    { other, score: likeness(name, other) }
  ));
  const alike = rated.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  return alike.slice(0, MOST_SUGGESTED).map(({ other }) => other);
}

// The issues of a whole import, and the errors for which a file is refused.

// The errors for which a whole file is refused.

export function limitExceeded(cause: string, option: string, at: Position = START): CsvError {
  const advice = [{ action: "raise", option, purpose: "to read it" }];
  return createError({ code: "limit_exceeded", cause, advice, isOfFile: true }, at);
}

/** For an input without a table. Unless a field is required, that is just no records. */
export function checkTableless(matcher: Matcher): void {
  const missing = matcher.fields.filter(isRequired).map(({ name }) => name);
  if (missing.length > 0) throw missingColumns(START, missing, []);
}

/** To an import, a form and a failed download are the file's fault. Other errors stay as they are. */
export function asImportError(error: unknown): unknown {
  if (!(error instanceof RefusedBody)) return error;
  const { status, message } = error;
  const refusal = createError({ code: "not_csv", cause: message }, START, { cause: error });
  return Object.assign(refusal, { status });
}

/** An issue that rejects no row is listed only so often for each column. */
const MOST_REPEATS = 100;

export function byPlace(a: Issue, b: Issue): number {
  return a.line - b.line || a.column - b.column;
}

/** The issues of a whole file. Each kind has a cap of its own, so that none can hide another. */
export class IssueList {
  readonly #options: ImportOptions;
  readonly #issues: Issue[] = [];
  /** By column, and then by kind. */
  readonly #repeats = new Map<string | undefined, Map<string, number>>();
  #errors = 0;

  constructor(options: ImportOptions) {
    this.#options = options;
  }

  /** In the order of the file. */
  get all(): Issue[] {
    return this.#issues.sort(byPlace);
  }

  /** Whether so many like this one have been listed that no issue needs to be made of it. */
  isFullOf(details: IssueDetails): boolean {
    return (this.#repeats.get(details.field)?.get(kindOf(details)) ?? 0) >= MOST_REPEATS;
  }

  /** For an issue that rejects no row. */
  hear(issue: Issue): void {
    const { details } = factsOf(issue);
    if (this.isFullOf(details)) return;
    this.add(issue);
    // Whoever has passed `onInvalid` is promised every error.
    if (issue.severity === "error" && this.#options.onInvalid) return;
    const counts = this.#repeats.get(details.field) ?? new Map<string, number>();
    counts.set(kindOf(details), (counts.get(kindOf(details)) ?? 0) + 1);
    this.#repeats.set(details.field, counts);
  }

  /** Throws `limit_exceeded` at the first error past `maxIssues`. */
  add(issue: Issue): void {
    const { maxIssues = DEFAULT_MAX_ISSUES } = this.#options;
    this.#issues.push(issue);
    if (issue.severity === "error") this.#errors++;
    if (this.#errors <= maxIssues || issue.severity !== "error") return;
    const first = this.all.find(({ severity }) => severity === "error")!;
    const cause = `the file has more than ${maxIssues} faults, and the first is: ${first.problem}`;
    throw limitExceeded(cause, "maxIssues", issue);
  }
}

function kindOf({ code, kind, severity }: IssueDetails): string {
  return kind || severity ? `${code} ${kind} ${severity}` : code;
}
