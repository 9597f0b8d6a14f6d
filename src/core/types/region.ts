import type { Decimal } from "../dialect/dialect.ts";
import type { Order } from "./column_type.ts";

/** What `locale` and `timeZone` say, for whatever a file leaves open. */
export interface Region {
  readonly locale?: string;
  readonly decimal?: Decimal;
  readonly order?: Order;
  /** Absent for the Gregorian one. */
  readonly calendar?: string | undefined;
  /** When the zone's clocks show a time. */
  instantOf?(clock: number): number;
}
