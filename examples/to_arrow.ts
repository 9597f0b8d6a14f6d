// Hands column batches to Apache Arrow, which uses their memory as it is. Usage: to_arrow.ts [FILE]
import * as arrow from "apache-arrow";
import { type BatchColumn, type ColumnBatch, pipe, readColumns, toArray } from "../mod.ts";
import { openFile } from "../src/runtime/files/mod.ts";

const TYPES = {
  number: new arrow.Float64(),
  bigint: new arrow.Int64(),
  date: new arrow.TimestampMillisecond("UTC"),
  boolean: new arrow.Bool(),
  string: new arrow.Utf8(),
  decimal: new arrow.Utf8(),
};

/** Arrow has no type for mixed cells or for integers beyond 64 bits, so those become text. */
function toArrowData(column: BatchColumn): arrow.Data {
  if (column.type === "any") {
    const texts = column.values.map((cell) => cell === null ? null : String(cell));
    return arrow.vectorFromArray(texts, TYPES.string).data[0]!;
  }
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

/** All batches get one schema. A column that a later row adds is null in the batches before it. */
export function toArrowTable(batches: ColumnBatch[]): arrow.Table {
  const { names = [], columns = [] } = batches.at(-1) ?? {};
  const types = columns.map(({ type }) => TYPES[type === "any" ? "string" : type]);
  // Fields keep their order, where an object would put names like `2024` first.
  const fields = names.map((name, at) => new arrow.Field<arrow.DataType>(name, types[at]!, true));
  const schema = new arrow.Schema(fields);
  const toRecordBatch = (batch: ColumnBatch) => {
    const { length } = batch;
    const children = fields.map(({ type }, at) =>
      batch.columns[at]
        ? toArrowData(batch.columns[at])
        : arrow.vectorFromArray(Array(length).fill(null), type).data[0]!
    );
    if (batch.names.some((name, at) => name !== names[at] || children[at]!.type !== types[at])) {
      throw new TypeError("these batches are of several tables; read one, with table: 0");
    }
    const type = new arrow.Struct(fields);
    return new arrow.RecordBatch(schema, arrow.makeData({ type, length, children }));
  };
  return new arrow.Table(schema, batches.map(toRecordBatch));
}

if (import.meta.main) {
  const file = await openFile(Deno.args[0] ?? new URL("orders.csv", import.meta.url));
  const table = toArrowTable(await pipe(file, readColumns(), toArray));
  console.log(`${table.numRows} rows: ${table.schema.fields.join(", ")}`);
}
