import { createDecoder } from "../../stream/encodings/decoders.ts";
import { NO_BYTES } from "../../stream/helpers/basics.ts";
import { type Converter, startChain } from "../../stream/stages/converter.ts";
import { chainStage, sliced, slices } from "../../stream/stages/drivers.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { toChunk } from "../../stream/stages/sources.ts";
import type { BuiltInStage, Chunk, PipelineState } from "../../stream/stages/stage.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import {
  type DetectedDialect,
  type Detector,
  type Dialect,
  type DialectLabel,
  SNIFFED_RULES,
} from "../../core/dialect/dialect.ts";
import type { IssueAt } from "../../core/issues/issues.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { InputPart, Piece, TextInput } from "../../core/tokens/text_input.ts";
import type { LabelledChunk } from "../../core/tokens/tokenizer.ts";
import { GuessedDecoding, textInputFor } from "../encoding/guess_encoding.ts";
import { analyse, type Analysis } from "./_analyse.ts";
import {
  CANDIDATE_RULES,
  type Candidates,
  DETECT_RULES,
  type DetectOptions,
  endsLine,
  GLANCE,
  LONG_LOOK,
  type QuickScan,
  TextHead,
} from "./sample_reading.ts";

export interface DetectConfig extends DetectOptions, InputPart {
  /** For a later part of a file whose lines are each quoted whole: the delimiter inside those quotes. */
  readonly innerDelimiter?: string | undefined;
  /** Gives the dialect of a file that says itself how it is written. That outranks the options. */
  readonly statedIn?: (sample: string) => Dialect | undefined;
}

/** What detection leaves for other steps. */
export interface DetectState extends PipelineState {
  /** The dialect, and the input, whose encoding may still be open. */
  label?: DialectLabel;
  input?: TextInput;
  hasSepLine?: boolean;
  /** How many cells most rows of the sample have. */
  usualWidth?: number | undefined;
  /** Works out all that `onDialect` is told. */
  describe?: () => DetectedDialect;
}

/** The converter under `detectDialect`. */
export function detectConverter(
  options: DetectConfig,
  quickScan?: QuickScan,
): Converter<Chunk, LabelledChunk> {
  checkedSyntax(options);
  const peeks = options.detect !== false;

  return (emit, next, state: DetectState) => {
    const { encoding, isMidFile, mustBeUtf8, innerDelimiter } = options;
    const input = textInputFor({ encoding, isMidFile, mustBeUtf8, guesses: peeks }, state);
    const heldIssues: IssueAt[] = [];
    let head: TextHead | undefined = new TextHead(options.comment);
    // Without detection, only a header can say anything. It may stand under a `sep=` line.
    let depth = peeks ? GLANCE : { ...GLANCE, lines: 2 };
    let dialect: LabelledChunk["dialect"];

    function take({ text, issues, utf8 }: Piece, last: boolean): void {
      if (!head) {
        if (text === "") return;
        const chunk = { text, dialect, skip: 0, notices: issues };
        return emit(next?.borrows ? Object.assign(chunk, { utf8 }) : chunk);
      }
      const shift = head.text.length;
      for (const issue of issues) heldIssues.push({ ...issue, offset: issue.offset + shift });
      head.add(text);
      const analysis = peeks || options.statedIn ? look(head, last) : analyseSample("", false);
      if (analysis) replay(head.text, analysis);
    }

    function look(head: TextHead, last: boolean): Analysis | undefined {
      const sample = head.sample(depth);
      if (sample === undefined) {
        return last ? analyseSample(head.text, false) : undefined;
      }
      const analysis = analyseSample(sample, true);
      if (analysis.isPlain || depth === LONG_LOOK) return analysis;
      depth = LONG_LOOK;
      return look(head, last);
    }

    function analyseSample(sample: string, isCut: boolean): Analysis {
      const stated = options.statedIn?.(sample);
      if (stated) return analyse(sample, isCut, { ...options, ...stated, detect: true });
      return peeks ? analyse(sample, isCut, options, quickScan) : analyse("", false, options);
    }

    function replay(text: string, analysis: Analysis): void {
      head = undefined;
      state.label = innerDelimiter ? { ...analysis.dialect, innerDelimiter } : analysis.dialect;
      dialect = state.label;
      state.input = input;
      state.hasSepLine = analysis.skip > 0;
      state.usualWidth = analysis.width;
      const bom = input.hasByteOrderMark;
      // Assigned as a literal, it would go to V8's old generation, and keep the whole run alive.
      const describe = () => ({ ...analysis.describe(input.encoding ?? "utf-8"), bom });
      state.describe = describe;
      options.onDialect?.(state.describe());
      const issues = [...analysis.issues, ...heldIssues];
      emit({ text, dialect, skip: analysis.skip, notices: issues });
    }

    return {
      push: (chunk) => take(input.push(chunk), false),
      end: () => take(input.end(), true),
      halt() {
        // A throw from the input itself means that nothing here is CSV.
        if (!input.refused) take(input.end(), true);
      },
    };
  };
}

