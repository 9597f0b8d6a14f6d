// Streams records as a download, no faster than the client takes them.
import { pipe, type RowLike, type Source, toReadableStream, writeCsv } from "../../mod.ts";

/** All but the letters, marks and digits of any script, the joiners that some need, and ` ._-`. */
const UNSAFE = /[^\p{L}\p{M}\p{N}\p{Join_Control} ._-]+/gu;
const LONGEST_NAME = 100;

/** The name may come from a user: no quote, slash or line end of it reaches the header. */
function safeName(name: string): string {
  const visible = name.replace(UNSAFE, "_").replace(/^[. ]+/, "");
  const short = [...visible].slice(0, LONGEST_NAME).join("");
  return `${short || "export"}.csv`;
}

export function csvResponse(records: Source<RowLike>, name: string): Response {
  const full = safeName(name);
  const ascii = full.replace(/[^ -~]/g, "_");
  const disposition = `attachment; filename="${ascii}"; filename*=UTF-8''${
    encodeURIComponent(full)
  }`;
  const bytes = pipe(records, writeCsv({ bom: true }));
  return new Response(toReadableStream(bytes), {
    headers: { "content-type": "text/csv; charset=utf-8", "content-disposition": disposition },
  });
}

if (import.meta.main) {
  Deno.serve(
    { hostname: "127.0.0.1" },
    () => csvResponse([{ part: "bolt", qty: 4 }], "Stückliste"),
  );
}
