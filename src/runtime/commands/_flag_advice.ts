// The library's advice, in terms of flags.
import { type Advice, quoted, spellAdvice } from "../../core/issues/issues.ts";

/** The options whose flag takes their place in a sentence. */
const FLAGS = new Map(Object.entries({
  columns: "--select",
  dateOrder: "--date-order",
  decimal: "--decimal",
  delimiter: "--delimiter",
  encoding: "--encoding",
  escape: "--escape",
  firstYear: "--first-year",
  locale: "--locale",
  maxColumns: "--max-columns",
  maxRecordSize: "--max-record-size",
  quote: "--quote",
  repair: "--repair",
  select: "--select",
  skipRows: "--skip-rows",
  table: "--table",
  timeZone: "--time-zone",
}));

/** Gives `""` for advice that no command line can follow. */
export function spellWithFlags(advice: Advice): string {
  const { action, option = "", value, purpose } = advice;
  if (advice.needsCode) return "";
  if (advice.isForWriting) return `${action} --out-${option}`;
  const flag = FLAGS.get(option);
  if (!flag) return ownSentence(advice) ?? spellAdvice(advice);
  return [action, flag, argumentOf(value), purpose].filter(Boolean).join(" ");
}

function argumentOf(value: Advice["value"]): string {
  if (value === undefined || value === true) return "";
  if (value === null) return "none";
  return /^[\w-]+$/.test(`${value}`) ? `${value}` : JSON.stringify(value);
}

/** For the options that the command line has in another way. */
function ownSentence({ option, value, column }: Advice): string | undefined {
  switch (option) {
    case "header":
      return "if the file has no header, pass --no-header";
    case "looseNames":
      return `did you mean ${quoted(column!)}?`;
    case "maxBytes":
    case "maxIssues":
      return "give it only the first rows";
    case "nullValues":
      return "if it means no value, name it with --null";
    case "parseTables":
      return "sniff lists titles";
    case "skipEmptyLines":
      return value
        ? "convert keeps them unless it reads records"
        : "convert --keep-form keeps them";
    case "skipFooter":
      return "pass --skip-footer 0 to keep it";
    case "strict":
      return "";
    case "types":
      return "pass --auto";
    default:
      return undefined;
  }
}
