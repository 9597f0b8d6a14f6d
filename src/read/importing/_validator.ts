import { isThenable } from "../../stream/helpers/basics.ts";
import {
  createError,
  createIssue,
  type Issue,
  type IssueDetails,
  pass,
  START,
} from "../../core/issues/issues.ts";
import { type RowTrace, spellingOf } from "../../core/rows/row_group.ts";
import { positionIn } from "../../core/rows/shape.ts";
import { toFormat, typeIn } from "../../core/types/column_type.ts";
import { typeEntries } from "../../core/types/type_table.ts";
import {
  describeFailure,
  keyOfStep,
  type Objection,
  type StandardSchema,
  type Verdict,
} from "../../core/types/validate.ts";
import type { Description } from "../schemas/describe_schema.ts";
import { type SchemaForm, UNKNOWN } from "../schemas/form.ts";
import { hasBlankCell, InputBuilder, type TypedRecord } from "../schemas/input.ts";
import { takesSchemaTypes } from "./_fields.ts";
import type { ImportOptions } from "./options.ts";

/** A schema that gets only text is suspected if it refuses this many rows before it accepts one. */
const SUSPECT_REFUSALS = 100;

/** Hands rows to the caller's schema, and turns its objections into issues. */
export class Validator {
  readonly #options: ImportOptions;
  readonly #standard: StandardSchema<unknown>["~standard"];
  readonly #builder: InputBuilder;
  readonly #failure: string | undefined;
  /** Gives the place of the row that is being validated, if it is one of the file. */
  #trace: (() => RowTrace) | undefined;
  /** The rows that were refused before any was accepted. It is `undefined` once that is moot. */
  #refusals: number | undefined;

  /** `types` are those that the columns are read with. */
  constructor(
    options: ImportOptions,
    { form, failure }: Description,
    types: ImportOptions["types"],
  ) {
    this.#options = options;
    this.#standard = options.schema!["~standard"];
    this.#builder = new InputBuilder(form ?? optionalTypes(options), (name) => {
      // Only a type that the schema itself has asked for is taken back.
      const isTyped = toFormat(typeIn(types, name))?.type !== "string";
      const isOurs = form && takesSchemaTypes(options) && !typeIn(options.types, name);
      return isOurs && isTyped ? textOf(this.#trace?.(), name) : undefined;
    });
    const getsText = !form && (options.types ?? options.otherTypes) === undefined;
    this.#failure = failure;
    this.#refusals = getsText ? 0 : undefined;
  }

  validate(row: object, trace?: () => RowTrace): Verdict<unknown> | Promise<Verdict<unknown>> {
    this.#trace = trace;
    const record = row as TypedRecord;
    const hasBlanks = hasBlankCell(record);
    const answer = this.#standard.validate(this.#builder.build(record, hasBlanks));
    const gapped = hasBlanks ? record : undefined;
    if (isThenable(answer)) return answer.then((verdict) => this.#checked(verdict, gapped));
    return this.#checked(answer, gapped);
  }

  /** `row` is given if it has blank cells. Those that must not be are objected to, whatever the schema says. */
  #checked(verdict: Verdict<unknown>, row: TypedRecord | undefined): Verdict<unknown> {
    const output = verdict.issues ? undefined : verdict.value;
    this.#builder.finish(output);
    if (!row) return verdict;
    const gaps = this.#builder.gapsIn(row, output);
    if (gaps.length === 0) return verdict;
    const { issues = [] } = verdict;
    const known = issues.map((objection) => columnOf(objection, row));
    const more = gaps.filter((name) => !known.includes(name));
    return {
      issues: [...issues, ...more.map((name) => ({ message: "it is empty", path: [name] }))],
    };
  }

  /** Notes that a row has passed. */
  accepted(): void {
    if (this.#refusals === undefined) return;
    this.#refusals = undefined;
    // A converter shows that the caller counts on names being matched.
    if (this.#failure !== undefined) this.#options.onIssue?.(createIssue(this.#details, START));
  }

  /** The faults of a row that has not passed. A cell that has one already is not objected to again. */
  refused(
    row: object,
    trace: RowTrace,
    faults: readonly Issue[],
    all: readonly Objection[],
  ): Issue[] {
    if (this.#refusals !== undefined) this.#refusals++;
    if (this.#refusals === SUSPECT_REFUSALS) this.end();

    const faulty = new Set<unknown>(faults.flatMap(({ field }) => field ?? []));
    const objections = all.length > 0 ? all : [{ message: "the row is not valid" }];
    const issues = [...faults];
    for (const objection of objections) {
      const name = columnOf(objection, row);
      if (faulty.has(name)) continue;
      const path = name === undefined ? [] : [name];
      issues.push(describeFailure(row, trace, [{ message: objection.message, path }]));
    }
    return issues;
  }

  /** Says why, if the schema has accepted nothing and the cause may be that it got only text. */
  end(): void {
    if (!this.#refusals) return;
    this.#refusals = undefined;
    if (this.#failure !== undefined) throw createError(this.#details, START);
    this.#options.onIssue?.(createIssue(this.#details, START));
  }

  get #details(): IssueDetails {
    const reason = this.#failure === undefined ? "" : ` (${this.#failure})`;
    return {
      code: "invalid_options",
      severity: "warning",
      cause: `the schema does not describe its fields${reason}, so it gets each cell as text, ` +
        "under the file's own heading",
      plainCause: "the rows may have been checked against the wrong columns or types",
      advice: [pass("types", undefined, "with the name and the type of each field")],
      isOfFile: true,
    };
  }
}

/** All that is known of a schema that has no description: the fields that `types` calls optional. */
function optionalTypes({ types }: ImportOptions): SchemaForm {
  const optional = typeEntries(types).filter(([, type]) => toFormat(type)?.optional);
  const members = optional.map(([name]) => (
    { key: name, name, form: UNKNOWN, presence: "optional" } as const
  ));
  return { kinds: [], values: [], variants: [members] };
}

function textOf(trace: RowTrace | undefined, name: string): string | undefined {
  return trace && spellingOf(trace, positionIn(trace.layout.shape.names!, name));
}

/** The column that an objection is about. If the row has none such, it is the whole path. */
export function columnOf({ path = [] }: Objection, row: object): string | undefined {
  let name: string | undefined;
  for (const step of path) {
    const key = String(keyOfStep(step));
    name = name === undefined ? key : `${name}.${key}`;
    if (Object.hasOwn(row, name)) break;
  }
  return name;
}
