import type { CellWriter } from "./cell_writer.ts";

const CAPACITY = 1 << 14;
/** A longer cell is cheaper to join as a string than to copy. */
const LONGEST_CELL = 96;
const SPACE = 0x20;

const ascii = /* @__PURE__ */ new TextDecoder();

/**
 * Collects lines of short cells as UTF-16 units. Joining strings would allocate twice for each
 * cell; here one loop both copies a cell and sees whether it needs a closer look.
 */
export class LineBuffer {
  readonly #writer: CellWriter;
  readonly #delimiter: number;
  readonly #newline: string;
  readonly #units = new Uint16Array(CAPACITY);
  readonly #bytes = new Uint8Array(CAPACITY);
  /** By unit, 1 for the writer's suspects. */
  readonly #suspects = new Uint8Array(1 << 16);
  /** Where the last long cell was. */
  #longAt = 0;
  #length = 0;
  /** The bits of every unit, which show whether all are ASCII. */
  #bits = 0;

  /** The delimiter is one unit. */
  constructor(writer: CellWriter, delimiter: string, newline: string) {
    this.#writer = writer;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#newline = newline;
    for (const unit of writer.suspects.split("")) this.#suspects[unit.charCodeAt(0)] = 1;
  }

  /** Adds a line end and a row, or else nothing if the row does not fit. */
  add(cells: readonly unknown[]): boolean {
    const likelyLong = cells[this.#longAt];
    if (typeof likelyLong === "string" && likelyLong.length > LONGEST_CELL) return false;
    const units = this.#units;
    const writer = this.#writer;
    const suspects = this.#suspects;
    const delimiter = this.#delimiter;
    let bits = delimiter;
    let end = this.#append(this.#newline, this.#length);
    for (let index = 0; index < cells.length && end >= 0; index++) {
      const value = cells[index];
      if (index > 0) units[end++] = delimiter;
      if (typeof value === "string") {
        const { length } = value;
        if (length > LONGEST_CELL) this.#longAt = index;
        if (length > LONGEST_CELL || end + length >= CAPACITY) return false;
        let isSuspect = 0;
        for (let at = 0; at < length; at++) {
          const code = units[end + at] = value.charCodeAt(at);
          bits |= code;
          isSuspect |= suspects[code]!;
        }
        const isPadded = length > 0 && (units[end]! <= SPACE || units[end + length - 1]! <= SPACE);
        if (isSuspect === 0 && !isPadded) {
          end += length;
          continue;
        }
      } else if (typeof value === "object" && value !== null) return false;
      else if (typeof value === "function" || typeof value === "symbol") return false;
      end = this.#append(writer.write(value), end);
    }
    if (end < 0) return false;
    this.#length = end;
    this.#bits |= bits;
    return true;
  }

  take(): string {
    if (this.#length === 0) return "";
    const units = this.#units.subarray(0, this.#length);
    const isAscii = this.#bits < 128;
    this.#length = this.#bits = 0;
    if (!isAscii || units.length < 64) return Reflect.apply(String.fromCharCode, null, units);
    this.#bytes.set(units);
    return ascii.decode(this.#bytes.subarray(0, units.length));
  }

  /** Returns where the text ends, or -1 if it would leave no room for a delimiter. */
  #append(text: string, start: number): number {
    if (start + text.length >= CAPACITY) return -1;
    for (let at = 0; at < text.length; at++) {
      this.#bits |= this.#units[start + at] = text.charCodeAt(at);
    }
    return start + text.length;
  }
}
