import { formError, RefusedBody } from "../../stream/stages/sources.ts";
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
import { LISTED_NAMES, listOfNames } from "../../core/rows/missing_columns.ts";
import { positionOfCell, type RowTrace } from "../../core/rows/row_group.ts";
import { isPosition, madeUpName } from "../../core/rows/shape.ts";
import { typeIn } from "../../core/types/column_type.ts";
import {
  type Field,
  isRequired,
  type Matcher,
  type Placement,
  refuseClashes,
} from "../../guess/records/header_finder.ts";
import type { ReadConfig } from "../chains/config.ts";
import { asField, asHeading, likeness } from "./_likeness.ts";
import { DEFAULT_MAX_ISSUES, type ImportOptions } from "./options.ts";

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
  return [...header.keys()].filter((at) => !isUsed(at));
}

function perhapsMisnamed(missing: string[], unused: readonly number[], header: Row): IssueDetails {
  const headings = unused.map((at) => header[at]!.trim() || madeUpName(at));
  const nearFirst = new Set([...missing.flatMap(nearestIn(headings)), ...headings]);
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
  const nearest = nearestIn(header);
  const shown = missing.map((name) => {
    const near = nearest(name).map(quoted).join(" or ");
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

/** Makes a function that gives the headings which are most like a name. */
function nearestIn(header: Row): (name: string) => string[] {
  const headings = header.slice(0, MOST_COMPARED).map(asHeading);
  return (name) => {
    const field = asField(name);
    const rated = headings.map((heading, at) => ({
      other: header[at]!,
      score: likeness(field, heading),
    }));
    const alike = rated.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
    return alike.slice(0, MOST_SUGGESTED).map(({ other }) => other);
  };
}

// The issues of a whole import, and the errors for which a file is refused.

export function limitExceeded(cause: string, option: string, at: Position = START): CsvError {
  const advice = [{ action: "raise", option, purpose: "to read it" }];
  return createError({ code: "limit_exceeded", cause, advice, isOfFile: true }, at);
}

/** For an input without a table. Unless a field is required, that is just no records. */
export function checkTableless(matcher: Matcher): void {
  const missing = matcher.fields.filter(isRequired).map(({ name }) => name);
  if (missing.length > 0) throw missingColumns(START, missing, []);
}

/** Whoever sends a form decides whether it has a file, so that is no fault of the program. */
export function checkHasFile(source: unknown): void {
  const tag = Object(source)[Symbol.toStringTag];
  if (tag === "FormData" || tag === "URLSearchParams") throw asImportError(formError());
  if (source !== null && source !== undefined) return;
  const hint = "check the name of the form's field";
  throw createError({ code: "not_csv", cause: "no file was sent", hint, isOfFile: true }, START);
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
