// This file holds only types, so every folder of the core may import it.
import type { BaseSettled, Context } from "../stream/stages/trace.ts";
import type { Row } from "./cells/filled.ts";
import type { DetectedDialect } from "./dialect/dialect.ts";
import type { DialectLabel, Syntax } from "./dialect/syntax.ts";
import type { RowFacts } from "./rows/provenance.ts";
import type { Widths } from "./rows/widths.ts";
import type { TextInput } from "./tokens/text_input.ts";
import type { Tokenizer } from "./tokens/tokenizer.ts";
import type { TypedColumns } from "./types/typed_columns.ts";

/**
 * What the stages of one run have settled so far. It is the one value that passes beside the data:
 * a later stage finds here what a row cannot tell it, as when the caller has rebuilt the row.
 */
export interface Settled extends BaseSettled {
  context?: FileContext | undefined;

  /** From detection: the dialect, and the input, whose encoding may still be open. */
  label?: DialectLabel;
  input?: TextInput;
  /** From detection: how many cells most rows of its sample have. */
  usualWidth?: number | undefined;
  /** From detection: works out all that `onDialect` is told. */
  describe?: () => DetectedDialect;

  tokenizer?: Tokenizer;
  /** From a stage that labels rows: gives the start of the table, once that has been found. */
  tableFacts?: () => TableFacts | undefined;

  /** The first records of the table, until its widths have been found. */
  sample?: string[][] | undefined;
  widths?: Widths | undefined;
  /** From the search for a title: whether the table under it starts with a header. */
  hasHeader?: boolean | undefined;
  /** The header as the file has it. */
  header?: readonly string[] | undefined;
  /** The positions of the columns that `select` keeps. */
  selected?: readonly number[] | undefined;
  /** From a reader of columns, at the end: whether the row on this line is a total that it leaves out. */
  leavesOut?: (line: number) => boolean;
  /** From the typer: the columns, before any row of them is emitted. */
  typed?: TypedColumns | undefined;

  /** From `readColumns`: what gathers its batches. */
  batcher?: {
    /** Whether ordinary records come to it straight from their blocks. */
    readonly isDirect: boolean;
    /** Ends a batch behind a chunk of this length. */
    afterChunk(length: number): void;
  };
}

/** What holds for every row of a file, even one that the caller has rebuilt. */
export interface FileContext extends Context, RowFacts {
  readonly syntax?: Syntax | undefined;
}

/** The header and the first records of a table. It is plain data, so a split can carry it. */
export type TableFacts = readonly (readonly Row[])[];
