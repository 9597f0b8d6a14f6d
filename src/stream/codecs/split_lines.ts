import { chainStage } from "../stages/converter_flow.ts";
import { sliced } from "../stages/slices.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { checkCount } from "../helpers/count.ts";
import { checkText } from "./_check_text.ts";

/** Options for reading lines. */
export interface LineOptions {
  /** A longer line throws a `RangeError`. The default is 64 Mi characters. */
  maxLineLength?: number;
}

/**
 * Cuts text into lines at LF, CRLF and CR, which it drops.
 *
 * @example
 * ```ts
 * import { pipe, splitLines, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe(["a\r", "\nb\n"], splitLines())); // ["a", "b"]
 * ```
 */
export function splitLines(
  { maxLineLength = 2 ** 26 }: LineOptions = {},
): BuiltInStage<string, string> {
  checkCount("maxLineLength", maxLineLength, 1);
  return sliced(chainStage<string, string>([(emit) => {
    let line = "";
    let number = 1;
    let afterCr = false;
    return {
      push(chunk: string) {
        if (checkText(chunk) === "") return;
        // A CR at the last chunk's end may have been half of a CRLF.
        const parts = (afterCr && chunk[0] === "\n" ? chunk.slice(1) : chunk).split(/\r\n?|\n/);
        afterCr = chunk.endsWith("\r");
        for (let at = 0; at < parts.length; at++) {
          line += parts[at];
          if (line.length > maxLineLength) {
            throw new RangeError(`line ${number} is longer than maxLineLength (${maxLineLength})`);
          }
          if (at === parts.length - 1) break;
          emit(line);
          line = "";
          number++;
        }
      },
      end() {
        if (line !== "") emit(line);
      },
    };
  }]));
}
