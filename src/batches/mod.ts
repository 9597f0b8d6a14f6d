export type { BatchColumn, BatchColumnOf, ColumnBatch } from "./column_batch.ts";
