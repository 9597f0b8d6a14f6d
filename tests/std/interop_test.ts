// `deno task test:std`. This needs JSR, so the default tests leave it out.
import { assertEquals, assertRejects } from "@std/assert";
import { concat } from "@std/bytes";
import {
  LimitedBytesTransformStream,
  mergeReadableStreams,
  TextLineStream,
  toTransformStream,
} from "@std/streams";
import { describe, it } from "@std/testing/bdd";
import { assertSpyCalls, spy } from "@std/testing/mock";
import {
  csv,
  encodeText,
  formatRows,
  fromTransformStream,
  pipe,
  readCsv,
  splitLines,
  toArray,
  utf8,
} from "../../mod.ts";

const stream = (...chunks: string[]) =>
  ReadableStream.from(chunks.map((text) => utf8.encode(text)));

describe("with the Deno standard library", () => {
  it("our stages run inside its toTransformStream", async () => {
    const text = stream("a;b\n1", ";2,5\n")
      .pipeThrough(toTransformStream(readCsv({ header: true, types: true })))
      .pipeThrough(toTransformStream(formatRows()));
    assertEquals((await toArray(text)).join(""), "a,b\r\n1,2.5");
  });

  it("cancelling its transform cancels our source", async () => {
    const cancel = spy();
    const endless = new ReadableStream<string>({
      pull: (source) => source.enqueue("1,2\n"),
      cancel,
    });
    for await (const _ of endless.pipeThrough(toTransformStream(readCsv()))) break;
    await new Promise((resolve) => setTimeout(resolve, 10));
    assertSpyCalls(cancel, 1);
  });

  it("TextLineStream sits in a pipe, and agrees with splitLines", async () => {
    for (const lines of [fromTransformStream(new TextLineStream()), splitLines()]) {
      assertEquals(await toArray(pipe([["a", 1], ["b", 2]], formatRows(), lines)), ["a,1", "b,2"]);
    }
  });

  it("LimitedBytesTransformStream bounds an input", async () => {
    const limited = (error: boolean) =>
      toArray(
        pipe(
          stream("a,b\n", "1,2\n"),
          fromTransformStream(new LimitedBytesTransformStream(5, { error })),
          readCsv(),
        ),
      );
    assertEquals(await limited(false), [["a", "b"]]);
    await assertRejects(() => limited(true), RangeError);
  });

  it("mergeReadableStreams joins the rows of files in different dialects", async () => {
    const files = [stream("a;1\n"), stream("b\t2\n")];
    const rows = mergeReadableStreams(
      ...files.map((file) => file.pipeThrough(toTransformStream(readCsv()))),
    );
    assertEquals((await toArray(rows)).sort(), [["a", "1"], ["b", "2"]]);
  });

  it("chunks joined with concat are the whole value", async () => {
    const rows = Array.from({ length: 20_000 }, (_, n) => [`${n}`, "é"]);
    const chunks = await toArray(pipe(rows, formatRows(), encodeText()));
    assertEquals(chunks.length > 1, true);
    assertEquals(csv.fuse(utf8).decode(concat(chunks)), rows);
  });
});
