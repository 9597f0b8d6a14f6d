// An unhandled rejection fails the whole file, so each test also shows that there is none.
import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import { passThrough, settle, utf8Of, watchedStream } from "../support.ts";

const { pipe, toArray } = lib;
const number = (n) => n;
const line = (n) => utf8Of(`${n},x\n`);
const never = new AbortController().signal;

/** Each stage, what to feed it, what it makes of four items, and how far it may read ahead. */
const STAGES = {
  map: [lib.map((n) => 2 * n), number, [0, 2, 4, 6]],
  "async map": [lib.map((n) => Promise.resolve(-1 - n)), number, [-1, -2, -3, -4]],
  filter: [lib.filter((n) => n % 2 === 0), number, [0, 2]],
  "async filter": [lib.filter((n) => Promise.resolve(n !== 1)), number, [0, 2, 3]],
  flatMap: [lib.flatMap((n) => Array(n % 3).fill(n)), number, [1, 2, 2], 2],
  "async flatMap": [lib.flatMap((n) => passThrough([n])), number, [0, 1, 2, 3]],
  tap: [lib.tap(() => "ignored"), number, [0, 1, 2, 3]],
  take: [lib.take(9), number, [0, 1, 2, 3]],
  takeWhile: [lib.takeWhile((n) => n < 9), number, [0, 1, 2, 3]],
  skip: [lib.skip(1), number, [1, 2, 3], 2],
  skipWhile: [lib.skipWhile((n) => n % 2 === 0), number, [1, 2, 3], 2],
  distinct: [lib.distinct(), (n) => n >> 1, [0, 1]],
  "batch(3)": [lib.batch(3), number, [[0, 1, 2], [3]], 3],
  "batch()": [lib.batch(), number, [[0], [1], [2], [3]]],
  flatten: [lib.flatten(), (n) => [n], [0, 1, 2, 3]],
  cast: [lib.cast(Number.isInteger), number, [0, 1, 2, 3]],
  asyncMap: [lib.asyncMap((n) => Promise.resolve(n), { concurrency: 3 }), number, [0, 1, 2, 3], 3],
  fromHandlers: [lib.fromHandlers({ data: (n, emit) => emit(n + 1) }), number, [1, 2, 3, 4]],
  broadcast: [(source) => lib.broadcast(source, 1)[0], number, [0, 1, 2, 3]],
  abortable: [lib.abortable(never), number, [0, 1, 2, 3]],
  progress: [lib.progress(() => {}), line, [0, 1, 2, 3].map(line)],
  createStage: [lib.createStage((emit) => ({ push: emit })), number, [0, 1, 2, 3]],
  fromTransformStream: [
    lib.fromTransformStream(() => new TransformStream()),
    number,
    [0, 1, 2, 3],
    2,
  ],
  toTransformStream: [
    lib.fromTransformStream(() => lib.toTransformStream(lib.map(number))),
    number,
    [0, 1, 2, 3],
    2,
  ],
  toReadableStream: [lib.toReadableStream, number, [0, 1, 2, 3]],
  "a generator": [passThrough, number, [0, 1, 2, 3]],
  decodeText: [lib.decodeText(), line, ["0,x\n", "1,x\n", "2,x\n", "3,x\n"]],
  encodeText: [lib.encodeText(), (n) => `${n},x\n`, [0, 1, 2, 3].map(line)],
  splitLines: [lib.splitLines(), (n) => `${n}\n`, ["0", "1", "2", "3"]],
  readCsv: [lib.readCsv({ select: [0] }), line, [["0"], ["1"], ["2"], ["3"]], 64],
};

for (const [name, [stage, item, expected, ahead = 1]] of Object.entries(STAGES)) {
  Deno.test(`${name} gives its items, and can run twice at once`, async () => {
    const run = () => toArray(pipe(watchedStream(item, 4).stream, stage));
    assert.deepEqual(await Promise.all([run(), run()]), [expected, expected]);
  });

  Deno.test(`${name} pulls only what is asked for, and an early exit closes its source`, async () => {
    const watch = watchedStream(item);
    const items = pipe(watch.stream, stage);
    await settle();
    assert.equal(watch.pulls, 0);
    for await (const _ of items) {
      await settle();
      break;
    }
    assert.ok(watch.pulls <= ahead, `${watch.pulls} pulls`);
    assert.deepEqual([watch.cancelled, watch.stream.locked], [true, false]);
  });

  Deno.test(`${name} passes an error on after the items before it`, async () => {
    async function* failing() {
      yield* [0, 1, 2, 3].map(item);
      throw new Error("broken");
    }
    const items = [];
    await assert.rejects(async () => {
      for await (const result of pipe(failing(), stage)) items.push(result);
    }, /broken/);
    assert.deepEqual(items, expected);
  });

  Deno.test(`${name} lets its source go when a later stage throws`, async () => {
    const watch = watchedStream(item);
    await assert.rejects(
      toArray(pipe(watch.stream, stage, lib.map(() => assert.fail("later")))),
      /later/,
    );
    assert.deepEqual([watch.cancelled, watch.stream.locked], [true, false]);
  });

  Deno.test(`${name} can be aborted while its source is silent`, async () => {
    let cancelled = false;
    const silent = new ReadableStream({ cancel: () => void (cancelled = true) });
    await assert.rejects(toArray(pipe(silent, stage, lib.abortable(AbortSignal.timeout(1)))), {
      name: "TimeoutError",
    });
    assert.ok(cancelled);
  });
}

