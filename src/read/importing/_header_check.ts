// What is thrown and told when a header does not have the caller's fields.

import type { Row } from "../../core/cells/filled.ts";
import { createError, createIssue, type Position, quoted } from "../../core/issues/create_issue.ts";
import type { CsvError } from "../../core/issues/csv_error.ts";
import { type Advice, type Finding, pass } from "../../core/issues/finding.ts";
import { LISTED_NAMES, listOfNames } from "../../core/rows/missing_columns.ts";
import { isPosition, madeUpName } from "../../core/rows/names.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import type { RowTrace } from "../../core/rows/row_group.ts";
import { typeIn } from "../../core/types/options.ts";
import { type Field, type Placement, refuseClashes } from "../../guess/records/matcher.ts";
import type { ReadConfig } from "../chains/config.ts";
import { likeness } from "./_likeness.ts";
import { isAddedHeading } from "./_returned_file.ts";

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
  const finding = perhapsMisnamed(optional.map(({ name }) => name), unused, header);
  onIssue?.(createIssue(finding, positionOfCell(trace)));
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

function perhapsMisnamed(missing: string[], unused: readonly number[], header: Row): Finding {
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

export function missingColumns(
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
