import type { Extended } from "../../core/dialect/dialect.ts";
import { optionsError, splitError } from "../../core/issues/create_issue.ts";
import { CsvError } from "../../core/issues/csv_error.ts";
import { BOOLEAN, checkOptions, COUNT, LIMIT } from "../../core/issues/option_rules.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { describe } from "../../stream/helpers/inspect.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";
import { fingerprintOf } from "../chains/part_plan.ts";
import { Cutter } from "./_cuts.ts";
import { type FileHead, readHead } from "./_head.ts";
import { rangesOf, type RangeSource } from "./range_source.ts";

/** Options of {@linkcode planSplits}: those for reading the file, and how to cut it. */
export interface SplitOptions extends Omit<ReadOptions, "split" | "table"> {
  /** The most parts to make. A small file gives fewer. */
  parts: number;
  /**
   * Reads all of the file to place the cuts. Pass it if a part has failed because a cut was inside
   * a very long quoted cell.
   */
  exact?: boolean | undefined;
}

/** One part of a file. It is plain JSON, so it can be sent to any thread, process or machine. */
export interface Split<Options = Omit<ReadOptions, "indexed">> {
  /** Its first byte. */
  readonly start: number;
  /** The byte after its last. */
  readonly end: number;
  /** For `readCsv` or `readColumns`. You may add `onIssue`, `onInvalid`, `transform` or `indexed`. */
  readonly options: Options & { readonly split: object };
}

/** A shorter part is not worth a worker. */
const SHORTEST_PART = 1 << 11;

/**
 * Cuts a file into parts that can be read at the same time. Each part's options pin the dialect,
 * encoding, names and types, so the parts in order give exactly the rows of one reading. Planning
 * reads the file's start and a little at each cut. If any part throws, discard them all.
 *
 * @example
 * ```ts
 * import { pipe, planSplits, readCsv } from "@rowflow/csv";
 *
 * const blob = new Blob(["part,qty\n", "bolt,4\n".repeat(5000)]);
 * const read = (start: number, end: number) => blob.slice(start, end).stream();
 * const splits = await planSplits({ size: blob.size, read }, { parts: 4, header: true });
 * for (const { start, end, options } of splits) {
 *   for await (const record of pipe(read(start, end), readCsv(options))) record.qty;
 * }
 * ```
 */
export async function planSplits<const Options extends Extended<SplitOptions>>(
  source: RangeSource | Blob,
  options: Known<Options, Extended<SplitOptions>>,
): Promise<Split<Omit<Options, "parts" | "exact">>[]> {
  const file = rangesOf(source);
  const { parts, exact = false, ...given } = checked(file, options);
  const reading = asJson(given) as Extended<ReadOptions>;
  const head = await readHead(file, reading).catch(explainArchive);
  const cuts = head.length < file.size ? await findCuts(file, head, parts, exact) : [];
  const { encoding, isEncodingAssumed, dialect, facts } = head;
  const common = { fingerprint: fingerprintOf(reading), encoding, isEncodingAssumed };
  return [0, ...cuts].map((start, at) => {
    const end = cuts[at] ?? file.size;
    const split = {
      start,
      end,
      isLast: end === file.size,
      ...common,
      ...start > 0 && { dialect, facts },
    };
    return JSON.parse(JSON.stringify({ start, end, options: { ...reading, split } }));
  });
}

async function findCuts(file: RangeSource, head: FileHead, parts: number, exact: boolean) {
  const { newline = "\n" } = head.dialect;
  if (head.encoding === "iso-2022-jp" || !/^[\r\n]{1,2}$/.test(newline)) {
    throw splitError(
      "a file cannot be split if it is in ISO-2022-JP, or has a line end of its own",
    );
  }
  const cutter = new Cutter(file, head, parts, exact);
  const cuts: number[] = [];
  for (let previous = 0; cuts.length < parts - 1;) {
    const share = Math.ceil((file.size - previous) / (parts - cuts.length));
    const target = Math.max(head.length, previous + Math.max(share, SHORTEST_PART));
    const cut = target + SHORTEST_PART <= file.size
      ? await cutter.cut(previous, target)
      : undefined;
    if (cut === undefined || cut >= file.size) break;
    cuts.push(previous = cut);
  }
  return cuts;
}

function checked(file: RangeSource, options: Extended<SplitOptions>): Extended<SplitOptions> {
  if (!COUNT[1](file?.size) || typeof file.read !== "function") {
    throw new TypeError("expected a file as { size, read }");
  }
  const { split: _, ...rules } = READ_RULES;
  checkOptions(options, { ...rules, parts: LIMIT, exact: BOOLEAN });
  if (!Number.isInteger(options.parts)) throw optionsError("parts must be a whole number above 0");
  if ((options as Extended<ReadOptions>).table !== undefined) {
    throw optionsError("table needs all of the file; to split it, pass headerRows or skipFooter");
  }
  return options;
}

/** A copy that JSON holds without loss. `path` names the option in an error. */
function asJson(value: unknown, path = ""): unknown {
  if (value === Infinity && path.startsWith("max")) return Number.MAX_SAFE_INTEGER;
  if (Array.isArray(value) && !Array.from(value).includes(undefined)) {
    return value.map((item) => asJson(item, path));
  }
  if (typeof value === "object" && value !== null && path !== "emptyValue") {
    const entries = Object.entries(value)
      .filter(([name, item]) => item !== undefined || path === "" && name === "emptyValue");
    return Object.fromEntries(entries.map(([name, item]) => [name, asJson(item, path || name)]));
  }
  const isJson = value === null || ["string", "boolean"].includes(typeof value) ||
    Number.isFinite(value) && !Object.is(value, -0);
  if (isJson) return value;
  throw optionsError(
    `a split is plain JSON, and cannot hold the ${describe(value)} in ${path}; ` +
      "add onIssue or transform to each split's options, or use a stage behind the reader",
  );
}

function explainArchive(error: unknown): never {
  if (!(error instanceof CsvError) || !error.message.includes("gzip")) throw error;
  const message = "this is a gzip archive, which cannot be split; unpack it first";
  throw new CsvError({ ...error, message }, { cause: error });
}
