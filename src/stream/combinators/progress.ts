import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { isBytes } from "../helpers/bytes.ts";
import { describe } from "../helpers/inspect.ts";

/** How far a source has been read. */
export interface Progress {
  /** Bytes so far. */
  readonly bytes: number;
  /** Their share of the total, from 0 to 1, if a total was given. */
  readonly fraction: number | undefined;
}

/**
 * Passes byte chunks on, and reports after each how much has been read.
 *
 * @example
 * ```ts
 * import { pipe, progress, readCsv, toArray } from "@rowflow/csv";
 *
 * const file = new Blob(["a,b"]);
 * const shown = progress(({ fraction }) => console.log(fraction), { total: file.size });
 * await toArray(pipe(file.stream(), shown, readCsv()));
 * ```
 */
export function progress<T extends Uint8Array = Uint8Array>(
  report: (progress: Progress) => void,
  { total }: { total?: number | undefined } = {},
): BuiltInStage<T, T> {
  return lazyStage((emit) => {
    let bytes = 0;
    return {
      push(chunk) {
        if (!isBytes(chunk)) throw new TypeError(`progress counts bytes, not ${describe(chunk)}`);
        bytes += chunk.length;
        let fraction: number | undefined;
        if (total !== undefined) fraction = bytes < total ? bytes / total : 1;
        report({ bytes, fraction });
        emit(chunk);
      },
    };
  });
}
