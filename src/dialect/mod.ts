export type { Decimal, DetectedDialect, Dialect, Extended } from "./dialect.ts";
export { validateDialect } from "./validate_dialect.ts";
