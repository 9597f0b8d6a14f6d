// Patterns such as `dd.MM.yyyy`, in the letters of Unicode's standard for locale data (UTS 35).

import { optionsError, quoted } from "../issues/create_issue.ts";

/** A run of one letter, or text that stands for itself. */
export type PatternPart = { readonly letter: string; readonly count: number } | string;

/** How often each letter may be repeated. */
const LONGEST_RUNS: Readonly<Record<string, number>> = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ "yyyy MMMM dd EEEE HH hh a mm ss SSSSSSSSS XXX xxx ZZZ".split(" ")
    .map((run) => [run[0], run.length]),
);

/** Throws `invalid_options` if the pattern makes no sense, or gives no date that could be read. */
export function splitPattern(pattern: string, use: "read" | "write"): PatternPart[] {
  const parts = Array.from(
    pattern.matchAll(/([a-zA-Z])\1*|'(?:[^']|'')+'|''|[^a-zA-Z']+|'/g),
    ([text, letter]): PatternPart => {
      if (letter) return { letter, count: text.length };
      if (text === "'") throw patternError(pattern, "has an apostrophe that is never closed");
      return text === "''" ? "'" : text.replace(/^'|'$/g, "").replaceAll("''", "'");
    },
  );
  const problem = findProblem(parts, use);
  if (problem) throw patternError(pattern, problem);
  return parts;
}

export function isNumeric(part: PatternPart | undefined): boolean {
  if (typeof part !== "object") return false;
  return part.letter === "M" ? part.count < 3 : /[ydHhmsS]/.test(part.letter);
}

function patternError(pattern: string, problem: string): Error {
  return optionsError(`the date pattern ${quoted(pattern)} ${problem}`);
}

function findProblem(parts: readonly PatternPart[], use: "read" | "write"): string | undefined {
  const runs = parts.filter((part) => typeof part === "object");
  const odd = runs.find(({ letter, count }) => count > (LONGEST_RUNS[letter] ?? 0));
  if (odd) {
    return `has ${odd.letter.repeat(odd.count)}, which means nothing here; ` +
      "use the letters of yyyy-MM-dd HH:mm:ss, and put text between apostrophes";
  }
  const letters = runs.map(({ letter }) => letter).join("");
  const has = (letter: string) => letters.includes(letter);
  if (/(?<![Hhs]a?)m(?!s)/.test(letters)) {
    return "has minutes apart from its hours; MM is the month";
  }
  const skeleton = parts.map((part) => typeof part === "object" ? part.letter : part).join("");
  const hasMonthForMinutes = /[Hh]M|Ms/.test(letters) && !has("m");
  const hasMonthInClock = hasMonthForMinutes || /[Hh]:M|M:s/.test(skeleton);
  if (hasMonthInClock) return "has a month in its time; mm is the minutes";
  if (/[Hhm]S/.test(letters)) return "has a fraction of a second but no seconds; ss is the seconds";
  if (has("h") && !has("a")) return "has hours from 1 to 12 but no a for AM or PM; HH counts to 23";
  if (use === "write") return runs.length === 0 ? "has no part of a date" : undefined;
  if (/(.).*\1/.test(letters.replace("h", "H"))) return "has the same part twice";
  if (!has("y")) return "has no year";
  if (has("d") && !has("M")) return "has a day but no month";
  const runsOn = parts.some((part, at) =>
    isNumeric(part) && isNumeric(parts[at + 1]) && (part as { count: number }).count === 1
  );
  return runsOn ? "has numbers of open length side by side; double their letters" : undefined;
}
