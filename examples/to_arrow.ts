// Hands column batches to Apache Arrow, which uses their memory as it is. Usage: to_arrow.ts [FILE]
import * as arrow from "apache-arrow";
import { type BatchColumn, type ColumnBatch, pipe, readColumns, toArray } from "../mod.ts";

const TYPES = {
  number: new arrow.Float64(),
  bigint: new arrow.Int64(),
  date: new arrow.TimestampMillisecond("UTC"),
  boolean: new arrow.Bool(),
  string: new arrow.Utf8(),
};

function toArrowData(column: BatchColumn): arrow.Data {
  if (column.type === "any") return arrow.vectorFromArray(column.values).data[0]!;
  const { type, length, values, offsets, validity } = column;
  const { OFFSET, DATA, VALIDITY } = arrow.BufferType;
  const buffers = {
    [DATA]: values,
    ...offsets && { [OFFSET]: offsets },
    ...validity && { [VALIDITY]: validity },
  };
  // A count of -1 lets Arrow count the nulls when it needs to.
  return new arrow.Data<arrow.DataType>(TYPES[type], 0, length, validity ? -1 : 0, buffers);
}

export function toArrowTable(batches: ColumnBatch[]): arrow.Table {
  return new arrow.Table(batches.map(({ names, columns }) =>
    new arrow.RecordBatch(
      Object.fromEntries(names.map((name, at) => [name, toArrowData(columns[at]!)])),
    )
  ));
}

if (import.meta.main) {
  const file = await Deno.open(Deno.args[0] ?? new URL("orders.csv", import.meta.url));
  const table = toArrowTable(await pipe(file.readable, readColumns(), toArray));
  console.log(`${table.numRows} rows: ${table.schema.fields.join(", ")}`);
}
