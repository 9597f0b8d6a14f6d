// What a schema is given for a row, and what it must not make of an empty cell.
import { hasTag, remembering } from "../../stream/helpers/basics.ts";
import { isBlankValue, isEmptyValue } from "../../core/cells/text.ts";
import { isObject } from "../../core/issues/option_rules.ts";
import { type Member, membersWithin, type SchemaForm, takesText, type Variant } from "./form.ts";

/** A typed row, by the names of its columns. */
export type TypedRecord = Readonly<Record<string, unknown>>;

/** Gives a cell as the file has it, if its column was typed for another variant of the record. */
export type TextOf = (name: string) => string | undefined;

const ABSENT = Symbol("absent");
const PLAIN_PROPERTY = { enumerable: true, writable: true, configurable: true };

/** Makes of a row what its schema expects: nested objects, and for an empty cell no key or `null`. */
export class InputBuilder {
  readonly #form: SchemaForm;
  readonly #textOf: TextOf;
  /** By the name of each column that the schema knows, the key of the record that it goes under. */
  readonly #keys = new Map<string, string>();
  /** Whether a key such as `constructor` would be found in any object, so that inputs must inherit nothing. */
  readonly #isBare: boolean;
  /** The members, if the schema is one object with none inside it. */
  readonly #flat: Variant | undefined;
  readonly #namesWithin = remembering(
    (form: SchemaForm) => membersWithin(form).map(({ name }) => name),
    Infinity,
  );

  constructor(form: SchemaForm, textOf: TextOf) {
    this.#form = form;
    this.#textOf = textOf;
    const members = form.variants.flat();
    for (const { key, form } of members) {
      for (const name of [key, ...this.#namesWithin(form)]) this.#keys.set(name, key);
    }
    const isNested = members.some(({ form }) => form.variants.length > 0);
    this.#isBare = membersWithin(form).some(({ key }) => key in Object.prototype);
    const isFlat = form.variants.length === 1 && !isNested && !this.#isBare;
    this.#flat = isFlat ? members : undefined;
  }

  /** The keys keep the order of the file. */
  build(row: TypedRecord, hasBlanks: boolean): object {
    // Most schemas are flat, and most rows have no empty cell. Those are passed on without a copy.
    if (this.#flat && !hasBlanks) return row;
    if (this.#flat && !this.#form.rest) return flatInput(this.#flat, row);
    const own = this.#membersOf(this.#form, row);
    const entries = new Map<string, unknown>();
    for (const name of Object.keys(row)) {
      const key = this.#keys.get(name);
      if (key === undefined) entries.set(name, this.#otherValue(row[name]));
      else if (own.has(key)) entries.set(key, own.get(key));
    }
    for (const [key, value] of own) entries.set(key, value);
    return this.#objectWith(entries);
  }

  /** A validator may give back its input, or a copy that inherits as little. */
  finish(output: unknown, form = this.#form): void {
    if (!this.#isBare || !isObject(output)) return;
    if (Object.getPrototypeOf(output) === null) Reflect.setPrototypeOf(output, Object.prototype);
    for (const { key, form: inner } of form.variants.flat()) {
      if (inner.variants.length > 0 && Object.hasOwn(output, key)) this.finish(output[key], inner);
    }
  }

  /** The columns that must have a value and have none, though the schema may have made one up. */
  gapsIn(row: TypedRecord, output: unknown, form = this.#form): string[] {
    const gaps: string[] = [];
    for (const member of variantFor(form.variants, row)) {
      const { name, key, form } = member;
      const made = isObject(output) ? output[key] : undefined;
      if (Object.hasOwn(row, name)) {
        if (isGap(member, row[name], made)) gaps.push(name);
      } else if (form.variants.length > 0 && isObject(this.#objectOf(member, row))) {
        gaps.push(...this.gapsIn(row, made, form));
      }
    }
    return gaps;
  }

  #objectWith(entries: ReadonlyMap<string, unknown>): object {
    const object = this.#isBare ? Object.create(null) : {};
    for (const [key, value] of entries) if (value !== ABSENT) set(object, key, value);
    return object;
  }

  /** A row need not have any of the further keys, so an empty cell is none unless it is taken as it is. */
  #otherValue(value: unknown): unknown {
    const { rest } = this.#form;
    if (!rest || !isEmptyValue(value)) return value;
    const isTaken = rest.values.includes("") || (takesText(rest) && rest.empty !== "refused");
    return emptyValueOf({ form: rest, presence: isTaken ? "required" : "optional" }, value);
  }

  #membersOf(form: SchemaForm, row: TypedRecord): Map<string, unknown> {
    const values = new Map<string, unknown>();
    for (const member of variantFor(form.variants, row)) {
      const value = this.#valueOf(member, row);
      if (value !== ABSENT) values.set(member.key, value);
    }
    return values;
  }

  #valueOf(member: Member, row: TypedRecord): unknown {
    const { name, form } = member;
    if (!Object.hasOwn(row, name)) {
      return form.variants.length > 0 ? this.#objectOf(member, row) : ABSENT;
    }
    const isTyped = typeof row[name] !== "string" && takesText(form);
    const value = isTyped ? this.#textOf(name) ?? row[name] : row[name];
    return isEmptyValue(value) ? emptyValueOf(member, value) : value;
  }

  /** An object whose cells are all empty is itself empty. */
  #objectOf({ form, presence }: Member, row: TypedRecord): unknown {
    const names = this.#namesWithin(form).filter((name) => Object.hasOwn(row, name));
    if (names.every((name) => isEmptyValue(row[name]))) {
      if (names.length > 0 && form.values.includes(null)) return null;
      if (presence !== "required") return ABSENT;
    }
    return this.#objectWith(this.#membersOf(form, row));
  }
}

function flatInput(members: Variant, row: TypedRecord): object {
  let changes: Map<string, unknown> | undefined;
  for (const member of members) {
    const cell = row[member.name];
    if (!isEmptyValue(cell) || !Object.hasOwn(row, member.name)) continue;
    const value = emptyValueOf(member, cell);
    if (value === cell) continue;
    changes ??= new Map();
    changes.set(member.name, value);
  }
  if (!changes) return row;
  const input = {};
  for (const name of Object.keys(row)) {
    const value = changes.has(name) ? changes.get(name) : row[name];
    if (value !== ABSENT) set(input, name, value);
  }
  return input;
}

/** Engines read the values of `for in` by their place, which is faster than by the schema's names. */
export function hasBlankCell(row: TypedRecord): boolean {
  for (const name in row) if (isBlankValue(row[name])) return true;
  return false;
}

function emptyValueOf(
  { form, presence }: Pick<Member, "form" | "presence">,
  value: unknown,
): unknown {
  if (form.values.includes(null)) return null;
  if (presence === "optional") return ABSENT;
  if (form.values.includes("")) return "";
  if (form.kinds.includes("unknown") || form.empty === "as read") return value;
  if (value === "" && takesText(form)) return "";
  return form.empty ? ABSENT : undefined;
}

/** `Number("")` is 0, so a schema that converts text has a value for a cell that has none. */
function isGap({ form, presence }: Member, cell: unknown, made: unknown): boolean {
  if (!isBlankValue(cell) || form.empty === "caught") return false;
  const mayBeEmpty = presence === "optional" || form.values.includes(null) ||
    form.values.includes("");
  if (mayBeEmpty && isEmptyValue(cell)) return false;
  return form.empty === "refused" || isZero(made);
}

function isZero(value: unknown): boolean {
  const isNumeric = typeof value === "number" || typeof value === "bigint" || hasTag(value, "Date");
  return isNumeric && !Number(value);
}

/** Of the variants whose literals the row has, the first that lacks no cell. */
function variantFor(variants: readonly Variant[], row: TypedRecord): Variant {
  if (variants.length === 1) return variants[0]!;
  const tagged = variants.filter((members) => members.every((one) => !contradicts(one, row)));
  const isFilled = ({ name, form, presence }: Member) =>
    presence !== "required" || form.variants.length > 0 || !isEmptyValue(row[name]);
  return tagged.find((members) => members.every(isFilled)) ?? tagged[0] ?? variants[0]!;
}

/** Whether a member takes only literals, as `kind: "payment"` does, and the row has another value. */
function contradicts({ name, form }: Member, row: TypedRecord): boolean {
  const isTag = form.kinds.length === 0 && form.variants.length === 0;
  return isTag && !isEmptyValue(row[name]) && !form.values.includes(row[name]);
}

/** Assigning to `__proto__` would set the prototype. */
function set(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, ...PLAIN_PROPERTY });
}
