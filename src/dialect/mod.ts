export type { Decimal, DetectedDialect, Dialect } from "./dialect.ts";
export { validateDialect } from "./validate_dialect.ts";
