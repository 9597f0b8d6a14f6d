import type { Decimal } from "../dialect/dialect.ts";
import type { MISFIT } from "./cell_reader.ts";
import type { DateOrder } from "./column_type.ts";

/** What `locale` and `timeZone` say, for whatever a file leaves open. */
export interface Region {
  readonly locale?: string;
  readonly decimal?: Decimal;
  readonly order?: DateOrder | "ymd";
  /** The index of the name of a month or a weekday, or else -1. */
  indexOf?(type: "month" | "weekday", name: string): number;
  /** Reads a date that spells its month in the locale's language. */
  readSpelt?(text: string): Date | typeof MISFIT;
  /** When the zone's clocks show a time. */
  instantOf?(clock: number): number;
}
