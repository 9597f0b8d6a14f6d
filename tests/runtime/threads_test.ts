import assert from "node:assert/strict";
import { truncateSync, utimesSync, writeFileSync } from "node:fs";
import * as fc from "fast-check";
import { pipe, readColumns } from "../../mod.ts";
import { findFile } from "../../src/runtime/files/_disk_file.ts";
import { fileBatches } from "../../src/runtime/files/_file_batches.ts";
import { threadsFor } from "../../src/runtime/files/read_file_columns.ts";
import { readPart } from "../../src/runtime/files/_read_part.ts";
import { readFileColumns } from "../../src/runtime/files/mod.ts";
import { pathOf, spawn, withFile } from "../processes.ts";
import { bytesOf, holds, lines, outcomeOf, settle } from "../support.ts";

const row = (n) =>
  `${n},"shop\n${n % 11}",${n % 5 ? `${n % 90}.25` : ""},${n % 2 === 0},2024-01-1${n % 9}`;
const HEAD = "id,shop,price,open,day\n";
const TEXT = HEAD + lines(6000, row);

/** Stands in for threads on this one, so that small files can have many parts. */
function pretend({ diesAfter = Infinity } = {}) {
  const seen = { started: 0, stopped: 0, tasks: 0 };
  const startThread = (onMessage, onEnd) => {
    let isAlive = true;
    const later = (work) => queueMicrotask(() => isAlive && work());
    seen.started++;
    later(() => onMessage("ready"));
    const answer = (task) => {
      try {
        onMessage(structuredClone(readPart(structuredClone(task), new Map())));
      } catch {
        onEnd();
      }
    };
    return {
      send: (task) => later(() => ++seen.tasks > diesAfter ? onEnd() : answer(task)),
      stop: () => void (isAlive = false, seen.stopped++),
    };
  };
  return { seen, sharing: { threads: 3, partLength: 8000, startThread } };
}

async function seenIn(read) {
  const { items, issues, error } = await outcomeOf(read);
  const rows = items.flatMap(({ names, columns, length }) =>
    Array.from(
      { length },
      (_, row) =>
        columns.flatMap((column, at) =>
          column.at(row) === null
            ? []
            : `${names[at]} ${column.type} ${JSON.stringify(column.at(row))}`
        ).join(),
    )
  );
  return { error, issues, count: rows.length, rows: rows.join("\n") };
}

function assertAsOnOneThread(content, options, sharing) {
  return withFile(content, async (path) => {
    const file = await findFile(path);
    const { rows, ...found } = await seenIn((onIssue) =>
      fileBatches(file, { ...options, onIssue }, sharing)
    );
    const { rows: all, ...wanted } = await seenIn((onIssue) =>
      pipe(content, readColumns({ ...options, onIssue }))
    );
    assert.deepEqual(found, wanted);
    assert.ok(rows === all, "the rows differ");
    return found;
  });
}

const late = (line) => `${TEXT}${line}\n${lines(900, row)}`;
const CASES = {
  "a clean file": [TEXT],
  "a misfit": [late("7,x,free,true,2024-01-01"), {}, "invalid_value 12002"],
  "misfits that are read as null": [
    late("7,x,free,true,never"),
    { onInvalid: "null" },
    "invalid_value 12002 invalid_value 12002",
  ],
  "a short row": [late("7,x"), {}, "too_few_fields 12002"],
  "a long row, which adds a column": [late("7,x,1,true,,more"), {}, "too_many_fields 12002"],
  "a fault that is told once": [
    `${late("7,\0,1,true,")}8,\0,1,true,\n`,
    {},
    "control_character 12002",
  ],
  "a late byte that is not UTF-8": [bytesOf(late("7,Zürich,1,true,")), {}, "ambiguous 12002"],
  "a quoted cell longer than a part": [late(`7,"${"a\n".repeat(50_000)}",1,true,`)],
  "a title and a total": [
    `Sales\n\n${TEXT}Total,,9,,\n`,
    { table: 0 },
    "title_skipped 1 row_skipped 12004",
  ],
  "a total without a label": [`${TEXT},,216480.0,,\n`, { table: 0 }, "row_skipped 12002"],
  "a second table": [
    `${TEXT}\nday,clerk\n${lines(3000, (n) => `2024-01-11,c${n}`)}`,
    { table: 0 },
    "row_skipped 12003",
  ],
  "a footer": [`${TEXT}end\nof file\n`, { skipFooter: 2 }],
  "a header alone": [HEAD],
  "an option that is a function": [TEXT, { types: { id: (text) => -text } }],
};

