// A file behind HTTP ranges, from both sides.
import type { RangeSource } from "../../mod.ts";
import { openFile } from "../../src/runtime/files/mod.ts";

/** One version of a file. It is plain JSON, so that a job can carry it. */
export interface RemoteFile {
  readonly url: string;
  readonly size: number;
  /** Its strong ETag, or else its date. */
  readonly version: string;
}

/** A failure that another attempt would meet again. */
export class LastingError extends Error {}

const ATTEMPTS = 4;

/** Asks again after a broken connection, or a server's passing trouble. */
async function fetchRange(url: string, start: number, end: number, version?: string) {
  const headers = {
    "range": `bytes=${start}-${end - 1}`,
    "user-agent": `worker/${Deno.pid}`,
    ...version && { "if-range": version },
  };
  for (let attempt = 1;; attempt++) {
    try {
      const response = await fetch(url, { headers });
      if (response.status < 500 && response.status !== 429) return response;
      await response.body?.cancel();
      throw new Error(`${url} answered with status ${response.status}`);
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50 * 2 ** attempt));
    }
  }
}

function versionOf({ headers }: Response): string | null {
  const tag = headers.get("etag");
  return tag && !tag.startsWith("W/") ? tag : headers.get("last-modified");
}

/** Asks for one byte, whose answer has the size. That of HEAD need not have it. */
export async function findFile(url: string): Promise<RemoteFile> {
  const response = await fetchRange(url, 0, 1);
  await response.body?.cancel();
  const size = /\/(\d+)$/.exec(response.headers.get("content-range") ?? "")?.[1];
  const version = versionOf(response);
  if (!size) throw new LastingError(`${url} gave status ${response.status}, and no range`);
  if (!version) throw new LastingError(`${url} has no ETag or date that would show a change`);
  return { url, size: Number(size), version };
}

export async function fetchStretch({ url, version }: RemoteFile, start: number, end: number) {
  if (start === end) return [];
  const response = await fetchRange(url, start, end, version);
  // Some servers ignore If-Range, so the answer's own version is compared too.
  const hasChanged = (versionOf(response) ?? version) !== version;
  if (response.status === 206 && !hasChanged) return response.body!;
  await response.body?.cancel();
  throw new LastingError(
    hasChanged
      ? `${url} has changed since it was split`
      : `${url} answered a request for a range with status ${response.status}`,
  );
}

export function rangesOf(file: RemoteFile): RangeSource {
  return { size: file.size, read: (start, end) => fetchStretch(file, start, end) };
}

export async function answerRange(request: Request, path: string): Promise<Response> {
  const { size, mtime } = await Deno.stat(path);
  const etag = `"${size}-${mtime?.getTime()}"`;
  const file = await openFile(path);
  const answer = (status: number, start: number, end: number, range?: string) =>
    new Response(ReadableStream.from(file.read(start, end)), {
      status,
      headers: { etag, ...range && { "content-range": `bytes ${range}/${size}` } },
    });
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.get("range") ?? "") ?? [];
  if (!first || (request.headers.get("if-range") ?? etag) !== etag) return answer(200, 0, size);
  const [start, end] = [Number(first), Math.min(size, Number(last) + 1)];
  return start < end ? answer(206, start, end, `${start}-${end - 1}`) : answer(416, 0, 0, "*");
}
