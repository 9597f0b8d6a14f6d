// JSON and JSON Lines, as what the commands read and write.
import { stat } from "node:fs/promises";
import {
  batch,
  cast,
  decodeText,
  flattenRecord,
  jsonLines,
  map,
  pipe,
  reduce,
  type RowLike,
  type Source,
  splitLines,
  type Stage,
} from "../../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { markInexactNumbers, toJson } from "./_exact_json.ts";
import { open } from "./_input.ts";
import { splitJsonArray } from "./_json_array.ts";

export function readJson(
  { files: [file], reading, flattens }: Settings,
  from: string,
): AsyncIterable<Record<string, unknown>> {
  const isRow = (value: unknown): value is Record<string, unknown> =>
    typeof value === "object" && value !== null;
  const text = pipe(open(file), decodeText(reading.encoding));
  const values = from === "json"
    ? pipe(text, splitJsonArray, map(parseItem))
    : pipe(text, splitLines(), map((line) => `${markInexactNumbers(line)}\n`), jsonLines.decoder);
  const rows = pipe(values, cast(isRow));
  return flattens ? pipe(rows, map(flattenRecord)) : rows;
}

function parseItem(text: string, index: number): unknown {
  try {
    return JSON.parse(markInexactNumbers(text));
  } catch (cause) {
    throw new SyntaxError(`item ${index + 1} is not JSON: ${(cause as Error).message}`, { cause });
  }
}

/** A file can be read twice, so that a key that first shows late still gets its column. */
export async function everyKey(settings: Settings, from: string): Promise<string[] | undefined> {
  const [file] = settings.files;
  if (file === "-" || !(await stat(file)).isFile()) return undefined;
  return keysOf(readJson(settings, from));
}

export async function keysOf(rows: Source<object>): Promise<string[] | undefined> {
  const keys = await reduce(rows, (keys, row) => {
    for (const key of Array.isArray(row) ? [] : Object.keys(row)) keys.add(key);
    return keys;
  }, new Set<string>());
  return keys.size > 0 ? [...keys] : undefined;
}

export const toJsonLines: Stage<RowLike, string> = (source) =>
  pipe(source, batch(), map((rows) => `${rows.map(toJson).join("\n")}\n`));

export const toJsonArray: Stage<RowLike, string> = async function* (source) {
  let before = "[\n";
  for await (const rows of pipe(source, batch())) {
    yield before + rows.map(toJson).join(",\n");
    before = ",\n";
  }
  yield before === "[\n" ? "[]\n" : "\n]\n";
};
