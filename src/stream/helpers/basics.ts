// Small things that the language lacks: for lists, for work that is put off, and for bytes.

// Small things that arrays and strings lack.

/** A list of what a function gives for each index. `Array.from` takes many times as long. */
export function times<T>(length: number, make: (index: number) => T): T[] {
  const list: T[] = [];
  for (let index = 0; index < length; index++) list.push(make(index));
  return list;
}

const MOST_ARGUMENTS = 4096;

/** There must be at least one. `flat` takes many times as long. */
export function joinLists<T>(lists: readonly T[][]): T[] {
  if (lists.length <= MOST_ARGUMENTS) return lists[0]!.concat(...lists.slice(1));
  const half = lists.length >> 1;
  return joinLists(lists.slice(0, half)).concat(joinLists(lists.slice(half)));
}

/** The first index up to `length` that fails a test, given that all which pass it come first. */
export function partitionPoint(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = low + high >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The most frequent value. Of equals, the one that reached its count last. */
export function mostCommon<T>(values: readonly T[]): T | undefined {
  if (values.every((value) => value === values[0])) return values[0];
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count < most) continue;
    best = value;
    most = count;
  }
  return best;
}

/** The same text in memory of its own. A slice would keep all that it was cut from alive. */
export function copy(text: string): string {
  // Engines must flatten the joined string into new memory before they can slice it.
  return ` ${text}`.slice(1);
}

export function sameItems(a: readonly string[], b: readonly string[] | undefined): boolean {
  return a.length === b?.length && a.every((item, at) => item === b[at]);
}

/** The same array if it has this length, or else a longer copy. */
export function withRoom<List extends Float64Array | Int32Array | Uint8Array>(
  list: List,
  length: number,
): List {
  if (length <= list.length) return list;
  const larger = new (list.constructor as new (length: number) => List)(2 * length);
  larger.set(list);
  return larger;
}

/**
 * Makes a value when it is first asked for. It is for patterns with Unicode properties, which take
 * so long to make that all of them together would slow down every import.
 */
export function lazily<T extends object | string>(make: () => T): () => T {
  let value: T | undefined;
  return () => value ??= make();
}

/** Makes a function that keeps its answers, up to `most` of them. */
export function remembering<Key, Value>(
  find: (key: Key) => Value,
  most = 256,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const kept = known.get(key);
    if (kept !== undefined || known.has(key)) return kept!;
    const value = find(key);
    if (known.size === most) known.clear();
    known.set(key, value);
    return value;
  };
}

/** First in, first out. `shift` would take time by the length of the list. */
export class Queue<Item> {
  readonly #coming: Item[] = [];
  /** The oldest is the last. */
  #going: Item[] = [];

  add(item: Item): void {
    this.#coming.push(item);
  }

  /** What `take` would give. */
  get first(): Item | undefined {
    return this.#going.at(-1) ?? this.#coming[0];
  }

  take(): Item | undefined {
    if (this.#going.length === 0) this.#going = this.#coming.splice(0).reverse();
    return this.#going.pop();
  }
}

/** Work that yields wherever it may be interrupted. */
export type Steps = Generator<void, void>;

export function finishSteps<Result>(steps: Generator<void, Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Like `instanceof`, but also true for a value from another realm. */
export function hasTag(
  value: unknown,
  tag: "Date" | "Map" | "Set" | "Promise" | "ArrayBuffer" | "Object",
): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Names a value's type for an error message. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return typeof value === "object" ? value.constructor?.name ?? "Object" : typeof value;
}

/** What a value's `toJSON` gives, or else the value itself. */
export function toJson(value: unknown): unknown {
  const own = (value as { toJSON?: unknown } | undefined)?.toJSON;
  return typeof own === "function" ? own.call(value, "") : value;
}

/** Throws unless `value` is a whole number of at least `least`, or `Infinity`. */
export function checkCount(name: string, value: number, least: number): void {
  if (value >= least && (Number.isInteger(value) || value === Infinity)) return;
  throw new RangeError(`${name} must be a whole number of at least ${least}, not ${value}`);
}

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Joins byte chunks into a new array. */
export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** The same bytes in an ordinary buffer. Browsers refuse to decode shared and resizable ones. */
export function plainBytes(bytes: Uint8Array): Uint8Array {
  const buffer = bytes.buffer as ArrayBufferLike & { resizable?: boolean };
  const isPlain = buffer[Symbol.toStringTag] === "ArrayBuffer" && !buffer.resizable;
  return isPlain ? bytes : new Uint8Array(bytes);
}

/** Also true for bytes from another realm, such as a test runner's sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** An item that is safe to keep: a source may reuse a chunk's buffer once it is asked for more. */
export function keep<T>(item: T): T {
  return isBytes(item) ? Uint8Array.prototype.slice.call(item) as T : item;
}

// Made when first used, as jsdom has neither class and must still be able to import the library.

export const utf8Encoder: () => TextEncoder = /* @__PURE__ */ lazily(() => new TextEncoder());

export const utf8Decoder: () => TextDecoder = /* @__PURE__ */ lazily(() =>
  new TextDecoder("utf-8", { ignoreBOM: true })
);
