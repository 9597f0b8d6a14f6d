import { isAbsolute, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/**
 * The same file as a path names now, wherever the process goes later. `resolve` would take `link/..`
 * for nothing, which only Windows does. Other systems follow the link first.
 */
export function absolutePath(path: string, folder?: string): string {
  if (process.platform === "win32") return resolve(folder ?? "", path);
  if (isAbsolute(path) || path === "") return path;
  return `${(folder ?? process.cwd()).replace(/\/$/, "")}/${path}`;
}

export function pathOf(name: string | URL): string {
  return typeof name === "string" ? name : fileURLToPath(name);
}
