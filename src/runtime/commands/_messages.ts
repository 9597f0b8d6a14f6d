import { resolve } from "node:path";
import { CsvError, type Issue } from "../../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { visible, warn } from "./_terminal.ts";

/** The library's advice, in terms of flags. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/pass quote: null/, "pass --quote none"],
  [/pass repair: true/, "pass --repair"],
  [/pass skipRows: 0/, "pass --skip-rows 0"],
  [/pass (delimiter|encoding|decimal)\b/, "pass --$1"],
  [/pass the file's encoding/, "pass --encoding"],
  [/pass dateOrder/, "pass --date-order"],
  [/pass its names as header, or header: "auto"/, "pass --no-header"],
  [/pass skipEmptyLines: false to keep them/, "convert --keep-form keeps them"],
  [/pass columns/, "pass --select"],
  [/raise maxRecordSize/, "raise --max-record-size"],
  [/raise maxColumns/, "raise --max-columns"],
  [/pass skipRows/, "pass --skip-rows"],
  [/pass skipEmptyLines: true to keep them/, "convert keeps them unless it reads records"],
  [/check dateOrder/, "check --date-order"],
  [/pass table: 0, or table: "all"/, "pass --table 0, or --table all"],
  [/pass table: "all"/, "pass --table all"],
  [/which table: 0/, "which --table 0"],
  [/read without table/, "read without --table"],
  [/parseTables gives titles too/, "sniff lists titles"],
  [/; "(.*)" would match with looseNames: true/, '; did you mean "$1"?'],
  [/; .*pass types: "auto"$/, "; pass --auto"],
  [/; give the column .*/, ""],
  [/name it in nullValues/, "name it with --null"],
  [/choose another encoding/, "choose another --out-encoding"],
  [/add it to nullValues/, "name it with --null"],
];

/** What a system's error means for a file that is read, and for one that is written. */
const FILE_TROUBLES = new Map(Object.entries({
  ENOENT: ["there is no such file", "its folder does not exist"],
  ENOTDIR: ["a part of its path is no folder", "a part of its path is no folder"],
  EISDIR: ["this is a folder", "this is a folder"],
  EACCES: ["you have no permission", "you have no permission"],
}));

const MOST_WARNINGS = 20;

function nameOf(file: string): string {
  return file === "-" ? "(standard input)" : file;
}

export function describeIssue(
  { code, message, line, column }: Issue,
  file: string,
  place = `${line}:${column}`,
): string {
  const problem = ADVICE.reduce(
    (text, [advice, flag]) => text.replace(advice, flag),
    message.replace(/^line \d+, column \d+: /, ""),
  );
  return visible(`${nameOf(file)}:${place}: ${code}: ${problem}`);
}

/** `file` is the input, unless the error has nothing to do with it. */
export function describeError(error: unknown, file: string | undefined): string {
  if (error instanceof CsvError && file !== undefined) return describeIssue(error, file);
  const { code = "", path, syscall } = Object(error) as {
    code?: string;
    path?: string;
    syscall?: string;
  };
  const trouble = FILE_TROUBLES.get(code);
  if (trouble && file !== undefined) {
    const isInput = path === undefined ? syscall !== "write" : resolve(path) === resolve(file);
    if (isInput) return visible(`rowflow: ${nameOf(file)} cannot be read: ${trouble[0]}`);
    if (path) return visible(`rowflow: ${path} cannot be written: ${trouble[1]}`);
  }
  const message = error instanceof Error ? error.message : String(error);
  const isAboutInput = file !== undefined && !/^E[A-Z]+: .*'/.test(message);
  return visible(`rowflow: ${isAboutInput ? `${nameOf(file)}: ` : ""}${message}`);
}

/** Makes an `onIssue` that writes to standard error, up to a point. */
export function warner({ files: [file], from }: Settings): (issue: Issue) => void {
  // JSON has been made a table on the way, whose lines are not the file's.
  const placed = (issue: Issue) =>
    describeIssue(issue, file, from.startsWith("json") ? ` record ${issue.record - 1}` : undefined);
  let count = 0;
  return (issue) => {
    if (++count <= MOST_WARNINGS) warn(placed(issue));
    else if (count === MOST_WARNINGS + 1) {
      warn("rowflow: there are more issues; `rowflow check` lists all");
    }
  };
}
