// A file behind HTTP ranges, from both sides.
import type { RangeSource } from "../../mod.ts";
import { readStretch } from "./disk_file.ts";

export async function fetchStretch(url: string, start: number, end: number) {
  if (start === end) return [];
  const headers = { "range": `bytes=${start}-${end - 1}`, "user-agent": `worker/${Deno.pid}` };
  const response = await fetch(url, { headers });
  if (response.status === 206) return response.body!;
  await response.body?.cancel();
  throw new Error(`${url} answered a request for a range with status ${response.status}`);
}

export async function httpFile(url: string): Promise<RangeSource> {
  const { ok, status, headers } = await fetch(url, { method: "HEAD" });
  if (!ok) throw new Error(`${url} answered with status ${status}`);
  const size = Number(headers.get("content-length"));
  return { size, read: (start, end) => fetchStretch(url, start, end) };
}

export async function answerRange(request: Request, path: string): Promise<Response> {
  const { size } = await Deno.stat(path);
  if (request.method === "HEAD") {
    return new Response(null, { headers: { "content-length": `${size}` } });
  }
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.get("range") ?? "") ?? [];
  const [start, end] = [Number(first), Math.min(size, Number(last) + 1)];
  if (!(start < end)) return new Response(null, { status: 416 });
  const headers = { "content-range": `bytes ${start}-${end - 1}/${size}` };
  return new Response(ReadableStream.from(readStretch(path, start, end)), { status: 206, headers });
}
