import { parseArgs } from "node:util";
import type { DateOrder, Decimal, ReadOptions } from "../../mod.ts";

export const HELP = `Usage: rowflow COMMAND [FILE] [OPTIONS]

Reads FILE, or else standard input. Either may be gzipped.

Commands:
  sniff      Print the dialect and the type of each column
  view       Print the first rows as a table
  check      Print each issue as file:line:column, and exit with 1 if there is any
  convert    Write CSV or JSON Lines in another format

Reading (detected unless given):
  -d, --delimiter TEXT   "tab" or \\t for a tab
      --quote TEXT       "none" if quotes are plain text
      --escape TEXT      Escapes a quote inside quotes
      --comment TEXT     Skips lines that start with it
      --encoding LABEL   Such as utf-8 or windows-1252
      --decimal . | ,
      --date-order dmy | mdy
      --null TEXT        Means no value, such as NA; may be repeated
      --skip-rows N      Records above the table, or "auto"
      --header, --no-header
      --trim, --no-trim
      --select A,B       Keeps these columns
      --strict           Stops at the first fault
      --repair           Mends rows that do not fit
      --max-record-size N, --max-columns N

sniff:
      --json             Prints JSON
view:
  -n, --rows N           How many rows (default 20)
convert:
  -o, --output FILE      Appears only when complete; gzipped if it ends in .gz
  -t, --to FORMAT        csv, tsv, excel, json or jsonl (default: by the output's name, or csv)
      --from FORMAT      csv or jsonl (default: by the input's name, or csv)
      --types            Gives each column a type, rather than text
`;

export class UsageError extends Error {}

export interface Settings {
  readonly command: string;
  readonly help: boolean;
  /** `-` is standard input. Only `check` takes several. */
  readonly files: readonly [string, ...string[]];
  /** Options that apply with and without a header. */
  readonly reading: Omit<
    ReadOptions,
    "header" | "select" | "types" | "transform" | "indexed" | "emptyValue" | "nullValues"
  >;
  readonly nullValues: string[] | undefined;
  readonly header: boolean | undefined;
  readonly select: string[] | undefined;
  readonly types: boolean;
  readonly json: boolean;
  readonly rows: number;
  readonly output: string | undefined;
  readonly to: string | undefined;
  readonly from: string | undefined;
}

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;

const FLAGS = {
  "help": { ...SWITCH, short: "h" },
  "delimiter": { ...TEXT, short: "d" },
  "quote": TEXT,
  "escape": TEXT,
  "comment": TEXT,
  "encoding": TEXT,
  "decimal": TEXT,
  "date-order": TEXT,
  "null": { ...TEXT, multiple: true },
  "skip-rows": TEXT,
  "header": SWITCH,
  "no-header": SWITCH,
  "trim": SWITCH,
  "no-trim": SWITCH,
  "select": TEXT,
  "strict": SWITCH,
  "repair": SWITCH,
  "max-record-size": TEXT,
  "max-columns": TEXT,
  "json": SWITCH,
  "rows": { ...TEXT, short: "n" },
  "output": { ...TEXT, short: "o" },
  "to": { ...TEXT, short: "t" },
  "from": TEXT,
  "types": SWITCH,
} as const;

/** Flags that only one command takes. */
const OWNERS = {
  json: "sniff",
  rows: "view",
  output: "convert",
  to: "convert",
  from: "convert",
  types: "convert",
};

function split(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message.split(/\.\s/)[0]);
  }
}

export function parseArguments(args: string[]): Settings {
  const { values, positionals: [command = "", file = "-", ...more] } = split(args);
  if (more.length > 0 && command !== "check") throw new UsageError(`${command} takes one file`);
  for (const [flag, owner] of Object.entries(OWNERS)) {
    if (flag in values && command !== owner) throw new UsageError(`--${flag} belongs to ${owner}`);
  }
  const count = (flag: "rows" | "skip-rows" | "max-record-size" | "max-columns") => {
    const text = values[flag];
    if (text === undefined || /^\d+$/.test(text)) return text === undefined ? text : Number(text);
    throw new UsageError(`--${flag} must be a whole number`);
  };
  const { delimiter, quote, escape, comment, encoding, strict, repair, output, to, from } = values;
  return {
    command,
    help: values.help ?? args.length === 0,
    files: [file, ...more],
    reading: {
      ...{ escape, comment, encoding, strict, repair },
      delimiter: delimiter === "tab" || delimiter === "\\t" ? "\t" : delimiter,
      quote: quote === "none" ? null : quote,
      trim: values["no-trim"] ? false : values.trim,
      decimal: values.decimal as Decimal | undefined,
      dateOrder: values["date-order"] as DateOrder | undefined,
      skipRows: values["skip-rows"] === "auto" ? "auto" : count("skip-rows"),
      maxRecordSize: count("max-record-size"),
      maxColumns: count("max-columns"),
    },
    nullValues: values.null,
    header: values["no-header"] ? false : values.header,
    select: values.select?.split(","),
    types: values.types ?? false,
    json: values.json ?? false,
    rows: count("rows") ?? 20,
    ...{ output, to, from },
  };
}
