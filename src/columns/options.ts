import type { HeaderOptions } from "../names/options.ts";
import type { TypeOptions } from "../types/options.ts";

/** Options of {@linkcode toColumns}. `header` defaults to `true`, and `types` to `"columns"`. */
export interface ColumnOptions extends Omit<HeaderOptions, "indexed">, TypeOptions {}
