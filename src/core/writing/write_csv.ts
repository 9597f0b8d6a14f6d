import { runtimeCaveat } from "../../stream/encodings/decoders.ts";
import { type Encoding, findEncoding } from "../../stream/encodings/encodings.ts";
import { toJson } from "../../stream/helpers/basics.ts";
import { type Emit, joining, type Run } from "../../stream/stages/converter.ts";
import { chainStage } from "../../stream/stages/drivers.ts";
import { type BuiltInStage, type Stage, traceOf } from "../../stream/stages/stage.ts";
import { SNIFFED_RULES, type Syntax } from "../dialect/dialect.ts";
import { optionsError, quoted, spellAdvice } from "../issues/issues.ts";
import { checkWriterOptions, STRING } from "../issues/option_rules.ts";
import { namesOf } from "../rows/own_rows.ts";
import type { FileState } from "../rows/row_group.ts";
import { checkRow, type RowLike } from "../rows/shape.ts";
import { ENCODING } from "../tokens/text_input.ts";
import { Utf8Output } from "./_line_buffer.ts";
import { OTHER_ENCODING } from "./cell_writer.ts";
import {
  checkWriteOptions,
  type ExportSettings,
  fullSettings,
  WRITE_RULES,
} from "./full_settings.ts";
import type { ColumnName, WithColumns } from "./column_names.ts";
import type { WriteOptions, WriteSettings } from "./options.ts";
import { RowWriter } from "./row_writer.ts";

export function formatStage<Row>(syntax: Syntax, settings: WriteSettings): Stage<Row, string> {
  return chainStage([joining((state) => new RowWriter(syntax, settings, state))], {
    flushes: true,
  });
}

export function writeAll(rows: Iterable<RowLike>, settings: ExportSettings): string {
  const [syntax, options] = fullSettings(settings);
  const given = Array.isArray(rows) ? rows as object[] : [...rows];
  const needsNames = !options.columns && given[0]?.constructor !== Array;
  const all = needsNames ? given.map(toJson) as object[] : given;
  const columns = needsNames ? everyName(all) : options.columns;
  // The array that a reader has given knows its table, even if it is empty.
  const writer = new RowWriter(syntax, { ...options, columns }, {
    context: traceOf(rows)?.context,
  });
  const pieces = linesOf(all, writer);
  pieces.push(writer.held(), writer.end());
  return pieces.join("");
}

/** A function of its own, so that nothing else keeps the engine from optimising the loop. */
function linesOf(rows: readonly object[], writer: RowWriter): string[] {
  const pieces: string[] = [];
  for (let at = 0; at < rows.length; at++) {
    const text = writer.text(rows[at]!);
    if (text !== "") pieces.push(text);
  }
  return pieces;
}

function everyName(rows: readonly object[]): string[] | undefined {
  const names = new Set<string>();
  for (const row of rows) {
    for (const name of namesOf(checkRow(row)) ?? []) names.add(name);
  }
  return names.size > 0 ? [...names] : undefined;
}

/**
 * Writes rows or records as one string. It sees all the records, so every key gets a column.
 *
 * @example
 * ```ts
 * import { stringify } from "@rowflow/csv";
 *
 * stringify([{ a: 1 }, { b: "x,y" }]); // 'a,b\r\n1,\r\n,"x,y"'
 * ```
 */
export function stringify<Row extends RowLike, const Column = unknown>(
  rows: Iterable<Row>,
  options: WithColumns<WriteOptions<NoInfer<Row>, string>, Row, Column> = {},
): string {
  checkWriteOptions(options);
  return writeAll(rows, options);
}

/** Options of {@linkcode writeCsv}. */
export interface WriteCsvOptions<Row = unknown, Path = ColumnName<Row>>
  extends WriteOptions<Row, Path> {
  /** Any label that reading takes. The default is UTF-8. */
  encoding?: string | undefined;
}