const fail = () => assert.fail("mine");
const reject = () => Promise.reject(new Error("mine"));

for (const name of ["map", "filter", "flatMap", "tap", "takeWhile", "skipWhile", "asyncMap"]) {
  Deno.test(`an error in the function of ${name} cancels the source`, async () => {
    for (const bad of [fail, reject]) {
      const watch = watchedStream(number);
      await assert.rejects(toArray(pipe(watch.stream, lib[name](bad))), /mine/);
      assert.deepEqual([watch.cancelled, watch.stream.locked], [true, false]);
    }
  });
}

Deno.test("take and takeWhile cancel the source without another pull", async () => {
  for (
    const [stage, pulls] of [[lib.take(0), 0], [lib.take(2), 2], [lib.takeWhile((n) => n < 2), 3]]
  ) {
    const watch = watchedStream(number);
    await toArray(pipe(watch.stream, stage));
    assert.deepEqual([watch.pulls, watch.cancelled], [pulls, true]);
  }
  assert.throws(() => lib.take(-1), RangeError);
  await assert.rejects(toArray(pipe([1, "a"], lib.cast(Number.isInteger))), /item 2/);
});

Deno.test("asyncMap keeps order and its bound, and later failures go unheard", async () => {
  let running = 0, most = 0;
  const slow = async (n) => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 6 - n));
    running--;
    return n < 4 ? n : assert.fail(`at ${n}`);
  };
  const items = [];
  const mapped = pipe(
    [0, 1, 2, 3, 4, 5],
    lib.asyncMap(slow, { concurrency: 3 }),
    lib.tap((n) => items.push(n)),
  );
  await assert.rejects(toArray(mapped), /at 4/);
  assert.deepEqual([items, most], [[0, 1, 2, 3], 3]);
});

Deno.test("fromHandlers can recover from an error, and then ends", async () => {
  const stage = lib.fromHandlers({
    error: (error, emit) => emit(error.message),
    done: (emit) => emit("end"),
  });
  assert.deepEqual(await toArray(pipe([1, 2], lib.map((n) => n === 1 ? n : fail()), stage)), [
    1,
    "mine",
    "end",
  ]);
});

Deno.test("broadcast is bounded by its slowest consumer, and outlives one that leaves", async () => {
  const watch = watchedStream(number, 20);
  const [fast, slow] = lib.broadcast(watch.stream, 2, { buffer: 4 });
  const all = toArray(fast);
  await settle();
  assert.equal(watch.pulls, 4);
  assert.equal(await lib.first(slow), 0);
  assert.equal((await all).length, 20);
  const failing = lib.broadcast(pipe([1], lib.map(fail)), 3);
  assert.deepEqual(
    (await Promise.allSettled(failing.map(toArray))).map(({ reason }) => reason.message),
    ["mine", "mine", "mine"],
  );
});

Deno.test("progress reports bytes and their share", async () => {
  const seen = [];
  await toArray(pipe([line(1), line(2)], lib.progress((state) => seen.push(state), { total: 16 })));
  assert.deepEqual(seen, [{ bytes: 4, fraction: 0.25 }, { bytes: 8, fraction: 0.5 }]);
});

Deno.test("the ends give one value, and let the source go", async () => {
  assert.equal(await lib.reduce([1, 2], (sum, n) => sum + n, 10), 13);
  assert.equal(await pipe([1, 2], lib.reduce((sum, n) => Promise.resolve(sum + n), 0)), 3);
  assert.equal(await lib.first([]), undefined);
  assert.equal(await lib.single([7]), 7);
  await assert.rejects(lib.single([]), /none/);
  for (const end of [lib.first, lib.single, lib.toText, lib.reduce(fail, 0)]) {
    const watch = watchedStream(number);
    await Promise.allSettled([end(watch.stream)]);
    assert.deepEqual([watch.cancelled, watch.stream.locked], [true, false]);
  }
});
