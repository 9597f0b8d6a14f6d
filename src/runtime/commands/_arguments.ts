import { parseArgs } from "node:util";
import type {
  Decimal,
  Dialect,
  IssueCode,
  ReadOptions,
  TableOptions,
  WriteCsvOptions,
} from "../../../mod.ts";
import { OWN_FLAGS, TAKE_SEVERAL } from "./_help.ts";

export class UsageError extends Error {}

type SharedOption =
  | keyof Dialect
  | keyof TableOptions
  | "encoding"
  | "decimal"
  | "dateOrder"
  | "firstYear"
  | "locale"
  | "timeZone"
  | "detect"
  | "skipEmptyLines"
  | "skipRows"
  | "strict"
  | "repair"
  | "maxRecordSize"
  | "maxColumns";

export interface Settings {
  readonly command: string;
  readonly help: boolean;
  readonly version: boolean;
  /** `-` is standard input. Only `check` and `convert` take several. */
  readonly files: readonly [string, ...string[]];
  /** Options that apply with and without a header. */
  readonly reading: Pick<ReadOptions, SharedOption>;
  readonly nullValues: string[] | undefined;
  readonly header: boolean | undefined;
  readonly select: string[] | undefined;
  readonly types: boolean;
  /** Whether to read as `importCsv` does. */
  readonly auto: boolean;
  readonly json: boolean;
  /** What `schema` prints. */
  readonly language: string;
  readonly rows: number;
  readonly output: string | undefined;
  readonly to: string | undefined;
  /** The format of the input. */
  readonly from: string;
  readonly flattens: boolean;
  readonly nests: boolean;
  readonly keepsForm: boolean;
  /** Only what the flags for output give. */
  readonly writing: WriteCsvOptions;
  readonly allowed: readonly string[];
}

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;

const FLAGS = {
  "help": { ...SWITCH, short: "h" },
  "version": SWITCH,
  "delimiter": { ...TEXT, short: "d" },
  "quote": TEXT,
  "escape": TEXT,
  "dump": TEXT,
  "comment": TEXT,
  "encoding": TEXT,
  "decimal": TEXT,
  "date-order": TEXT,
  "first-year": TEXT,
  "locale": TEXT,
  "time-zone": TEXT,
  "auto": SWITCH,
  "null": { ...TEXT, multiple: true },
  "skip-rows": TEXT,
  "table": TEXT,
  "header-rows": TEXT,
  "skip-footer": TEXT,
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
  "as": TEXT,
  "rows": { ...TEXT, short: "n" },
  "output": { ...TEXT, short: "o" },
  "to": { ...TEXT, short: "t" },
  "from": TEXT,
  "types": SWITCH,
  "flatten": SWITCH,
  "nest": SWITCH,
  "keep-form": SWITCH,
  "out-delimiter": TEXT,
  "out-newline": TEXT,
  "out-encoding": TEXT,
  "out-decimal": TEXT,
  "out-date-format": TEXT,
  "allow": { ...TEXT, multiple: true },
} as const;

/** The issues after which reading goes on. */
const TOLERATED: readonly string[] = [
  "unclosed_quote",
  "stray_quote",
  "suspect_quote",
  "control_character",
  "invalid_encoding",
  "too_few_fields",
  "too_many_fields",
  "duplicate_header",
  "suspect_header",
  "title_skipped",
  "row_skipped",
  "not_data",
  "ambiguous",
  "repaired",
  "invalid_value",
  "untyped_column",
] satisfies IssueCode[];

const NEWLINES = new Map([["lf", "\n"], ["crlf", "\r\n"], ["cr", "\r"]]);

type FlagValues = ReturnType<typeof split>["values"];

function split(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(faultIn(args) ?? (error as Error).message);
  }
}

/** What is wrong with the first flag that cannot be read, in fewer words than the parser has. */
function faultIn(args: string[]): string | undefined {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(FLAGS, name)) return `Unknown option '${rawName}'`;
    const takesText = FLAGS[name as keyof typeof FLAGS].type === "string";
    if (takesText && !inlineValue && /^-./.test(value ?? "")) {
      return `Option '${rawName}' has a value that looks like a flag; write --${name}=${value}`;
    }
  }
  return undefined;
}

