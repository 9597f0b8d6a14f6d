import { factsOf } from "../../core/issues/create_issue.ts";
import type { Issue } from "../../core/issues/csv_error.ts";
import type { Finding } from "../../core/issues/finding.ts";
import { limitExceeded } from "./_useless_file.ts";
import { DEFAULT_MAX_ISSUES, type ImportOptions } from "./options.ts";

/** An issue that rejects no row is listed only so often for each column. */
const MOST_REPEATS = 100;

export function byPlace(a: Issue, b: Issue): number {
  return a.line - b.line || a.column - b.column;
}

/** The issues of a whole file. Each kind has a cap of its own, so that none can hide another. */
export class IssueList {
  readonly #options: ImportOptions;
  readonly #issues: Issue[] = [];
  /** By column, and then by kind. */
  readonly #repeats = new Map<string | undefined, Map<string, number>>();
  #errors = 0;

  constructor(options: ImportOptions) {
    this.#options = options;
  }

  /** In the order of the file. */
  get all(): Issue[] {
    return this.#issues.sort(byPlace);
  }

  /** Whether so many like this one have been listed that no issue needs to be made of it. */
  isFullOf(finding: Finding): boolean {
    return (this.#repeats.get(finding.field)?.get(kindOf(finding)) ?? 0) >= MOST_REPEATS;
  }

  /** For an issue that rejects no row. */
  hear(issue: Issue): void {
    const { finding } = factsOf(issue);
    if (this.isFullOf(finding)) return;
    this.add(issue);
    // Whoever has passed `onInvalid` is promised every error.
    if (issue.severity === "error" && this.#options.onInvalid) return;
    const counts = this.#repeats.get(finding.field) ?? new Map<string, number>();
    counts.set(kindOf(finding), (counts.get(kindOf(finding)) ?? 0) + 1);
    this.#repeats.set(finding.field, counts);
  }

  /** Throws `limit_exceeded` at the first error past `maxIssues`. */
  add(issue: Issue): void {
    const { maxIssues = DEFAULT_MAX_ISSUES } = this.#options;
    this.#issues.push(issue);
    if (issue.severity === "error") this.#errors++;
    if (this.#errors <= maxIssues || issue.severity !== "error") return;
    const first = this.all.find(({ severity }) => severity === "error")!;
    const cause = `the file has more than ${maxIssues} faults, and the first is: ${first.problem}`;
    throw limitExceeded(cause, "maxIssues", issue);
  }
}

function kindOf({ code, kind, severity }: Finding): string {
  return kind || severity ? `${code} ${kind} ${severity}` : code;
}
