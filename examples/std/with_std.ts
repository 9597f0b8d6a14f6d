// The stages among those of the Deno standard library. This needs JSR.
import { concat } from "@std/bytes";
import { LimitedBytesTransformStream, TextLineStream, toTransformStream } from "@std/streams";
import { encodeText, formatRows, pipe, readCsv, toArray, toReadableStream } from "../../mod.ts";

const file = await Deno.open(new URL("../orders.csv", import.meta.url));
const records = file.readable
  .pipeThrough(new LimitedBytesTransformStream(1_000_000, { error: true }))
  .pipeThrough(toTransformStream(readCsv({ header: true, select: ["order", "part"] })));

const [forLines, forBytes] = toReadableStream(pipe(records, formatRows())).tee();
for await (const line of forLines.pipeThrough(new TextLineStream())) console.log(line);
console.log(`${concat(await toArray(pipe(forBytes, encodeText()))).length} bytes`);