export function parseArguments(args: string[]): Settings {
  const { values, positionals: [command = "", file = "-", ...more] } = split(args);
  if (more.length > 0 && !TAKE_SEVERAL.includes(command)) {
    throw new UsageError(`${command} takes one file`);
  }
  for (const [owners, help] of OWN_FLAGS) {
    const flag = Object.keys(values).find((name) => help.includes(` --${name} `));
    if (flag && !owners.includes(command)) {
      throw new UsageError(`--${flag} belongs to ${owners.join(" and ")}`);
    }
  }
  const { output, to, from = formatOf(file) } = values;
  return {
    command,
    help: values.help ?? args.length === 0,
    version: values.version ?? false,
    files: [file, ...more],
    reading: readingOptions(values),
    nullValues: values.null,
    header: values["no-header"] ? false : values.header,
    select: values.select?.split(","),
    types: values.types ?? values.auto ?? false,
    auto: values.auto ?? false,
    json: values.json ?? false,
    language: values.as ?? "ts",
    rows: count(values, "rows") ?? 20,
    output,
    to,
    from,
    flattens: values.flatten ?? false,
    nests: values.nest ?? false,
    keepsForm: values["keep-form"] ?? false,
    writing: writingOptions(values),
    allowed: allowedCodes(values),
  };
}

function readingOptions(values: FlagValues): Settings["reading"] {
  const { delimiter, quote, escape, comment, encoding, strict, repair } = values;
  return {
    escape,
    comment,
    encoding,
    strict,
    repair,
    backslashes: values.dump as Dialect["backslashes"],
    delimiter: withTab(delimiter),
    quote: quote === "none" ? null : quote,
    trim: values["no-trim"] ? false : values.trim,
    decimal: values.decimal as Decimal | undefined,
    dateOrder: values["date-order"] as Settings["reading"]["dateOrder"],
    firstYear: count(values, "first-year"),
    locale: values.locale,
    timeZone: values["time-zone"],
    skipRows: values["skip-rows"] === "auto" ? "auto" : count(values, "skip-rows"),
    table: values.table === "all" ? "all" : count(values, "table") ?? (values.auto ? 0 : undefined),
    headerRows: count(values, "header-rows"),
    skipFooter: count(values, "skip-footer"),
    maxRecordSize: count(values, "max-record-size"),
    maxColumns: count(values, "max-columns"),
  };
}

function writingOptions(values: FlagValues): WriteCsvOptions {
  const newline = values["out-newline"]?.toLowerCase();
  if (newline !== undefined && !NEWLINES.has(newline)) {
    throw new UsageError("--out-newline must be lf, crlf or cr");
  }
  const options = {
    delimiter: withTab(values["out-delimiter"]),
    newline: NEWLINES.get(newline!),
    encoding: values["out-encoding"],
    decimal: values["out-decimal"],
    dateFormat: values["out-date-format"],
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function allowedCodes({ allow = [] }: FlagValues): string[] {
  const codes = allow.flatMap((codes) => codes.split(","));
  const unknown = codes.find((code) => !TOLERATED.includes(code));
  if (unknown === undefined) return codes;
  throw new UsageError(`--allow takes ${TOLERATED.join(", ")}, not "${unknown}"`);
}

function withTab(delimiter: string | undefined): string | undefined {
  return delimiter === "tab" || delimiter === "\\t" ? "\t" : delimiter;
}

function count(values: FlagValues, flag: keyof FlagValues): number | undefined {
  const text = values[flag];
  if (text === undefined) return undefined;
  if (/^\d+$/.test(`${text}`)) return Number(text);
  throw new UsageError(`--${flag} must be a whole number`);
}

export function formatOf(path: string | undefined): string {
  const ending = /\.(tsv|json|jsonl|ndjson)(?:\.gz)?$/i.exec(path ?? "")?.[1] ?? "csv";
  return ending.toLowerCase().replace("ndjson", "jsonl");
}
