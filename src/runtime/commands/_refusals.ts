// The issues at which `convert` stops, rather than write what may be wrong.
import { fstatSync, statSync } from "node:fs";
import type { Issue, IssueCode } from "../../../mod.ts";
import { damageError, factsOf } from "../../core/issues/issues.ts";
import type { Settings } from "./_arguments.ts";
import { warner } from "./_messages.ts";

/** A warning with one of these codes is a guess that has shaped the rows. */
const GUESSES: readonly IssueCode[] = [
  "ambiguous",
  "suspect_quote",
  "suspect_header",
  "title_skipped",
  "row_skipped",
  "repaired",
];

/** Makes an `onIssue` that throws at a harmful fault, and at a doubtful guess if the input is at stake. */
export function refuser(settings: Settings): (issue: Issue) => void {
  const warn = warner(settings);
  const isInPlace = overwritesInput(settings);
  return (issue) => {
    const { details, position } = factsOf(issue);
    const { code, severity } = issue;
    const isDoubtful = severity === "warning" && GUESSES.includes(code) &&
      details.outcome !== "column text";
    const stops = details.isHarmful || (isInPlace && isDoubtful);
    if (!stops || settings.allowed.includes(code)) return warn(issue);
    const purpose = details.isHarmful ? "to convert it anyway" : "to overwrite the input anyway";
    throw damageError(details, position, { action: `pass --allow ${code} ${purpose}` });
  };
}

/** The output may be an input under another name, or what the shell has given as standard input. */
function overwritesInput({ files, output = "-" }: Settings): boolean {
  const written = output === "-" ? undefined : statSync(output, { throwIfNoEntry: false });
  if (!written?.isFile()) return false;
  return files.some((file) => {
    const read = file === "-" ? fstatSync(0) : statSync(file, { throwIfNoEntry: false });
    return read?.dev === written.dev && read.ino === written.ino;
  });
}
