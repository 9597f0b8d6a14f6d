// Takes uploads on Deno. Try: curl --data-binary @examples/upload.csv localhost:8000
import { CsvError, importCsv } from "../../mod.ts";
import { order } from "./order.ts";

export async function handle(request: Request): Promise<Response> {
  try {
    const { records, rejected } = await importCsv(request, {
      schema: order,
      maxBytes: 5e6,
      maxRows: 50_000,
    });
    if (rejected.length === 0) return Response.json({ imported: records.length });
    const rows = rejected.map(({ line, cells, issues }) => ({
      line,
      cells,
      problems: issues.map(({ problem }) => problem),
    }));
    return Response.json({ rows }, { status: 422 });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return Response.json({ problem: error.problem }, { status: 400 });
  }
}

if (import.meta.main) Deno.serve({ hostname: "127.0.0.1" }, handle);
