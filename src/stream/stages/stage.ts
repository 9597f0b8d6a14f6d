// What a stage is, and what travels with its items.

/**
 * Anything that yields items, or has a `readable` that does, as Deno's files have. A bare string or
 * `Uint8Array` counts as one chunk.
 */
export type Source<T> =
  | Iterable<T>
  | AsyncIterable<T>
  | ReadableStream<T>
  | { readonly readable: ReadableStream<T> };

/** A `Blob`, `File`, `Response`, `Request` or `ArrayBuffer`. As a source, each gives its bytes. */
export type ByteSource =
  | ArrayBuffer
  | { readonly size: number; stream(): unknown }
  | { readonly bodyUsed: boolean; readonly headers: unknown };

/** A step of a pipeline. It holds no state between runs: use it twice, or twice at once. */
export type Stage<In, Out> = (source: Source<In>) => AsyncIterable<Out>;

/**
 * A {@linkcode Stage} of this library. Node's types say that `pipeline` may hand any step a duplex
 * stream, so this one admits that too. As a method, it stays interchangeable with a plain `Stage`.
 *
 * @internal
 */
export type BuiltInStage<In, Out> = {
  run(
    source: Source<In> | (Uint8Array extends In ? ByteSource : never) | {
      unshift: unknown;
      write: unknown;
    },
  ): AsyncIterable<Out>;
}["run"];

/** A stage, or an `async function*` that accepts only async iterables. */
export type StageLike<In, Out> = (source: AsyncIterable<In>) => AsyncIterable<Out>;

/** The type of the items that a source yields. */
export type ItemOf<S> = S extends string ? string
  : S extends Uint8Array ? S
  : S extends ReadableStream<infer T> ? T
  : S extends AsyncIterable<infer T> ? T
  : S extends Iterable<infer T> ? T
  : S extends { readonly readable: ReadableStream<infer T> } ? T
  : S extends ByteSource ? Uint8Array
  : never;

/** A piece of a file, as text or as bytes. */
export type Chunk = string | Uint8Array;

/** A test of an item. Its answer counts as true or false, and is awaited if it is a promise. */
export type Predicate<T> = (item: T, index: number) => unknown;

/** The part of a Node writable stream that `writeTo` uses. */
export interface NodeWritable {
  /** Writes an item, and says whether there is room for more. */
  write(item: never, written: (error?: unknown) => void): boolean;
  /** Ends the stream. */
  end(ended: (error?: unknown) => void): unknown;
  /** Aborts the stream. */
  destroy(error?: Error): unknown;
  /** Adds a listener. */
  on(event: "error" | "close", listener: (error?: unknown) => void): unknown;
  /** Removes a listener. */
  off(event: "error" | "close", listener: (error?: unknown) => void): unknown;
}

// What an item carries with it, so that it means the same under `pipe` and between two Web Streams.

/**
 * What holds for an input as a whole. Stages that know more of it extend this. It is small, and is
 * replaced rather than changed, so that an item may keep it.
 */
export interface Context {
  /** The label of the encoding that its sender has stated. */
  readonly charset?: string | undefined;
  /** If its sender says that it is compressed: how, and its first bytes as one character each. */
  readonly packed?: { readonly coding: string; readonly start: string } | undefined;
  /** Whether its sender says that it is only a range of a file's bytes. */
  readonly isPartial?: boolean | undefined;
}

/** What the stages of any pipeline have settled. Stages that know more extend this. */
export interface PipelineState {
  /** It alone crosses from one Web Stream to the next. */
  context?: Context | undefined;
  /** Whether the pipeline's source would give the same items again, as a live feed would not. */
  isRepeatable?: boolean;
  /** Set by a driver that cannot wait. */
  isSynchronous?: boolean;
  /** Set by `pipe`, which knows that items pass through no stage that it has not seen. */
  isPiped?: boolean;
  /** How many of the stages that have started want to know where their items came from. */
  traceReaders?: number;
}

/** Where an item came from. */
export interface Trace {
  readonly context: Context | undefined;
  /** Its line and its record in the input, if they are known. */
  readonly line?: number | undefined;
  readonly record?: number | undefined;
  /** Whether those only count items, as the place in the input is not known. */
  readonly isCounted?: boolean | undefined;
  /** Whether it is that of another item, from which this one was made. */
  readonly isHandedOn?: boolean;
}

/** A stage starts before those that it reads from, so they hear of this in time. */
export function askForTraces(state: PipelineState): void {
  state.traceReaders = (state.traceReaders ?? 0) + 1;
}

/** Whether a stage that starts now has to tie traces to its items. Most pipelines can do without. */
export function needsTraces({ isPiped, traceReaders }: PipelineState): boolean {
  return !isPiped || Boolean(traceReaders);
}

/** A constructor that returns another object makes that object the `this` of its subclasses. */
class Adopter {
  constructor(item: object) {
    return item;
  }
}

/** For frozen objects, to which an engine may refuse to add a field. */
let frozenTraces: WeakMap<object, Trace> | undefined;

/** A private field on somebody else's object, unseen by equality, JSON and the console. */
class TraceField extends Adopter {
  #trace: Trace;

  constructor(item: object, trace: Trace) {
    super(item);
    this.#trace = trace;
  }

  static get(item: object): Trace | undefined {
    return #trace in item ? item.#trace : frozenTraces?.get(item);
  }

  static set(item: object, trace: Trace): void {
    if (#trace in item) item.#trace = trace;
    else if (Object.isExtensible(item)) new TraceField(item, trace);
    else {
      frozenTraces ??= new WeakMap();
      frozenTraces.set(item, trace);
    }
  }
}

export function traceOf(item: unknown): Trace | undefined {
  return isObject(item) ? TraceField.get(item) : undefined;
}

/** For an item that has just been made. */
export function tieTrace(item: object, trace: Trace): void {
  new TraceField(item, trace);
}

/** Gives `result` the trace of the item that it was made from, and returns it. */
export function handOn<T>(item: unknown, result: T, state: PipelineState): T {
  // A pipeline without a context has read no file, and is spared the search.
  if (!state.context || result === item || !isObject(result)) return result;
  const trace = traceOf(item);
  const own = TraceField.get(result);
  if (!trace || (own?.line !== undefined && !own.isHandedOn)) return result;
  // Whatever else a trace says holds only for the item itself.
  const { context, line, record, isCounted } = trace;
  TraceField.set(result, { context, line, record, isCounted, isHandedOn: true });
  return result;
}

/** The same for an item that may be older than this trace: one that it has already stays. */
export function withTrace<T>(item: T, trace: Trace | undefined): T {
  if (trace && isObject(item) && !TraceField.get(item)) TraceField.set(item, trace);
  return item;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
