import { batch, CsvError, type Issue, pipe, readCsv } from "../../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { open } from "./_input.ts";
import { describeError, describeIssue } from "./_messages.ts";
import { print } from "./_output.ts";
import { Input, selection } from "./_peek.ts";
import { clearBar, warn } from "./_terminal.ts";

export async function check(settings: Settings): Promise<number> {
  const { files, reading, header = "auto", allowed } = settings;
  let status = 0;
  let lines: string[] = [];

  function take(): string[] {
    const taken = lines;
    lines = [];
    if (taken.length > 0) clearBar();
    return taken.length > 0 ? [taken.join("")] : [];
  }

  async function* report(file: string): AsyncGenerator<string> {
    const fail = (issue: Issue) => {
      status = 1;
      lines.push(`${describeIssue(issue, file)}\n`);
    };
    const onIssue = (issue: Issue) => {
      if (!allowed.includes(issue.code)) fail(issue);
    };
    const input = new Input(open(file));
    // Wrong options are the command line's fault, and throw before any file is opened.
    readCsv(reading);
    try {
      const stage = readCsv({
        ...reading,
        header,
        select: await selection(input, settings, header),
        onIssue,
      });
      for await (const _ of pipe(input.read(), stage, batch())) yield* take();
    } catch (error) {
      status = 1;
      if (error instanceof CsvError) fail(error);
      else warn(describeError(error, file));
    }
    yield* take();
  }

  for (const file of files) {
    // A reader that has left has seen an issue, so the status stands.
    await print(report(file)).catch((error) =>
      error.code === "EPIPE" ? undefined : Promise.reject(error)
    );
  }
  return status;
}
