// A fast path that is no longer taken changes no result, only the work. Work is counted here in calls
// of the library's functions, which unlike time is the same on every run and machine.
// After a change that is meant to alter the work, run this test with RECORD=1 and read the diff.
import assert from "node:assert/strict";
import { Session } from "node:inspector/promises";

const RECORD = new URL("./work.json", import.meta.url);
const SOURCE = new URL("../../src/", import.meta.url).href;
const TOLERANCE = 0.01;

/** The calls since it was last asked. */
async function takeCalls(session) {
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const functions = result.filter(({ url }) => url.startsWith(SOURCE))
    .flatMap(({ functions }) => functions);
  return functions.reduce((sum, { ranges }) => sum + ranges[0].count, 0);
}

async function countWork() {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true });
  // Long runs pause for the event loop by the clock, which would make the counts vary.
  const { now } = Date;
  Date.now = () => 0;
  try {
    const { workloads } = await import("./workloads.ts");
    const work = {};
    for await (const { name, runs } of workloads()) {
      await takeCalls(session);
      work[name] = [];
      for (const run of runs) {
        await run();
        work[name].push(await takeCalls(session));
      }
    }
    return work;
  } finally {
    Date.now = now;
    session.disconnect();
  }
}

Deno.test("each call does as much work on each kind of file as is on record", async () => {
  const work = await countWork();
  if (Deno.env.has("RECORD")) {
    const rows = Object.entries(work).map(([name, counts]) =>
      `  "${name}": [${counts.join(", ")}]`
    );
    await Deno.writeTextFile(RECORD, `{\n${rows.join(",\n")}\n}\n`);
  }
  const recorded = JSON.parse(await Deno.readTextFile(RECORD));
  assert.deepEqual(Object.keys(work), Object.keys(recorded));
  const hasMoved = (name) =>
    work[name].some((count, size) => Math.abs(count / recorded[name][size] - 1) > TOLERANCE);
  const moved = Object.keys(work).filter(hasMoved);
  assert.deepEqual(moved.map((name) => `${name}: ${work[name]}, not ${recorded[name]}`), []);
});
