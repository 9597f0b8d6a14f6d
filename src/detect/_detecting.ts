import { fixedDecoding, Intake, type Piece } from "../dialect/_intake.ts";
import { checkedSyntax } from "../dialect/_syntax.ts";
import type { LabelledChunk, Notice } from "../dialect/dialect.ts";
import type { Converter } from "../stream/_converter.ts";
import type { Chunk } from "../stream/stage.ts";
import { analyse, type Analysis } from "./_analyse.ts";
import { GuessedDecoding } from "./_guess_encoding.ts";
import { GLANCE, Head, LONG_LOOK } from "./_head.ts";
import type { DetectOptions } from "./detect_dialect.ts";

/** The converter under `detectDialect`. */
export function detecting(options: DetectOptions): Converter<Chunk, LabelledChunk> {
  checkedSyntax(options);
  const peeks = options.detect !== false;
  const encoding = options.encoding ?? (peeks ? undefined : "utf-8");

  return (emit, next) => {
    const intake = new Intake(() => encoding ? fixedDecoding(encoding) : new GuessedDecoding());
    const heldNotices: Notice[] = [];
    let head: Head | undefined = new Head(options.comment);
    let depth = GLANCE;
    let dialect: LabelledChunk["dialect"];

    function take({ text, notices, utf8 }: Piece, last: boolean): void {
      if (!head) {
        const chunk = { text, dialect, skip: 0, notices };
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

    function look(head: Head, last: boolean): Analysis | undefined {
      const sample = head.sample(depth);
      if (sample === undefined) return last ? analyse(head.text, false, options) : undefined;
      const analysis = analyse(sample, true, options);
      if (analysis.isPlain || depth === LONG_LOOK) return analysis;
      depth = LONG_LOOK;
      return look(head, last);
    }

    function replay(text: string, analysis: Analysis): void {
      head = undefined;
      dialect = analysis.dialect;
      options.onDialect?.(analysis.describe(intake.encoding ?? "utf-8"));
      emit({ text, dialect, skip: analysis.skip, notices: [...analysis.notices, ...heldNotices] });
    }

    return {
      push: (chunk) => take(intake.push(chunk), false),
      end: () => take(intake.end(), true),
      halt() {
        // A throw from the intake itself means that nothing here is CSV.
        if (!intake.refused) take(intake.end(), true);
      },
    };
  };
}
