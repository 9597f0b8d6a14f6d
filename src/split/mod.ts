export type { RangeSource } from "./range_source.ts";
export { planSplits, type Split, type SplitOptions } from "./plan_splits.ts";
