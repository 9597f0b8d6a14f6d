/** Anything that yields items. A bare string or `Uint8Array` counts as one chunk. */
export type Source<T> = Iterable<T> | AsyncIterable<T> | ReadableStream<T>;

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