/**
 * Decodes the input, decides on its dialect from a bounded head, and passes all of it on with that
 * label. The head is 64 lines, or up to 1,000 if those leave doubt.
 *
 * @example
 * ```ts
 * import { detectDialect, parseRows, pipe, toArray, tokenize } from "@rowflow/csv";
 *
 * const detect = detectDialect({ onDialect: ({ delimiter }) => console.log(delimiter) });
 * await toArray(pipe("a;b\n1;2", detect, tokenize(), parseRows())); // [["a", "b"], ["1", "2"]]
 * ```
 */
export function detectDialect(
  options: DetectOptions = {},
): BuiltInStage<Chunk, LabelledChunk> {
  checkOptions(options, { ...SNIFFED_RULES, ...DETECT_RULES });
  return sliced(chainStage([detectConverter(options)]));
}

/**
 * Tells how a file is written, from the whole of it or its start. Every reader and writer takes
 * the result as its options, so `writeCsv(sniff(bytes))` writes a table as the file has it.
 *
 * @example
 * ```ts
 * import { parse, sniff } from "@rowflow/csv";
 *
 * const text = "part;mass\nbolt;4,5\n";
 * const dialect = sniff(text); // { delimiter: ";", decimal: ",", header: true, … }
 * parse(text, { ...dialect, types: true }); // [{ part: "bolt", mass: 4.5 }]
 * ```
 */
export function sniff(
  start: Chunk | ArrayBuffer,
  options: DetectOptions = {},
): DetectedDialect {
  const sample = toChunk(start);
  checkOptions(options, DETECT_RULES);
  let found: DetectedDialect | undefined;
  const run = startChain(
    [detectConverter({ ...options, onDialect: (dialect) => found = dialect })],
    ignore,
  );
  for (const slice of slices(sample)) {
    run.push(slice);
    if (found) break;
  }
  if (!found) run.end();
  const isOpen = typeof sample !== "string" && !options.encoding && options.detect !== false;
  if (isOpen) found!.encoding = encodingOf(sample);
  const tail = typeof sample === "string"
    ? sample
    : tailOf(sample.length, (start) => sample.subarray(start), found!.encoding);
  found!.trailingNewline = endsLine(tail, options.newline);
  options.onDialect?.(found!);
  return found!;
}

/** The first byte beyond ASCII may lie far past the head that shows the dialect. */
function encodingOf(bytes: Uint8Array): string {
  const decoding = new GuessedDecoding();
  for (const slice of slices(bytes)) if (!decoding.settled) decoding.decode(slice, false);
  decoding.decode(NO_BYTES, true);
  return decoding.encoding;
}

const TAIL_LENGTH = 64;

/** The last characters of some bytes. `readFrom` gives those from an offset on. */
export function tailOf(
  size: number,
  readFrom: (start: number) => Uint8Array,
  encoding: string,
): string {
  // An even start keeps the units of UTF-16 whole.
  const start = Math.max(0, size - TAIL_LENGTH) & ~1;
  return createDecoder(encoding)(readFrom(start), true).text;
}

/**
 * Makes a detector that picks, from each list, the candidate that occurs first in the sample. Of
 * two at the same place it picks the longer. A bare list is one of delimiters.
 *
 * @example
 * ```ts
 * import { firstOccurrence, parse } from "@rowflow/csv";
 *
 * parse("a|b,c", { detect: firstOccurrence({ delimiters: [",", "|"] }) }); // [["a", "b,c"]]
 * ```
 */
export function firstOccurrence(candidates: Candidates | readonly string[]): Detector {
  const lists: Candidates = Array.isArray(candidates)
    ? { delimiters: candidates }
    : candidates as Candidates;
  checkOptions(lists, CANDIDATE_RULES);
  return (sample) => ({
    delimiter: earliest(sample, lists.delimiters),
    quote: earliest(sample, lists.quotes),
    endQuote: earliest(sample, lists.endQuotes),
    newline: earliest(sample, lists.newlines),
  });
}

function earliest<T extends string | null>(
  sample: string,
  marks: readonly T[] = [],
): T | undefined {
  const found = marks.filter((mark): mark is T & string => mark !== null && sample.includes(mark));
  found.sort((a, b) => sample.indexOf(a) - sample.indexOf(b) || b.length - a.length);
  return found[0] ?? marks[0];
}
