import { isNumeric, splitPattern } from "../../core/cells/date_pattern.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import { toDate } from "../../core/types/date_fields.ts";
import type { Region } from "../../core/types/region.ts";

/** A regular expression for the dates of a pattern, whose groups are named for its letters. */
export function patternExpression(pattern: string): RegExp {
  const parts = splitPattern(pattern, "read");
  const source = parts.map((part, at) => {
    if (typeof part === "string") return part.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
    const isPacked = isNumeric(parts[at - 1]) || isNumeric(parts[at + 1]);
    const name = part.letter.replace("h", "H").replace(/[xZ]/, "X");
    return `(?<${name}>${spelling(name, part.count, isPacked)})`;
  });
  return new RegExp(`^${source.join("")}$`, "i");
}

export function patternReader(
  pattern: string,
  region?: Region,
): (text: string) => Date | typeof MISFIT {
  const expression = patternExpression(pattern);
  return (text) => {
    const fields = expression.exec(text)?.groups;
    return fields ? toDate(fields, false, region) : MISFIT;
  };
}

/** A number may lack its leading zero, unless it touches another. */
function spelling(letter: string, count: number, isPacked: boolean): string {
  if (letter === "y") return count === 2 ? "\\d\\d" : "\\d{4}";
  if (letter === "E" || letter === "M" && count > 2) return "\\d{0,2}\\D{1,20}?\\d{0,2}?\\.?";
  if (letter === "a") return "[ap]m";
  if (letter === "X") return "z|[-+]\\d\\d(?::?\\d\\d)?";
  if (letter === "S") return isPacked ? `\\d{${count}}` : "\\d{1,9}";
  return isPacked && count === 2 ? "\\d\\d" : "\\d\\d?";
}
