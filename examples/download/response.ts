// Streams records as a download, no faster than the client takes them.
import { pipe, type RowLike, type Source, toReadableStream, writeCsv } from "../../mod.ts";

export function csvResponse(records: Source<RowLike>, name: string): Response {
  // The name may come from a user: no quote, slash or line end of it reaches the header.
  const safe = `${
    name.replace(/[^\p{L}\p{N} ._-]+/gu, "_").replace(/^[. ]+/, "").slice(0, 100).toWellFormed() ||
    "export"
  }.csv`;
  const bytes = pipe(records, writeCsv({ bom: true, escapeFormulas: true }));
  return new Response(toReadableStream(bytes), {
    headers: {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${
        safe.replace(/[^ -~]/g, "_")
      }"; filename*=UTF-8''${encodeURIComponent(safe)}`,
    },
  });
}

if (import.meta.main) {
  Deno.serve(
    { hostname: "127.0.0.1" },
    () => csvResponse([{ part: "bolt", qty: 4 }], "Stückliste"),
  );
}
