import { describe } from "../../stream/helpers/basics.ts";
import { lazyStage, sliced } from "../../stream/stages/drivers.ts";
import { applyStage } from "../../stream/stages/pipe.ts";
import type { BuiltInStage, Chunk, Source } from "../../stream/stages/stage.ts";
import type { Known, RowOf } from "../../core/types/row_types.ts";
import { Editor } from "./_editor.ts";
import { EditReading, type ReadItem } from "./_reading.ts";
import { type Change, checkEditOptions, type EditOptions } from "./options.ts";

/**
 * Changes cells, deletes rows and adds columns, and leaves every other byte of a file as it is: its
 * encoding, title, comments, quotes and line ends.
 *
 * `change` gets each record, and gives the cells to set, `undefined` to keep the row, or `null` to
 * delete it. It may be async. A number or a date is spelt as its column is, and loses no digit.
 *
 * @example
 * ```ts
 * import { editCsv, pipe, toText } from "@rowflow/csv";
 *
 * const correct = editCsv(({ sku }) => sku === "A1" ? { price: 2.6 } : undefined);
 * await pipe('sku;price\n"A1";2,50 €\n"B2";4,00 €\n', correct, toText);
 * // 'sku;price\n"A1";2,60 €\n"B2";4,00 €\n'
 * ```
 */
export function editCsv<const Options extends EditOptions = Record<never, never>>(
  change: (
    record: NoInfer<RowOf<Options, true>>,
    place: { readonly line: number },
  ) => Change | PromiseLike<Change>,
  options?: Known<Options, EditOptions>,
): BuiltInStage<Chunk, Uint8Array<ArrayBuffer>> {
  const given: EditOptions = options ?? {};
  if (typeof change !== "function") {
    throw new TypeError(`editCsv takes a function first, not ${describe(change)}`);
  }
  checkEditOptions(given);
  const config = { ...given, header: given.header ?? true };
  return (source) => {
    let reading: EditReading;
    const read = sliced(lazyStage<Chunk, ReadItem>((emit, _stop, state) => {
      reading = new EditReading(config, emit, state);
      return reading;
    }));
    const rows = applyStage(source as Source<Chunk>, read);
    return new Editor(rows, () => reading, change as never, given);
  };
}
