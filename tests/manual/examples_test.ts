import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { gzipSync } from "node:zlib";
import { csvResponse } from "../../examples/download/response.ts";
import { handle } from "../../examples/upload/deno_server.ts";
import { server } from "../../examples/upload/node_server.ts";
import { parse } from "../../mod.ts";
import { denoRun, inScratch, outputOf, pathOf, spawn, withFile } from "../processes.ts";
import { lines, watchedStream } from "../support.ts";

const example = (name, ...args) => outputOf(denoRun(`examples/${name}.ts`, ...args));

Deno.test("the main example makes plain CSV of a file that is named, and keeps its times", () =>
  withFile("a;at\n1,5;25.03.2024 08:30\n", async (path) => {
    assert.equal(await example("read_and_write", path), "a,at\n1.5,2024-03-25T08:30:00.000Z\n");
  }));

Deno.test("a column is added to a file, and by a fused codec", async () => {
  const [path, ...text] = (await example("add_column")).split("\n");
  assert.match(await Deno.readTextFile(path), /,paid,pounds\r\n1041,.*,4\.5,true,9\.92\r\n/);
  assert.deepEqual(text, ["part,mass,pounds\r", "bolt,4.5,9.92", ""]);
  await Deno.remove(path);
});

Deno.test("a gzipped download becomes JSON Lines, and its connection is released", async () => {
  assert.equal(
    await example("gzip_to_json_lines"),
    '{"id":1,"level":919}\n{"id":2,"level":838}\n{"id":3,"level":757}\nthe server saw the connection close\n',
  );
});

Deno.test("batches go into SQLite", async () => {
  assert.equal(
    await example("into_sqlite"),
    "inserted 1000\ninserted 1000\ninserted 500\nrows: 2500\n",
  );
});

Deno.test("a custom codec fuses with utf8", async () => {
  assert.equal(await example("custom_codec"), '22 [["town","Łódź"],["rule","a=b"]]\n');
});

Deno.test("the first lines of a very large file are read without the rest", () =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/huge.csv`, "1,2\n".repeat(1000));
    await Deno.truncate(`${folder}/huge.csv`, 1e9);
    assert.match(
      await example("first_lines", `${folder}/huge.csv`),
      /^\[(\["1","2"\],?){3}\]\nread \d{1,6} of 1000000000 bytes/,
    );
  }));

Deno.test("a file becomes a table of Apache Arrow", async () => {
  assert.match(await example("to_arrow"), /^4 rows: .*mass: Float64, paid: Bool\n$/);
});

Deno.test("an upload is imported, and every bad cell is listed by line and name", async () => {
  assert.deepEqual((await example("import_upload")).split("\n"), [
    "2 orders, worth 1209.75",
    'Line 3: "none" in Order ID is not a number',
    'Line 3: "30 Feb 2024" in Ship date is not a date',
    'Line 4: "($2.00)" in UNIT_PRICE is not allowed: Too small: expected number to be >0',
    "",
  ]);
});

Deno.test("both upload servers answer 200, a list of bad rows, or why the file is useless", async () => {
  await using onDeno = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handle);
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const upload = await Deno.readTextFile(pathOf("examples/upload.csv"));
  const form = new FormData();
  form.set("file", new Blob([upload]));
  for (const port of [onDeno.addr.port, server.address().port]) {
    const post = async (body) => {
      const response = await fetch(`http://127.0.0.1:${port}`, { method: "POST", body });
      return [response.status, await response.json()];
    };
    assert.deepEqual(await post(upload.split("\n", 2).join("\n")), [200, { imported: 1 }]);
    const [status, { rows }] = await post(upload);
    assert.deepEqual([status, rows.map(({ line }) => line)], [422, [3, 4]]);
    assert.match(
      (await post("Order IDs,x\n1,2"))[1].problem,
      /^The file lacks .*"orderId" \(is it "Order IDs"\?\)/,
    );
    assert.match((await post(form))[1].problem, /this is a form/);
  }
  server.closeAllConnections();
  await new Promise((closed) => server.close(closed));
});

Deno.test("a download is streamed, under a name that cannot leave its header", async () => {
  const endless = watchedStream((n) => ({ n }));
  const { headers, body } = csvResponse(endless.stream, '../Stück"\r\nx');
  assert.deepEqual(Object.fromEntries(headers), {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition":
      `attachment; filename="_St_ck_x.csv"; filename*=UTF-8''_St%C3%BCck_x.csv`,
  });
  for await (const chunk of body) {
    assert.match(new TextDecoder().decode(chunk), /^n\r\n0\r\n1/);
    break;
  }
  assert.ok(endless.cancelled);
});

Deno.test("the name of a download keeps the marks and joiners of its script", async () => {
  for (const name of ["बिक्री सूची", "รายชื่อ", "سفارش\u200cها", "Stu\u0308ck"]) {
    const response = csvResponse([], name);
    const encoded = response.headers.get("content-disposition").split("UTF-8''")[1];
    assert.equal(decodeURIComponent(encoded), `${name}.csv`);
    await response.body.cancel();
  }
});

Deno.test("a pool of threads adds up a column by group, and shows its progress", () =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/in.csv`, `g,n\n${'a,1.5\n"b\nc",2\n'.repeat(50_000)}`);
    const { stdout, stderr } = await spawn(
      denoRun("examples/parallel/threads.ts", `${folder}/in.csv`, "g", "n"),
    );
    assert.equal(stdout, "a\t75000\nb\nc\t100000\n");
    assert.match(stderr, /\[#+ +\] \d\d?%[^]*\[#{30}\] 100%/);
  }));

Deno.test("a feed that is loaded in several attempts has each row once, stored or rejected", () =>
  inScratch(async (folder) => {
    const [feed, database, rejects] = ["feed.gz", "db", "bad.csv"].map((n) => `${folder}/${n}`);
    const row = (n) => `S${n},part,${n % 15_000 === 7 ? "free" : n}`;
    const gzipped = gzipSync(`SKU,Name,Price\n${lines(60_000, row)}`);

    await Deno.writeFile(feed, gzipped.subarray(0, gzipped.length / 2));
    assert.notEqual(
      (await spawn(denoRun("examples/load_feed.ts", feed, database, rejects))).code,
      0,
    );
    using db = new DatabaseSync(database);
    const counts = db.prepare("select count(*), count(distinct sku), sum(price) from parts");
    const [early] = Object.values(counts.get());
    assert.ok(early > 0 && early < 40_000, `${early} rows before the crash`);
    await Deno.writeTextFile(rejects, "half a bat", { append: true });

    await Deno.writeFile(feed, gzipped);
    await example("load_feed", feed, database, rejects);
    assert.deepEqual(Object.values(counts.get()), [59_996, 59_996, 1_799_879_972]);
    assert.deepEqual(
      parse(await Deno.readFile(rejects)),
      [7, 15_007, 30_007, 45_007].map((n) => [
        `Line ${n + 2}: "free" in Price is not a number`,
        `S${n}`,
        "part",
        "free",
      ]),
    );
  }));
