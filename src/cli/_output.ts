import { createWriteStream, rmSync } from "node:fs";
import { chmod, realpath, rename, stat } from "node:fs/promises";
import process from "node:process";
import { encodeText, fromTransformStream, pipe, type Source, writeTo } from "../../mod.ts";

const SIGNALS = { SIGINT: 130, SIGTERM: 143 } as const;

export function print(text: Source<string>): Promise<void> {
  return pipe(text, writeTo(process.stdout, { preventClose: true }));
}

/** Writes beside the file and renames, so that it appears complete or not at all. */
export async function save(text: Source<string>, path: string): Promise<void> {
  const gzip = fromTransformStream(() => new CompressionStream("gzip"));
  const plain = pipe(text, encodeText());
  const bytes = path.endsWith(".gz") ? gzip(plain) : plain;
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  // A device or a named pipe cannot be replaced.
  if (existing && !existing.isFile()) return writeTo(createWriteStream(path))(bytes);

  const temporary = `${target}.${process.pid}.part`;
  const discard = () => rmSync(temporary, { force: true });
  const listeners = Object.entries(SIGNALS).map(([signal, status]) => {
    const listener = () => {
      discard();
      process.exit(status);
    };
    process.on(signal, listener);
    return [signal, listener] as const;
  });
  const file = createWriteStream(temporary, { flags: "wx", mode: existing ? 0o600 : 0o666 });
  const closed = new Promise<void>((resolve) => file.on("close", () => resolve()));
  try {
    await writeTo(file)(bytes);
    await closed;
    if (existing) await chmod(temporary, existing.mode);
    await rename(temporary, target);
  } catch (error) {
    // The user knows the file by its real name.
    if (error instanceof Error && "path" in error) {
      error.message = error.message.replace(temporary, path);
    }
    throw error;
  } finally {
    await closed;
    discard();
    for (const [signal, listener] of listeners) process.off(signal, listener);
  }
}
