import type { Converter } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { BaseSettled } from "../../stream/stages/trace.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import type { DialectLabel } from "../../core/dialect/syntax.ts";
import type { FindingAt } from "../../core/issues/finding.ts";
import type { LabelledChunk } from "../../core/tokens/labelled_chunk.ts";
import type { InputPart, Piece, TextInput } from "../../core/tokens/text_input.ts";
import { textInputFor } from "../encoding/text_input_for.ts";
import { analyse, type Analysis } from "./_analyse.ts";
import { GLANCE, LONG_LOOK, TextHead } from "./_head.ts";
import type { DetectOptions, QuickScan } from "./options.ts";

export interface DetectConfig extends DetectOptions, InputPart {
  /** For a later part of a file whose lines are each quoted whole: the delimiter inside those quotes. */
  readonly innerDelimiter?: string | undefined;
}

/** What detection leaves for other steps. */
export interface DetectState extends BaseSettled {
  /** The dialect, and the input, whose encoding may still be open. */
  label?: DialectLabel;
  input?: TextInput;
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

  return (emit, next, settled: DetectState) => {
    const { encoding, isMidFile, mustBeUtf8, innerDelimiter } = options;
    const input = textInputFor({ encoding, isMidFile, mustBeUtf8, guesses: peeks }, settled);
    const heldNotices: FindingAt[] = [];
    let head: TextHead | undefined = new TextHead(options.comment);
    let depth = GLANCE;
    let dialect: LabelledChunk["dialect"];

    function take({ text, notices, utf8 }: Piece, last: boolean): void {
      if (!head) {
        if (text === "") return;
        const chunk = { text, dialect, skip: 0, notices };
        return emit(next?.borrows ? Object.assign(chunk, { utf8 }) : chunk);
      }
      const shift = head.text.length;
      for (const notice of notices) heldNotices.push({ ...notice, offset: notice.offset + shift });
      head.add(text);
      const analysis = peeks ? look(head, last) : analyse("", false, options);
      if (analysis) replay(head.text, analysis);
    }

    function look(head: TextHead, last: boolean): Analysis | undefined {
      const sample = head.sample(depth);
      if (sample === undefined) {
        return last ? analyse(head.text, false, options, quickScan) : undefined;
      }
      const analysis = analyse(sample, true, options, quickScan);
      if (analysis.isPlain || depth === LONG_LOOK) return analysis;
      depth = LONG_LOOK;
      return look(head, last);
    }

    function replay(text: string, analysis: Analysis): void {
      head = undefined;
      settled.label = innerDelimiter ? { ...analysis.dialect, innerDelimiter } : analysis.dialect;
      dialect = settled.label;
      settled.input = input;
      settled.usualWidth = analysis.width;
      const bom = input.hasByteOrderMark;
      // Assigned as a literal, it would go to V8's old generation, and keep the whole run alive.
      const describe = () => ({ ...analysis.describe(input.encoding ?? "utf-8"), bom });
      settled.describe = describe;
      options.onDialect?.(settled.describe());
      const notices = [...analysis.notices, ...heldNotices];
      emit({ text, dialect, skip: analysis.skip, notices });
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
