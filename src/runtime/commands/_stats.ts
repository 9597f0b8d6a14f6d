import { type Issue, pipe, readColumns } from "../../../mod.ts";
import { factsOf } from "../../core/issues/issues.ts";
import { align } from "./_align.ts";
import type { Settings } from "./_arguments.ts";
import { ColumnStats } from "./_column_stats.ts";
import { warner } from "./_messages.ts";
import { print, printJson } from "./_output.ts";
import { selection } from "./_peek.ts";
import { tableInput } from "./_table_input.ts";

export async function stats(given: Settings): Promise<void> {
  const [input, settings] = await tableInput(given);
  const { reading, header = "auto", nullValues } = settings;

  const select = await selection(input, settings, header);
  const warn = warner(settings);
  const typeErrors = new Map<string, number>();
  function onIssue(issue: Issue): void {
    warn(issue);
    if (factsOf(issue).details.outcome !== "cell null") return;
    typeErrors.set(issue.field!, (typeErrors.get(issue.field!) ?? 0) + 1);
  }

  const columns = new Map<string, ColumnStats>();
  let rows = 0;
  const stage = readColumns({
    ...reading,
    types: settings.auto ? "auto" : "columns",
    header,
    select,
    nullValues,
    onInvalid: "null",
    onIssue,
  });
  for await (const batch of pipe(input.read(), stage)) {
    rows += batch.length;
    batch.columns.forEach((column, at) => {
      // Two tables may give one name different types.
      const key = `${column.type} ${batch.names[at]}`;
      if (!columns.has(key)) columns.set(key, new ColumnStats(batch.names[at]!, column.type));
      columns.get(key)!.add(column);
    });
  }

  const found = Array.from(columns.values(), ({ name, type, count, missing, summary }) => {
    const invalid = Math.min(typeErrors.get(name) ?? 0, missing);
    // Only integers of more than 64 bits have no layout of their own here.
    return {
      name,
      type: type === "any" ? "bigint" : type,
      count,
      empty: missing - invalid,
      invalid,
      ...summary,
    };
  });
  if (settings.json) return printJson({ rows, columns: found });
  const lines = found.map(({ mean, ...rest }) =>
    [...Object.values(rest), mean && Number(Number(mean).toPrecision(10))].map((cell) =>
      `${cell ?? ""}`
    )
  );
  const head = ["column", "type", "count", "empty", "invalid", "min", "max", "mean"];
  await print([align([head, ...lines], true), `\n${rows} ${rows === 1 ? "row" : "rows"}\n`]);
}
