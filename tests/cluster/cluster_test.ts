// `deno task test:cluster` needs redis-server. Everything listens on the loopback address only.
import assert from "node:assert/strict";
import { Cluster } from "../../examples/parallel/cluster.ts";
import { answerRange } from "../../examples/parallel/http_file.ts";
import { parse } from "../../mod.ts";
import { denoRun, inScratch, outputOf } from "../processes.ts";

const TEXT = `Sales\n\ndepot;note;sum\n${
  Array.from({ length: 200_000 }, (_, n) => `hall ${n % 3};"a\nb";${n % 100},25\n`).join("")
}`;

function inOneProcess() {
  const totals = new Map();
  for (const { depot, sum } of parse(TEXT, { header: true, types: true })) {
    totals.set(depot, (totals.get(depot) ?? 0) + sum);
  }
  return [...totals];
}

const isFromWorker = (request) =>
  request.method === "GET" && request.headers.get("user-agent") !== `worker/${Deno.pid}`;

/** `answer` stands between the cluster and its file. */
function clusterTest(name, answer, check) {
  Deno.test(
    { name, sanitizeOps: false, sanitizeResources: false },
    () =>
      inScratch(async (folder) => {
        const path = `${folder}/sales.csv`;
        await Deno.writeTextFile(path, TEXT);
        const settings = { hostname: "127.0.0.1", port: 0, onListen() {} };
        await using server = Deno.serve(settings, (request) => answer(request, path));
        await using cluster = await Cluster.start(2);
        await check(cluster.sumByGroup(`http://127.0.0.1:${server.addr.port}/`, "depot", "sum"));
      }),
  );
}

Deno.test("one command starts the cluster, gives the answer of one process, and stops it", () =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/sales.csv`, TEXT);
    assert.equal(
      await outputOf(
        denoRun("examples/parallel/cluster.ts", `${folder}/sales.csv`, "depot", "sum"),
      ),
      inOneProcess().map((row) => `${row.join("\t")}\n`).join(""),
    );
  }));

let killed = 0;

clusterTest("the answer is the same when a worker is killed in mid-job", async (request, path) => {
  const response = await answerRange(request, path);
  if (killed > 0 || !isFromWorker(request)) return response;
  killed = Number(request.headers.get("user-agent").split("/")[1]);
  const bytes = await response.bytes();
  async function* halfOfIt() {
    yield bytes.subarray(0, bytes.length >> 1);
    await new Promise((resolve) => setTimeout(resolve, 200));
    Deno.kill(killed, "SIGKILL");
  }
  return new Response(ReadableStream.from(halfOfIt()), response);
}, async (answer) => {
  assert.deepEqual(await answer, inOneProcess());
  assert.ok(killed > 0);
});

clusterTest(
  "a server that ignores Range is an error",
  (request, path) => isFromWorker(request) ? new Response(TEXT) : answerRange(request, path),
  (answer) => assert.rejects(answer, /request for a range with status 200/),
);

clusterTest(
  "a server that only claims to answer Range is an error",
  (request, path) =>
    isFromWorker(request) ? new Response(TEXT, { status: 206 }) : answerRange(request, path),
  (answer) => assert.rejects(answer, /ignored the range|not a valid number/),
);

clusterTest("a file that changes between ranges is an error", async (request, path) => {
  if (isFromWorker(request)) await Deno.writeTextFile(path, TEXT.replaceAll(",25", ",75"));
  return answerRange(request, path);
}, (answer) => assert.rejects(answer, /has changed since it was split/));

clusterTest(
  "a server that tells no size is an error, and no empty file",
  () => new Response(ReadableStream.from([new Uint8Array(1)])),
  (answer) => assert.rejects(answer, /gave status 200, and no range/),
);

let requests = 0;

clusterTest(
  "a busy server and a download that breaks off are asked again",
  async (request, path) => {
    if (++requests === 1) return new Response(null, { status: 503 });
    const response = await answerRange(request, path);
    if (!isFromWorker(request) || requests < 0) return response;
    requests = -Infinity;
    return new Response((await response.bytes()).subarray(0, 999), response);
  },
  async (answer) => {
    assert.deepEqual(await answer, inOneProcess());
    assert.equal(requests, -Infinity);
  },
);
