/** Follows a scanner through quoted fields, and may end one whose opening quote was a slip. */
export interface QuoteWatch {
  /** A quote at this offset opens a field. */
  open(offset: number, recordStart: number): void;
  /**
   * The field has a quote at this offset that is not escaped, or the text ends there. `"runaway"`
   * ends the field with its first line, and `"undecided"` waits for more text.
   */
  reach(offset: number, isClosing: boolean): "runaway" | "undecided" | undefined;
}

/** Makes the watch for one scanner's text. `isFinal` says that no more follows. */
export type WatchFor = (text: string, isFinal: boolean) => QuoteWatch;
