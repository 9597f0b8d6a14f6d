import type { HeaderOptions } from "../../core/headers/options.ts";
import type { TypeOptions } from "../../core/types/options.ts";

/** Options of {@linkcode toColumns}. `header` defaults to `true`, and `types` to `"columns"`. */
export interface ColumnOptions extends Omit<HeaderOptions, "indexed">, TypeOptions {
  /** `0` keeps a last row that is the total of those above. */
  skipFooter?: 0 | undefined;
}
