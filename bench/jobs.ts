// Every contestant, used the way its own documentation calls fastest.
import { parse as csvParse } from "csv-parse/sync";
import simpleParse from "csv-simple-parser";
import { stringify as csvStringify } from "csv-stringify/sync";
import * as d3 from "d3-dsv";
import { Buffer } from "node:buffer";
import Papa from "papaparse";
import * as udsv from "udsv";
import * as lib from "../mod.ts";
import { countColumns, countRecords, hashRows } from "./digests.ts";

export interface Input {
  text: string;
  delimiter: string;
  /** The same as UTF-8, in chunks of 64 KiB. */
  chunks: Uint8Array[];
}

/** Prepares a run, untimed, and returns what is timed. */
export type Contestant = (input: Input) => () => unknown;

export interface Job {
  /** Must be the same for all who do the work. */
  digest(result: never): string;
  /** Whether rows are dropped as they come. */
  isStreamed?: boolean;
  contestants: Record<string, Contestant>;
}

const ALL_ROWS = { header: () => [] };
const TYPED = { header: true, types: true } as const;

async function* arriving(chunks: Uint8Array[]) {
  for (const chunk of chunks) yield chunk;
}

/** Looks at every row and keeps none. */
class Tally {
  cells = 0;
  characters = 0;

  add(row: readonly string[]): void {
    this.cells += row.length;
    this.characters += row[0]!.length + row[row.length - 1]!.length;
  }
}

async function tally(rows: AsyncIterable<string[]>): Promise<Tally> {
  const seen = new Tally();
  for await (const row of rows) seen.add(row);
  return seen;
}

async function count(items: AsyncIterable<unknown>): Promise<number> {
  let total = 0;
  for await (const _ of items) total++;
  return total;
}

async function countStream(stream: ReadableStream<unknown>): Promise<number> {
  let total = 0;
  for (const reader = stream.getReader(); !(await reader.read()).done;) total++;
  return total;
}

const udsvRows: Contestant = ({ chunks }) => () => {
  const seen = new Tally();
  const decoder = new TextDecoder();
  const onRow = (row: string[]) => seen.add(row);
  let parser: udsv.Parser | undefined;
  for (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    parser ??= udsv.initParser(udsv.inferSchema(text, ALL_ROWS));
    parser.chunk(text, parser.stringArrs, onRow);
  }
  parser!.end();
  return seen;
};

export const JOBS: Record<string, Job> = {
  parse: {
    digest: hashRows,
    contestants: {
      rowflow: ({ text }) => () => lib.parse(text),
      portable: ({ text }) => () => lib.parse(text, { simd: false }),
      uDSV: ({ text }) => () => udsv.initParser(udsv.inferSchema(text, ALL_ROWS)).stringArrs(text),
      "csv-simple-parser": ({ text, delimiter }) => () => simpleParse(text, { delimiter }),
      PapaParse: ({ text, delimiter }) => () =>
        Papa.parse(text, { delimiter, skipEmptyLines: true }).data,
      "d3-dsv": ({ text, delimiter }) => () => d3.dsvFormat(delimiter).parseRows(text),
      "csv-parse": ({ text, delimiter }) => () => csvParse(text, { delimiter }),
    },
  },
  typed: {
    digest: countRecords,
    contestants: {
      rowflow: ({ text }) => () => lib.parse(text, TYPED),
      uDSV: ({ text }) => () => udsv.initParser(udsv.inferSchema(text)).typedObjs(text),
    },
  },
  columns: {
    digest: countColumns,
    contestants: {
      rowflow: ({ text }) => () => lib.parseColumns(text).columns,
      uDSV: ({ text }) => () => udsv.initParser(udsv.inferSchema(text)).typedCols(text),
    },
  },
  stream: {
    isStreamed: true,
    digest: (seen: Tally) => `${seen.cells} ${seen.characters}`,
    contestants: {
      rowflow: ({ chunks }) => () => tally(lib.pipe(arriving(chunks), lib.readCsv())),
      batch: ({ chunks }) => async () => {
        const seen = new Tally();
        for await (const rows of lib.pipe(arriving(chunks), lib.readCsv(), lib.batch())) {
          for (let at = 0; at < rows.length; at++) seen.add(rows[at]!);
        }
        return seen;
      },
      uDSV: udsvRows,
    },
  },
  stages: {
    isStreamed: true,
    digest: String,
    contestants: {
      untyped: ({ chunks }) => () =>
        count(lib.pipe(arriving(chunks), lib.readCsv({ header: true }))),
      rowflow: ({ chunks }) => () => count(lib.pipe(arriving(chunks), lib.readCsv(TYPED))),
      table: ({ chunks }) => () =>
        count(lib.pipe(arriving(chunks), lib.readCsv({ ...TYPED, table: "all" }))),
      "spelt out": ({ chunks }) => () =>
        count(lib.pipe(
          arriving(chunks),
          lib.detectDialect(),
          lib.tokenize(),
          lib.parseRows({ header: true }),
          lib.inferTypes(),
          lib.withHeaders(),
        )),
    },
  },
  web: {
    isStreamed: true,
    digest: String,
    contestants: {
      rowflow: ({ chunks }) => () =>
        countStream(ReadableStream.from(chunks).pipeThrough(lib.toTransformStream(lib.readCsv()))),
      bare: ({ text }) => {
        const rows = lib.parse(text);
        return () => {
          let at = 0;
          return countStream(
            new ReadableStream({
              pull: (stream) => at < rows.length ? stream.enqueue(rows[at++]) : stream.close(),
            }),
          );
        };
      },
    },
  },
  stringify: {
    digest: (text: string) => hashRows(csvParse(text)),
    contestants: {
      rowflow: writing((rows) => lib.stringify(rows)),
      "d3-dsv": writing((rows) => d3.csvFormatRows(rows)),
      PapaParse: writing((rows) => Papa.unparse(rows)),
      "csv-stringify": writing((rows) => csvStringify(rows)),
    },
  },
  write: {
    digest: (chunks: Uint8Array[]) => hashRows(csvParse(Buffer.concat(chunks))),
    contestants: {
      rowflow: ({ text }) => {
        const rows = csvParse(text);
        return () => lib.toArray(lib.pipe(rows, lib.writeCsv()));
      },
      "d3-dsv": ({ text }) => {
        const rows = csvParse(text);
        return () => [new TextEncoder().encode(d3.csvFormatRows(rows))];
      },
    },
  },
};

function writing(write: (rows: string[][]) => string): Contestant {
  return ({ text }) => {
    const rows = csvParse(text);
    return () => {
      const written = write(rows);
      // Reading a character makes the engine join a string that was only concatenated.
      return written.charCodeAt(written.length >> 1) === 0 ? "" : written;
    };
  };
}
