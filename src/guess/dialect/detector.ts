/** What detection may choose from. In each list, the first is the answer when nothing fits. */
export interface Candidates {
  /** By default `,` `;` tab `|`, and on strong evidence space `:` `#` `^` `~` U+0001 U+001F. */
  delimiters?: readonly string[] | undefined;
  /** By default `"` and `'`. `null` stands for no quoting. */
  quotes?: readonly (string | null)[] | undefined;
  /** By default a field closes with the quote that opened it. */
  endQuotes?: readonly string[] | undefined;
  /** If given, the most frequent one is the only line end. */
  newlines?: readonly string[] | undefined;
}
