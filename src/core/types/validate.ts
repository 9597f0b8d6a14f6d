import { lazyStage } from "../../stream/stages/drivers.ts";
import { then } from "../../stream/stages/flow.ts";
import { type BuiltInStage, handOn } from "../../stream/stages/stage.ts";
import { createIssue, CsvError, type Issue, quoted } from "../issues/issues.ts";
import { checkOptions, FUNCTION } from "../issues/option_rules.ts";
import { OwnRows } from "../rows/own_rows.ts";
import { headingOf, positionOfCell, type RowTrace, spellingOf } from "../rows/row_group.ts";
import { checkRow } from "../rows/shape.ts";

/** A validator that follows Standard Schema, as those of Zod, Valibot and ArkType do. */
export interface StandardSchema<Output> {
  /** The part that the standard defines. */
  readonly "~standard": {
    readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
  };
}

/** What a validator answers. */
export type Verdict<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly Objection[] };

/** One thing that a validator found wrong. */
export interface Objection {
  /** What is wrong. */
  readonly message: string;
  /** Where in the value. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The issue for a row that failed validation. It is placed at the first cell that did. */
export interface ValidationIssue<Row = unknown> extends Issue {
  /** The row, which is not passed on. */
  readonly rejected: Row;
  /** All that the validator found. */
  readonly objections: readonly Objection[];
}

/**
 * Checks each row with a Standard Schema validator, and passes on its output. A failure throws
 * `invalid_value`; with `onIssue`, the row goes there instead and reading continues.
 *
 * @example
 * ```ts
 * import { pipe, readCsv, toArray, validate } from "@rowflow/csv";
 * import { z } from "zod";
 *
 * const part = z.object({ name: z.string(), mass: z.coerce.number().positive() });
 * await toArray(pipe("name,mass\nbolt,4", readCsv({ header: true }), validate(part)));
 * ```
 */
export function validate<Output, Row extends object = object>(
  schema: StandardSchema<Output>,
  options: { onIssue?: ((issue: ValidationIssue<Row>) => void) | undefined } = {},
): BuiltInStage<Row, Output> {
  checkOptions(options, { onIssue: FUNCTION });
  const standard = schema?.["~standard"];
  if (typeof standard?.validate !== "function") throw new TypeError("expected a Standard Schema");
  return lazyStage((emit, _stop, state) => {
    const rows = new OwnRows(state);
    return {
      push(row) {
        const trace = rows.traceOf(checkRow(row));
        return then(standard.validate(row), (verdict) => {
          if (!verdict.issues) return emit(handOn(row, verdict.value, state));
          const objections = verdict.issues;
          const issue = describeFailure(row, trace, objections);
          if (!options.onIssue) throw new CsvError(issue, { cause: objections });
          options.onIssue({ ...issue, rejected: row, objections });
        });
      },
    };
  });
}

/** The key of the cell that an objection is about. */
function keyOf({ path: [step] = [] }: Objection): PropertyKey | undefined {
  return keyOfStep(step);
}

export function keyOfStep(
  step: NonNullable<Objection["path"]>[number] | undefined,
): PropertyKey | undefined {
  return typeof step === "object" ? step.key : step;
}

export function describeFailure(
  row: object,
  trace: RowTrace,
  objections: readonly Objection[],
): Issue {
  const cause = objections.map((objection) => {
    const key = keyOf(objection);
    if (key === undefined) return objection.message;
    const column = typeof key === "number" ? key + 1 : quoted(String(key));
    return `column ${column}: ${objection.message}`;
  }).join("; ");
  const key = keyOf(objections[0] ?? { message: "" });
  const position = typeof key === "number" && Array.isArray(row)
    ? key
    : (trace.layout.shape.names ?? Object.keys(row)).indexOf(String(key));
  const details = {
    code: "invalid_value",
    cause,
    hint: "the schema has refused this row",
  } as const;
  if (position < 0) return createIssue(details, positionOfCell(trace));
  const value = spellingOf(trace, position) ??
    String((row as Record<PropertyKey, unknown>)[key!] ?? "");
  const heading = headingOf(trace, position, key as string | number);
  const plainCause = value.trim() === ""
    ? `${heading} is empty`
    : `${quoted(value)} in ${heading} is not allowed: ${objections[0]!.message}`;
  const field = typeof key === "string" ? key : undefined;
  return createIssue(
    { ...details, plainCause, field, value },
    positionOfCell(trace, position),
  );
}
