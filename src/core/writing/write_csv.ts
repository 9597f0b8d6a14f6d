import { runtimeCaveat } from "../../stream/encodings/decoders.ts";
import { findEncoding } from "../../stream/encodings/encodings.ts";
import type { Emit, Run } from "../../stream/stages/converter.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { joining } from "../../stream/stages/joining.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import { SNIFFED_RULES } from "../dialect/sniffed.ts";
import type { Syntax } from "../dialect/syntax.ts";
import { optionsError, quoted, spellAdvice } from "../issues/create_issue.ts";
import { checkOptions, STRING } from "../issues/option_rules.ts";
import type { FileState } from "../rows/row_group.ts";
import type { RowLike } from "../rows/row_like.ts";
import { ENCODING } from "../tokens/text_input.ts";
import { Utf8Output } from "./_utf8_output.ts";
import { OTHER_ENCODING } from "./cell_writer.ts";
import { fullSettings, WRITE_RULES } from "./full_settings.ts";
import type { KnownPath, PathOf, WriteOptions, WriteSettings } from "./options.ts";
import { RowWriter } from "./row_writer.ts";

/** Options of {@linkcode writeCsv}. */
export interface WriteCsvOptions<Row = unknown, Path = PathOf<Row>>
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
export function writeCsv<Row extends RowLike = RowLike, Path extends string = string>(
  options: WriteCsvOptions<Row, KnownPath<Path, Row>> = {},
): BuiltInStage<Row, Uint8Array<ArrayBuffer>> {
  checkOptions(options, { ...SNIFFED_RULES, ...WRITE_RULES, encoding: ENCODING });
  const encoding = findEncoding(options.encoding ?? "utf-8");
  const { name } = encoding;
  if (options.bom && !name.startsWith("utf-")) {
    throw optionsError(`${name} has no byte-order mark; pass bom: false`);
  }
  const findUnencodable = (text: string) => {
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
    return chainStage([(emit, _next, settled) => utf8Run(syntax, settings, settled, emit)], {
      flushes: true,
    });
  }
  return chainStage([joining((settled) => new RowWriter(syntax, settings, settled)), (emit) => {
    const encode = encoding.encoder(false);
    const send = (text: string, last: boolean) => {
      const { bytes } = encode(text, last);
      if (bytes.length > 0) emit(bytes);
    };
    return { push: (text: string) => send(text, false), end: () => send("", true) };
  }], { flushes: true });
}

/** Surrogates may be unpaired, and ISO-2022-JP lacks some control codes of ASCII. */
function surelyEncodable(name: string): number {
  if (name.startsWith("utf-")) return 0xd800;
  return name === "iso-2022-jp" ? 0 : 0x80;
}

function utf8Run(
  syntax: Syntax,
  settings: WriteSettings,
  settled: FileState,
  emit: Emit<Uint8Array<ArrayBuffer>>,
): Run<object> {
  const output = new Utf8Output(emit);
  const writer = new RowWriter(syntax, settings, settled, output);
  function flush(last = ""): void {
    writer.held();
    output.addText(last);
    output.flush();
  }
  return {
    push: (row) => output.addText(writer.text(row)),
    end: () => flush(writer.end()),
    flush,
    halt: flush,
  };
}
