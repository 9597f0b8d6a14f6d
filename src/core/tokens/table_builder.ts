import {
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  MASK_WIDTH,
  QUOTED,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_QUOTED,
  RECORD_SIZE,
} from "./layout.ts";
import type { RecordNotice, Tables } from "./records.ts";

/** The scanner's tables, which grow to fit. */
export class TableBuilder implements Tables {
  // Engines make typed arrays of up to 64 bytes many times faster than larger ones.
  fields: Int32Array = new Int32Array(5 * FIELD_SIZE);
  records: Int32Array = new Int32Array(4 * RECORD_SIZE);
  notices: RecordNotice[] = [];
  /** Finished records. */
  count = 0;
  /** Fields of the record that is under way. */
  width = 0;
  #firstField = 0;
  #quotedMask = 0;

  clear(): void {
    this.count = 0;
    this.#firstField = 0;
    this.notices = [];
  }

  /** Starts a record. Until it is finished, it marks the end of those before it. */
  startRecord(start: number, line: number): void {
    const at = RECORD_SIZE * this.count;
    if (at === this.records.length) this.records = enlarged(this.records);
    this.records[at] = start;
    this.records[at + RECORD_FIELD] = this.#firstField;
    this.records[at + RECORD_LINE] = line;
    this.width = 0;
    this.#quotedMask = 0;
  }

  addField(start: number, end: number, flags: number): void {
    const at = FIELD_SIZE * (this.#firstField + this.width);
    if (at === this.fields.length) this.fields = enlarged(this.fields);
    this.fields[at] = start;
    this.fields[at + FIELD_END] = end;
    this.fields[at + FIELD_FLAGS] = flags;
    if (flags & QUOTED) this.#quotedMask |= 1 << Math.min(this.width, MASK_WIDTH);
    this.width++;
  }

  get hasQuotedField(): boolean {
    return this.#quotedMask !== 0;
  }

  finishRecord(): void {
    this.records[RECORD_SIZE * this.count + RECORD_QUOTED] = this.#quotedMask;
    this.count++;
    this.#firstField += this.width;
  }
}

function enlarged(table: Int32Array): Int32Array {
  const larger = new Int32Array((table.length < 256 ? 16 : 2) * table.length);
  larger.set(table);
  return larger;
}
