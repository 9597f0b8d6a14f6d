import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { detach, parse } from "../../mod.ts";

Deno.test("detach copies rows and records, with what is nested in them", () => {
  const record = { id: 1, tags: ["a", "b"], address: { town: "Ulm" }, note: null };
  const copied = detach(record);
  assert.deepEqual(copied, record);
  assert.notEqual(copied, record);
  assert.notEqual(copied.tags, record.tags);
  assert.notEqual(copied.address, record.address);
});

Deno.test("detach copies a record of another realm, and keeps an indexed row's names", () => {
  const foreign = runInNewContext("({ a: 'x' })");
  assert.notEqual(detach(foreign), foreign);
  const [row] = parse("a,b\nx,y", { header: true, indexed: true });
  assert.equal(detach(row).b, "y");
});

Deno.test("detach passes other values as they are", () => {
  for (const value of [new Date(0), new Map(), null, undefined, 7n, true]) {
    assert.equal(detach(value), value);
  }
});
