import { resolve } from "node:path";
import { CsvError, type Issue } from "../../../mod.ts";
import { describeDetails, factsOf } from "../../core/issues/issues.ts";
import type { Settings } from "./_arguments.ts";
import { spellWithFlags } from "./_flag_advice.ts";
import { visible, warn } from "./_terminal.ts";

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
  issue: Issue,
  file: string,
  place = `${issue.line}:${issue.column}`,
): string {
  const text = describeDetails(factsOf(issue).details, spellWithFlags);
  return visible(`${nameOf(file)}:${place}: ${issue.code}: ${text}`);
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
  const isAboutInput = file !== undefined && path === undefined;
  return visible(`rowflow: ${isAboutInput ? `${nameOf(file)}: ` : ""}${message}`);
}

/** Makes an `onIssue` that writes to standard error, up to a point. */
export function warner({ files, from }: Settings): (issue: Issue) => void {
  // JSON has been made a table on the way, whose lines are not the file's.
  const placed = (issue: Issue) =>
    describeIssue(
      issue,
      files[Number(issue.source ?? 0)]!,
      from.startsWith("json") ? ` record ${issue.record - 1}` : undefined,
    );
  let count = 0;
  return (issue) => {
    count++;
    if (count <= MOST_WARNINGS) warn(placed(issue));
    else if (count === MOST_WARNINGS + 1) {
      warn("rowflow: there are more issues; `rowflow check` lists all");
    }
  };
}
