// Takes uploads on node:http. Try: curl --data-binary @examples/upload.csv localhost:8000
import { createServer } from "node:http";
import { CsvError, importCsv } from "../../mod.ts";
import { order } from "./order.ts";

export const server = createServer(async (request, response) => {
  const answer = (status: number, body: object) =>
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  try {
    const { records, rejected } = await importCsv(request, {
      schema: order,
      maxBytes: 5e6,
      maxRows: 50_000,
    });
    const rows = rejected.map(({ line, cells, issues }) => ({
      line,
      cells,
      problems: issues.map(({ problem }) => problem),
    }));
    if (rows.length > 0) answer(422, { rows });
    else answer(200, { imported: records.length });
  } catch (error) {
    if (error instanceof CsvError) answer(400, { problem: error.problem });
    else answer(500, {});
  }
});

if (import.meta.main) server.listen(8000, "127.0.0.1");
