import {
  createError,
  factsOf,
  optionsError,
  splitError,
  START,
} from "../../core/issues/create_issue.ts";
import { CsvError } from "../../core/issues/csv_error.ts";
import { statedEncoding } from "../../guess/encoding/guess_encoding.ts";
import { describe } from "../../stream/helpers/inspect.ts";
import type { ReadOptions } from "../chains/options.ts";
import { fingerprintOf } from "../chains/part_plan.ts";
import { Cutter } from "./_cuts.ts";
import { readHead } from "./_head.ts";
import type { RangeSource } from "./range_source.ts";

/** One part of a file. It is plain JSON, so it can be sent to any thread, process or machine. */
export interface Split<Options = Omit<ReadOptions, "indexed">> {
  /** Its first byte. */
  readonly start: number;
  /** The byte after its last. */
  readonly end: number;
  /** For `readCsv` or `readColumns`. You may add `onIssue`, `onInvalid`, `transform` or `indexed`. */
  readonly options: Options & { readonly split: object };
}

interface Planning {
  readonly exact?: boolean;
  /** What the file's source says of its encoding. */
  readonly charset?: string | undefined;
}

/** A shorter part is not worth a worker. */
const SHORTEST_PART = 1 << 11;

/** The parts of a file in order. Each cut is placed when its part is asked for. */
export async function* splitsOf(
  file: RangeSource,
  options: ReadOptions,
  parts: number,
  { exact = false, charset }: Planning = {},
): AsyncGenerator<Split<ReadOptions>, void> {
  if (options.table) {
    throw optionsError("only table: 0 can be split; the others need all of the file");
  }
  const reading = asJson(options) as ReadOptions;
  const head = await readHead(file, reading, { charset }).catch(explainArchive);
  const { encoding, isEncodingAssumed, dialect, facts } = head;
  // A slice of a Blob has lost its type.
  if (encoding === statedEncoding(charset)) reading.encoding ??= encoding;
  const isUncuttable = encoding === "iso-2022-jp" || !/^[\r\n]{1,2}$/.test(dialect.newline ?? "\n");
  if (isUncuttable && head.length < file.size) {
    throw splitError(
      "a file cannot be split if it is in ISO-2022-JP, or has a line end of its own",
    );
  }
  const common = { fingerprint: fingerprintOf(reading), encoding, isEncodingAssumed };
  const cutter = new Cutter(file, head, parts, exact);
  for (let start = 0, left = parts, isLast = false; !isLast; left--) {
    const share = Math.max(Math.ceil((file.size - start) / left), SHORTEST_PART);
    const target = Math.max(head.length, start + share);
    const cut = target + SHORTEST_PART <= file.size ? await cutter.cut(start, target) : undefined;
    const end = Math.min(cut ?? Infinity, file.size);
    isLast = end === file.size;
    const split = { start, end, isLast, ...common, ...start > 0 && { dialect, facts } };
    yield JSON.parse(JSON.stringify({ start, end, options: { ...reading, split } }));
    start = end;
  }
}

/** A copy that JSON holds without loss. `path` names the option in an error. */
function asJson(value: unknown, path = ""): unknown {
  if (value === Infinity && path.startsWith("max")) return Number.MAX_SAFE_INTEGER;
  if (Array.isArray(value) && !Array.from(value).includes(undefined)) {
    return value.map((item) => asJson(item, path));
  }
  if (typeof value === "object" && value !== null && path !== "emptyValue") {
    const entries = Object.entries(value)
      .filter(([name, item]) => item !== undefined || (path === "" && name === "emptyValue"));
    return Object.fromEntries(entries.map(([name, item]) => [name, asJson(item, path || name)]));
  }
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (Number.isFinite(value) && !Object.is(value, -0)) return value;
  throw optionsError(
    `a split is plain JSON, and cannot hold the ${describe(value)} in ${path}; ` +
      "add onIssue or transform to each split's options, or use a stage behind the reader",
  );
}

function explainArchive(error: unknown): never {
  if (!(error instanceof CsvError) || factsOf(error).finding.kind !== "gzip") throw error;
  const cause = "this is a gzip archive, which cannot be split";
  const advice = [{ action: "unpack it first" }];
  throw createError({ code: "not_csv", cause, advice, namesPlace: true }, START, { cause: error });
}
