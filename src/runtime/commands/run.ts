import { parseArguments, type Settings, UsageError } from "./_arguments.ts";
import { check } from "./_check.ts";
import { convert } from "./_convert.ts";
import { helpFor, VERSION } from "./_help.ts";
import { describeError } from "./_messages.ts";
import { print } from "./_output.ts";
import { schema } from "./_schema.ts";
import { sniff } from "./_sniff.ts";
import { stats } from "./_stats.ts";
import { warn } from "./_terminal.ts";
import { view } from "./_view.ts";

/** Each returns its exit status, if that may be other than 0. */
const COMMANDS = new Map<string, (settings: Settings) => Promise<number | void>>(
  Object.entries({ sniff, view, stats, check, convert, schema }),
);

/** Runs a command line, and returns the exit status. */
export async function run(args: string[]): Promise<number> {
  let files: readonly string[] = ["-"];
  try {
    const settings = parseArguments(args);
    if (settings.help) return await print([helpFor(settings.command)]).then(() => 0);
    if (settings.version) return await print([`${VERSION}\n`]).then(() => 0);
    const command = COMMANDS.get(settings.command);
    if (!command) throw new UsageError(`the commands are ${[...COMMANDS.keys()].join(", ")}`);
    files = settings.files;
    return await command(settings) ?? 0;
  } catch (error) {
    const { code, line, source = 0 } = error as { code?: string; line?: number; source?: number };
    // The reader has all that it wants, as with `| head`.
    if (code === "EPIPE") return 0;
    const isOfOptions = code === "invalid_options" && line === 0;
    const isUsage = error instanceof UsageError || isOfOptions;
    warn(
      describeError(error, isUsage ? undefined : files[source]) +
        (isUsage ? " (see rowflow --help)" : ""),
    );
    return isUsage ? 2 : 1;
  }
}