for (const [name, [content, options = {}, told = ""]] of Object.entries(CASES)) {
  Deno.test(`parts give the rows, issues and errors of one reading: ${name}`, async () => {
    const { seen, sharing } = pretend();
    const { issues, error } = await assertAsOnOneThread(content, options, sharing);
    assert.equal(
      [...issues, error ?? []].flat().map(({ code, line }) => `${code} ${line}`).join(" "),
      told,
    );
    assert.equal(seen.tasks > 0, !/header alone|function/.test(name));
    assert.equal(seen.stopped, seen.started);
  });
}

Deno.test("parts of a damaged file give what one reading does", () => {
  const damage = fc.tuple(
    fc.nat(TEXT.length),
    fc.constantFrom('"', ",", "\n", "\n\n", "x", "\r", "é", "\nTotal,,,,\n"),
  );
  const options = fc.record({
    table: fc.constant(0),
    strict: fc.boolean(),
    onInvalid: fc.constantFrom("null", "skip"),
    select: fc.constant(["price"]),
  }, { requiredKeys: [] });
  return holds(
    fc.asyncProperty(fc.array(damage, { maxLength: 4 }), options, async (places, options) => {
      const text = places.reduce(
        (text, [at, insert]) => text.slice(0, at) + insert + text.slice(at),
        TEXT,
      );
      await assertAsOnOneThread(text, options, pretend().sharing);
    }),
    12,
  );
});

Deno.test("the parts of a thread that dies are read by the others", async () => {
  const { seen, sharing } = pretend({ diesAfter: 3 });
  await assertAsOnOneThread(TEXT, {}, sharing);
  assert.deepEqual([seen.started, seen.stopped], [2, 2]);
});

Deno.test("a slow caller is only a few parts behind, and a break ends the threads", () =>
  withFile(TEXT, async (path) => {
    const { seen, sharing } = pretend();
    const names = [];
    let batches = 0;
    for await (
      const _ of fileBatches(
        await findFile(path),
        { onHeader: (found) => names.push(found) },
        sharing,
      )
    ) {
      await settle();
      if (++batches === 5) break;
    }
    assert.ok(seen.tasks > 0 && seen.tasks <= 5 + 9, `${seen.tasks} parts were read`);
    assert.deepEqual([seen.started, seen.stopped, names.length], [2, 2, 1]);
  }));

const BIG = HEAD + lines(6000, row).repeat(110);

/** Runs a test with real threads, and gives it those that are alive. */
function withThreads(use) {
  const [Real, alive] = [Worker, new Set()];
  globalThis.Worker = class extends Real {
    answers = 0;
    constructor(...args) {
      super(...args);
      alive.add(this);
      this.addEventListener("message", () => this.answers++);
    }
    terminate() {
      alive.delete(this);
      super.terminate();
    }
  };
  return withFile(BIG, (path) => use(path, alive)).finally(() => globalThis.Worker = Real);
}

Deno.test("real threads give every row in order, and none outlives the loop", () =>
  withThreads(async (path, alive) => {
    let [count, thread] = [0, undefined];
    for await (const { columns: [id, shop], length } of readFileColumns(path, { threads: 2 })) {
      thread ??= [...alive][0];
      assert.deepEqual([id.at(0), shop.at(0)], [count % 6000, `shop\n${count % 6000 % 11}`]);
      count += length;
      // The caller's thread would have read all of so small a file before the other is ready.
      while (thread.answers === 0 && alive.size > 0) await settle();
    }
    assert.deepEqual([count, alive.size], [660_000, 0]);
    assert.ok(thread.answers > 1, "the thread has read no part");
  }));

