import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  CsvError,
  parse,
  pipe,
  readCsv,
  toArray,
  toReadableStream,
  toTransformStream,
} from "../mod.ts";

export const utf8Of = (text) => new TextEncoder().encode(text);
export const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

export const two = (number) => `${number}`.padStart(2, "0");

/** Bytes as a file of which any range can be read. */
export const fileOf = (bytes) => ({
  size: bytes.length,
  read: (start, end) => bytes.subarray(start, end),
});

export function lines(count, line) {
  return Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");
}

/** Cuts text or bytes into chunks, taking the sizes in turn. */
export function* cut(input, ...sizes) {
  for (let at = 0, turn = 0; at < input.length;) {
    yield input.slice(at, at += sizes[turn++ % sizes.length]);
  }
}

/** The rows of an input, having checked that chunks of several sizes give the same. */
export async function readBothWays(input, options = {}) {
  const whole = parse(input, options);
  const bytes = typeof input === "string" ? utf8Of(input) : input;
  for (const size of bytes.length > 5000 ? [1021] : [1, 3, 64]) {
    assert.deepEqual(await toArray(pipe(cut(bytes, size), readCsv(options))), whole);
  }
  return whole;
}

export function issuesOf(input, options = {}) {
  const issues = [];
  parse(input, { ...options, onIssue: (i) => issues.push(`${i.code} ${i.line}:${i.column}`) });
  return issues;
}

export function messagesOf(input, options) {
  const messages = [];
  try {
    parse(input, { ...options, onIssue: ({ message }) => messages.push(message) });
  } catch (error) {
    messages.push(error.message);
  }
  return messages.join("\n");
}

/** All that can be seen of a run: its items, its issues, and the `CsvError` that ended it. */
export async function outcomeOf(run) {
  const outcome = { items: [], issues: [], error: undefined };
  try {
    for await (const item of run((issue) => outcome.issues.push(issue))) outcome.items.push(item);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    outcome.error = { ...error, message: error.message };
  }
  return outcome;
}

/** Joins stages as `pipe` does, but makes a Web Stream of each. */
export function throughWebStreams(source, ...stages) {
  const join = (stream, stage) => stream.pipeThrough(toTransformStream(stage));
  return stages.reduce(join, toReadableStream(source));
}

export async function* passThrough(source) {
  yield* source;
}

/** Runs a property with a fixed seed. SEED and RUNS (a factor) vary and lengthen it. */
export function holds(property, runs) {
  const seed = Number(Deno.env.get("SEED") ?? 20261221);
  const factor = Number(Deno.env.get("RUNS") ?? (Deno.env.has("FUZZ") ? 50 : 1));
  assert.ok(factor > 0, "RUNS must be a number");
  return fc.assert(property, { seed, numRuns: runs * factor });
}

/** A stream of `item(0)`, `item(1)`… that records what is done to it. */
export function watchedStream(item, count = Infinity) {
  const watch = { pulls: 0, cancelled: false, stream: undefined };
  watch.stream = new ReadableStream({
    pull: (controller) =>
      watch.pulls < count ? controller.enqueue(item(watch.pulls++)) : controller.close(),
    cancel: () => void (watch.cancelled = true),
  }, { highWaterMark: 0 });
  return watch;
}

/** Lets every promise and zero-delay timer that is ready run. */
export const settle = () => new Promise((resolve) => setTimeout(resolve, 2));

/** The calls of a method while some work runs. It shows which path the work has taken. */
export async function callsOf(owner, name, work) {
  const original = owner[name];
  const calls = [];
  owner[name] = function (...args) {
    const result = original.apply(this, args);
    calls.push({ args, result });
    return result;
  };
  try {
    await work();
  } finally {
    owner[name] = original;
  }
  return calls;
}
