import { isEmptyValue } from "../../core/cells/filled.ts";
import { remembering } from "../../stream/helpers/lazily.ts";
import { type Member, type SchemaForm, takesText, type Variant } from "./form.ts";
import { membersWithin } from "./schema_columns.ts";

/** A typed row, by the names of its columns. */
type TypedRecord = Readonly<Record<string, unknown>>;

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
    this.#flat = form.variants.length === 1 && !isNested ? members : undefined;
  }

  /** The keys keep the order of the file, and other columns pass as they are. */
  build(row: TypedRecord): object {
    if (this.#flat) return flatInput(this.#flat, row);
    const own = this.#membersOf(this.#form, row);
    const input = {};
    for (const name of Object.keys(row)) {
      const key = this.#keys.get(name);
      if (key === undefined) set(input, name, row[name]);
      else if (own.has(key)) set(input, key, own.get(key));
    }
    for (const [key, value] of own) set(input, key, value);
    return input;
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
    return Object.fromEntries(this.#membersOf(form, row));
  }
}

/** Most schemas are flat, and most rows have no empty cell. Those are passed on without a copy. */
function flatInput(members: Variant, row: TypedRecord): object {
  if (!hasEmptyCell(row)) return row;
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
function hasEmptyCell(row: TypedRecord): boolean {
  for (const name in row) if (isEmptyValue(row[name])) return true;
  return false;
}

function emptyValueOf({ form, presence }: Member, value: unknown): unknown {
  if (form.values.includes(null)) return null;
  if (presence === "optional") return ABSENT;
  if (form.values.includes("")) return "";
  if (form.kinds.includes("unknown") || form.empty === "as read") return value;
  if (value === "" && takesText(form)) return "";
  return form.empty === "absent" ? ABSENT : undefined;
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
