import process from "node:process";
import { type Chunk, fromTransformStream, type Source, writeTo } from "../../../mod.ts";
import { discardUnfinished } from "../files/replace_file.ts";
import { KEEP_OPEN, saveTo } from "../files/save_to.ts";
import { visible } from "./_terminal.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

export function print(output: Source<Chunk>): Promise<void> {
  return writeTo<Chunk>(process.stdout, KEEP_OPEN)(output);
}

export function printJson(value: unknown): Promise<void> {
  return print(JSON.stringify(value, null, 2).split("\n").map((line) => `${visible(line)}\n`));
}

export async function save(plain: Source<Uint8Array<ArrayBuffer>>, path: string): Promise<void> {
  const gzip = fromTransformStream(() => new CompressionStream("gzip"));
  // What a signal does is for a program to say, and so the library listens to none.
  const stopListening = beforeDying(discardUnfinished);
  await saveTo(path)(/\.gz$/i.test(path) ? gzip(plain) : plain).finally(stopListening);
}

/** Tidies up when a signal comes, and then lets it end the process. Returns how to undo that. */
function beforeDying(tidy: () => void): () => void {
  const signals = process.platform === "win32" ? SIGNALS.slice(0, 1) : SIGNALS;
  const stop = () => signals.forEach((signal) => process.off(signal, onSignal));
  function onSignal(signal: NodeJS.Signals): void {
    tidy();
    stop();
    // `process.exit` would wait for a read from an idle pipe.
    process.kill(process.pid, signal);
  }
  for (const signal of signals) process.on(signal, onSignal);
  return stop;
}
