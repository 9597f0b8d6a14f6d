import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import type { DetectedDialect, Extended } from "../../core/dialect/dialect.ts";
import type { Label } from "../../core/dialect/syntax.ts";
import type { FindingAt } from "../../core/issues/finding.ts";
import type { Settled } from "../../core/rows/settled.ts";
import { type LabelledChunk, toNotice } from "../../core/tokens/labelled_chunk.ts";
import type { PartSettings, Piece, TextInput } from "../../core/tokens/text_input.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { textInputFor } from "../encoding/text_input_for.ts";
import { analyse, type Analysis } from "./_analyse.ts";
import { GLANCE, LONG_LOOK, TextHead } from "./_head.ts";
import type { DetectOptions } from "./options.ts";

export interface DetectSettings extends Extended<DetectOptions>, PartSettings {}

/** What detection adds to the settled: the dialect, and the input, whose encoding may be open. */
export interface SettledInput extends Settled {
  label?: Label;
  input?: TextInput;
  /** How many cells most rows of the sample have. */
  width?: number | undefined;
  /** Works out all that `onDialect` is told. */
  describe?: () => DetectedDialect;
}

/** The converter under `detectDialect`. */
export function detectConverter(options: DetectSettings): Converter<Chunk, LabelledChunk> {
  checkedSyntax(options);
  const peeks = options.detect !== false;

  return (emit, next, settled: SettledInput) => {
    const { encoding, isMidFile, mustBeUtf8 } = options;
    const input = textInputFor({ encoding, isMidFile, mustBeUtf8, guesses: peeks }, settled);
    const heldNotices: FindingAt[] = [];
    let head: TextHead | undefined = new TextHead(options.comment);
    let depth = GLANCE;
    let dialect: LabelledChunk["dialect"];

    function take({ text, notices, utf8 }: Piece, last: boolean): void {
      if (!head) {
        const chunk = { text, dialect, skip: 0, notices: notices.map(toNotice) };
        return text === ""
          ? undefined
          : emit(next?.borrows ? Object.assign(chunk, { utf8 }) : chunk);
      }
      const shift = head.text.length;
      for (const notice of notices) heldNotices.push({ ...notice, offset: notice.offset + shift });
      head.add(text);
      const analysis = peeks ? look(head, last) : analyse("", false, options);
      if (analysis) replay(head.text, analysis);
    }

    function look(head: TextHead, last: boolean): Analysis | undefined {
      const sample = head.sample(depth);
      if (sample === undefined) return last ? analyse(head.text, false, options) : undefined;
      const analysis = analyse(sample, true, options);
      if (analysis.isPlain || depth === LONG_LOOK) return analysis;
      depth = LONG_LOOK;
      return look(head, last);
    }

    function replay(text: string, analysis: Analysis): void {
      head = undefined;
      // The released types know only `true`, and a caller who passed a name gets that back.
      dialect = analysis.dialect as typeof dialect;
      settled.label = dialect;
      settled.input = input;
      settled.width = analysis.width;
      const bom = input.hasByteOrderMark;
      const describe = () => ({ ...analysis.describe(input.encoding ?? "utf-8"), bom });
      settled.describe = describe as () => DetectedDialect;
      options.onDialect?.(settled.describe());
      const notices = [...analysis.notices, ...heldNotices].map(toNotice);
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
