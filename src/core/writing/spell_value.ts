// The text of a value, whatever the dialect.
import { isBytes } from "../../stream/helpers/bytes.ts";
import { describe, hasTag, toJson } from "../../stream/helpers/inspect.ts";
import { spellOut } from "../cells/spell_number.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Advice } from "../issues/finding.ts";
import { Unwritable } from "./_unwritable.ts";
import type { Speller } from "./options.ts";

/** A number or a date that is already spelt, for a column with a spelling of its own. */
export class Spelt {
  readonly spell: () => string;

  /** The number, if it is spelt with all its digits. A column may still round it. */
  readonly exact: unknown;

  /** `spell` is called when the cell's place is known, as it may throw `Unwritable`. */
  constructor(spell: () => string, exact?: unknown) {
    this.spell = spell;
    this.exact = exact;
  }
}

const AS_TEXT: Advice = { action: "turn it into text in", option: "transform", isForWriting: true };

export function spellNumber(value: number): string {
  return value === 0 && 1 / value < 0 ? "-0" : `${value}`;
}

/** What `JSON.stringify` would take an object for. A date stays one, as it has its own spelling. */
export function plainValue(value: object): unknown {
  if (hasTag(value, "Date")) return value;
  if (isBytes(value)) {
    throw new Unwritable("is bytes, which CSV has no spelling for", AS_TEXT);
  }
  const plain = asJson(() => toJson(value));
  return isBoxed(plain) ? plain!.valueOf() : plain;
}

function asJson<Result>(convert: () => Result): Result {
  try {
    return convert();
  } catch (cause) {
    throw new Unwritable(`cannot be written as JSON: ${(cause as Error).message}`);
  }
}

export function spell(value: unknown): string {
  if (typeof value === "function" || typeof value === "symbol") {
    throw new Unwritable(`is a ${typeof value}, which has no text`);
  }
  if (typeof value !== "object") return `${value}`;
  if (hasTag(value, "Date")) {
    if (Number.isNaN((value as Date).getTime())) throw new Unwritable("is an invalid date");
    return (value as Date).toISOString();
  }
  return asJson(() => JSON.stringify(value, toJsonValue)) ?? "";
}

/** `JSON.stringify` refuses bigints, numbers the keys of a typed array, and writes a `Map` or a `Blob` as `{}`. */
function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return `${value}`;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const isCollection = hasTag(value, "Map") || hasTag(value, "Set") || ArrayBuffer.isView(value);
  if (isCollection && Symbol.iterator in value) return [...value as Iterable<unknown>];
  if (hasTag(value, "Object") || Object.keys(value).length > 0 || isBoxed(value)) return value;
  throw new TypeError(`it would lose ${describe(value)}`);
}

function isBoxed(value: unknown): boolean {
  return / (?:String|Number|Boolean|BigInt)]/.test(Object.prototype.toString.call(value));
}

/** What `COPY` takes for a column of the type `bytea`. */
export function byteaOf(bytes: Uint8Array): string {
  return `\\x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** For the values that `LOAD DATA` would refuse, or load as 0, in their usual spelling. */
export function spellForMysql(value: unknown): string | undefined {
  if (typeof value === "boolean") return value ? "1" : "0";
  if (hasTag(value, "Date")) return spell(value).replace("T", " ").replace("Z", "");
  if (typeof value !== "number" || Number.isFinite(value)) return undefined;
  throw new Unwritable(`is ${value}, which MySQL has no number for`);
}

/** An exact decimal, as `"decimal"` reads one and as the libraries for them write one. */
const EXACT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d{1,3})?$/;

/** The number in a value, if it is one, or is exact text, or has a `toJSON` that gives either. */
export function exactValueOf(given: unknown): number | bigint | string | undefined {
  if (given instanceof Spelt) return exactValueOf(given.exact);
  let value = given;
  try {
    if (typeof given === "object" && given !== null) value = plainValue(given);
  } catch {
    // The writer meets the same fault, and knows its place.
    return undefined;
  }
  if (typeof value === "number" || typeof value === "bigint") return value;
  return typeof value === "string" && EXACT.test(value) ? value : undefined;
}

/** For a column of exact decimals: they keep all their digits, and get the file's mark. */
export function decimalSpeller(mark: Decimal): Speller {
  return (value) => {
    const exact = exactValueOf(value);
    return exact === undefined ? value : new Spelt(() => spellOut(exact).replace(".", mark), exact);
  };
}
