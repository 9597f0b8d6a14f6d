/** An array of cells or a record. Bytes, maps, promises and token blocks are neither. */
export type RowLike =
  | readonly unknown[]
  | { readonly [name: string]: unknown }
  | (object & { readonly [Symbol.toStringTag]?: undefined });
