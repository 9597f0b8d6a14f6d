import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

export const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export async function spawn([program, ...args], { input = "", cwd = undefined } = {}) {
  const child = new Deno.Command(program, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  // A program may end without reading all of its input.
  const fed = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await fed;
  return {
    code,
    stdout: new TextDecoder("utf-8", { ignoreBOM: true }).decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  };
}

/** What a command prints, provided that it succeeds. */
export async function outputOf(command, options = {}) {
  const { code, stdout, stderr } = await spawn(command, options);
  assert.equal(code, 0, `${command.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

export const denoRun = (
  path,
  ...args
) => [Deno.execPath(), "run", "-A", "--no-check", pathOf(path), ...args];

export async function inScratch(use) {
  const folder = await Deno.makeTempDir();
  try {
    return await use(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

export function withFile(content, use) {
  return inScratch(async (folder) => {
    const path = `${await Deno.realPath(folder)}/table.csv`;
    await Deno.writeFile(
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
    return await use(path);
  });
}