Deno.test("an abort and a file that shrinks both throw, and end the threads", () =>
  withThreads(async (path, alive) => {
    const stop = new AbortController();
    await assert.rejects(async () => {
      for await (const _ of readFileColumns(path, { threads: 2, signal: stop.signal })) {
        stop.abort(new Error("enough"));
      }
    }, /enough/);
    assert.equal(alive.size, 0);
    await assert.rejects(async () => {
      for await (const _ of readFileColumns(path, { threads: 2 })) truncateSync(path, 5e6);
    }, /when it was opened, but now ends/);
    assert.equal(alive.size, 0);
  }));

Deno.test("a file that is rewritten at the same size never gives rows of both", () =>
  withFile(TEXT, async (path) => {
    utimesSync(path, 1, 1);
    const batches = fileBatches(await findFile(path), { select: ["id"] }, pretend().sharing);
    await assert.rejects(async () => {
      for await (const { columns: [ids] } of batches) {
        assert.ok(!ids.values.includes(9999));
        writeFileSync(path, TEXT.replace("\n5000,", "\n9999,"), { flag: "r+" });
      }
    }, /rewritten/);
  }));

Deno.test("a wrong option is refused before anything is read", () => {
  assert.throws(
    () => readFileColumns("none.csv", { threads: 0 }),
    /threads must be a whole number above 0/,
  );
});

Deno.test("a thread is started only where it pays, unless the caller asks for it", () => {
  const [MB, select] = [2 ** 20, ["mass"]];
  assert.deepEqual([127, 128, 4000].map((size) => threadsFor(size * MB, {}, 8)), [1, 2, 8]);
  assert.deepEqual([2, 3].map((cores) => threadsFor(255 * MB, { select }, cores)), [1, 3]);
  assert.equal(threadsFor(256 * MB, { select }, 2), 2);
  assert.equal(threadsFor(4000 * MB, {}, 2), 2);
  assert.deepEqual([15, 16, 99].map((size) => threadsFor(size * MB, { select, threads: 4 }, 2)), [
    1,
    2,
    4,
  ]);
});

Deno.test("an issue at the seam of two parts is told once, also if the rest is read in one piece", async () => {
  // Every row has a stray quote, so the last row of each part has one too.
  const rows = lines(3000, (n) => `${n},12" pipe`);
  for (const text of [`id,part\n${rows}`, `id,part\n${rows}1,wider,than,all\n${rows}`]) {
    const { sharing } = pretend();
    const { issues } = await withFile(text, async (path) => {
      const file = await findFile(path);
      return await seenIn((onIssue) => fileBatches(file, { quote: '"', onIssue }, sharing));
    });
    const told = issues.filter(({ code }) => code === "stray_quote").map(({ line }) => line);
    const expected = text.split("\n").flatMap((line, at) => line.includes('"') ? [at + 1] : []);
    assert.ok(told.join() === expected.join(), `${told.length} of ${expected.length} were told`);
  }
});

Deno.test("a thread is started only if the library's files may be read without asking", () =>
  withFile(`a,b\n${"1,2.5\n".repeat(3_000_000)}`, async (path) => {
    const program = `${path}.ts`;
    writeFileSync(
      program,
      `
      import { readFileColumns } from ${JSON.stringify(pathOf("src/runtime/files/mod.ts"))};
      let [rows, threads] = [0, 0];
      globalThis.Worker = new Proxy(Worker, { construct: (Kind, given) => (threads++, new Kind(...given)) });
      for await (const { length } of readFileColumns(Deno.args[0], { threads: 2 })) rows += length;
      console.log(JSON.stringify({ rows, threads }));`,
    );
    const run = async (...readable) => {
      const flags = ["--no-config", "--no-check", `--allow-read=${readable}`];
      return JSON.parse((await spawn([Deno.execPath(), "run", ...flags, program, path])).stdout);
    };
    assert.deepEqual(await run(path), { rows: 3_000_000, threads: 0 });
    assert.deepEqual(await run(path, pathOf("src")), { rows: 3_000_000, threads: 1 });
  }));
