export { CsvError, type Issue, type IssueCode } from "./csv_error.ts";
export type { Decimal, DetectedDialect, Dialect, LabelledChunk, Notice } from "./dialect.ts";
export { validateDialect } from "./validate_dialect.ts";