/**
 * Turns rows or records into the bytes of a file, as `readCsv` does the reverse. A character that
 * the encoding lacks throws `invalid_value`, with its record and cell.
 *
 * @example
 * ```ts
 * import { pipe, readCsv, sniff, toArray, writeCsv } from "@rowflow/csv";
 *
 * const file = Uint8Array.of(0x63, 0x61, 0x66, 0xe9, 0x3b, 0x32, 0x0a); // café;2 in Windows-1252
 * await toArray(pipe(file, readCsv(), writeCsv(sniff(file)))); // the same bytes
 * ```
 */
export function writeCsv<Row extends RowLike = RowLike, const Column = unknown>(
  options: WithColumns<WriteCsvOptions<Row, string>, Row, Column> = {},
): BuiltInStage<Row, Uint8Array<ArrayBuffer>> {
  checkWriterOptions(options, { ...SNIFFED_RULES, ...WRITE_RULES, encoding: ENCODING });
  const encoding = findEncoding(options.encoding ?? "utf-8");
  const { name } = encoding;
  if (options.bom && !name.startsWith("utf-")) {
    throw optionsError(`${name} has no byte-order mark; pass bom: false`);
  }
  const findUnencodable = unencodableIn(encoding);
  const [syntax, settings] = fullSettings({
    ...options,
    findUnencodable,
    surelyEncodable: surelyEncodable(name),
  });
  const problem = findUnencodable(
    Object.values(syntax).filter(STRING[1]).join("") + (options.nullValue ?? ""),
  );
  if (problem) throw optionsError(`the dialect ${problem}; ${spellAdvice(OTHER_ENCODING)}`);
  if (name === "utf-8") {
    return chainStage([(emit, _next, state) => utf8Run(syntax, settings, state, emit)], {
      flushes: true,
    });
  }
  return chainStage([joining((state) => new RowWriter(syntax, settings, state)), (emit) => {
    const encode = encoding.encoder(false);
    const send = (text: string, last: boolean) => {
      const { bytes } = encode(text, last);
      if (bytes.length > 0) emit(bytes);
    };
    return { push: (text: string) => send(text, false), end: () => send("", true) };
  }], { flushes: true });
}

/** Makes a function that says why a text cannot be written in an encoding, if it cannot. */
export function unencodableIn(encoding: Encoding): (text: string) => string | undefined {
  const { name } = encoding;
  return (text) => {
    if (name.startsWith("utf-") ? text.isWellFormed() : /^[ -~\t\r\n]*$/.test(text)) return;
    const { end: lacking } = encoding.encoder(false)(text, true);
    // Readers take the control codes of ISO 8859-1 for the signs that Windows has there.
    const control = name === "latin1" ? text.search(/[\x80-\x9f]/) : -1;
    const end = control < 0 ? lacking : Math.min(control, lacking);
    if (end === text.length) return;
    const code = text.codePointAt(end)!;
    return `holds ${quoted(String.fromCodePoint(code))} ` +
      `(U+${code.toString(16).toUpperCase().padStart(4, "0")}), which ${name} lacks` +
      runtimeCaveat(name);
  };
}

/** Surrogates may be unpaired, and ISO-2022-JP lacks some control codes of ASCII. */
function surelyEncodable(name: string): number {
  if (name.startsWith("utf-")) return 0xd800;
  return name === "iso-2022-jp" ? 0 : 0x80;
}

function utf8Run(
  syntax: Syntax,
  settings: WriteSettings,
  state: FileState,
  emit: Emit<Uint8Array<ArrayBuffer>>,
): Run<object> {
  const output = new Utf8Output(emit);
  const writer = new RowWriter(syntax, settings, state, output);
  function flush(last = ""): void {
    output.addText(writer.held() + last);
    output.flush();
  }
  return {
    push: (row) => output.addText(writer.text(row)),
    end: () => flush(writer.end()),
    flush,
    halt: flush,
  };
}
