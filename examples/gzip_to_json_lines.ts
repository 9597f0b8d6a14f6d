// Turns an endless gzipped download into JSON Lines, and hangs up after three records.
import {
  encodeText,
  formatRows,
  fromTransformStream,
  jsonLines,
  pipe,
  readCsv,
  take,
  toReadableStream,
  toText,
} from "../mod.ts";

const released = Promise.withResolvers<void>();

function* readings() {
  try {
    for (let id = 1;; id++) yield { id, level: id * 7919 % 1000 };
  } finally {
    released.resolve();
  }
}

const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => {
  const gzip = fromTransformStream(new CompressionStream("gzip"));
  return new Response(toReadableStream(pipe(readings(), formatRows(), encodeText(), gzip)));
});

const response = await fetch(`http://127.0.0.1:${server.addr.port}/readings.csv.gz`);
const text = await pipe(
  response.body!,
  fromTransformStream(new DecompressionStream("gzip")),
  readCsv({ header: true, types: true }),
  take(3),
  jsonLines.encoder,
  toText,
);
console.log(text.trimEnd());

await released.promise;
console.log("the server saw the connection close");
await server.shutdown();
