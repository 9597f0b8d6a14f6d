import { type Emit, type Link, type Run, startChain } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";

/**
 * A way round the reading stages for UTF-8 bytes. They offer it while they hold nothing back and
 * would only build ordinary rows, and each adds what it knows.
 */
export interface Bypass {
  /** Whether only ASCII may take it, as the encoding is still to be guessed. */
  readonly isAsciiOnly?: boolean;
  /** The dialect and limits, as the kernel's `scan` takes them. */
  readonly settings?: readonly number[];
  /** The line that the next byte would start. */
  readonly line?: number;
  /** Tells the tokenizer what has gone past it. */
  advance?(records: number, lines: number): void;
}

export interface Bypassable {
  bypass?(): Bypass | undefined;
}

/** Starts a chain, and passes on the bypass that its first run offers. */
export function startBypassable<Out>(
  [first, ...rest]: readonly Link[],
  emit: Emit<Out>,
  settled?: object,
) {
  let run: Run<never> & Bypassable;
  const chain = startChain<Chunk, Out>(
    [(...link) => run = first!(...link), ...rest],
    emit,
    settled,
  );
  return Object.assign(chain, { bypass: () => run.bypass?.() });
}
