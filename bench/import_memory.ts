// The memory that `importCsv` takes for each byte of its input. Usage: import_memory.ts
import process from "node:process";
import { importCsv } from "../mod.ts";
import { answerOf, commandFor } from "./runtimes.ts";

interface Shape {
  readonly megabytes: number;
  readonly header: string;
  readonly row: (n: number) => string;
}

const names = (count: number) => Array.from({ length: count }, (_, n) => `,c${n}`).join("");

const SHAPES: Record<string, Shape> = {
  "an ordinary table": {
    megabytes: 50,
    header: "id,name,price,day",
    row: (n) => `${n},part ${n},${n % 900}.25,2024-03-${10 + n % 20}`,
  },
  "one digit in each row": {
    megabytes: 5,
    header: "id",
    row: (n) => `${n % 10}`,
  },
  "wide rows of empty cells": {
    megabytes: 5,
    header: `id${names(1500)}`,
    row: () => `1${",".repeat(1500)}`,
  },
  "short rows under a wide header": {
    megabytes: 2,
    header: `id${names(1500)}${`\n1${",x".repeat(1500)}`.repeat(100)}`,
    row: () => `1,${"x".repeat(188)}`,
  },
  "rows that are skipped": {
    megabytes: 5,
    header: "id,b,c\n1,2,3\n4,5,6\n\nx,y",
    row: () => "1,2",
  },
};

function bytesOf({ megabytes, header, row }: Shape): Uint8Array {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(megabytes * 1e6 + 1e4);
  let length = encoder.encodeInto(`${header}\n`, bytes).written;
  for (let n = 0; length < megabytes * 1e6; n++) {
    length += encoder.encodeInto(`${row(n)}\n`, bytes.subarray(length)).written;
  }
  return bytes.subarray(0, length);
}

function heapInUse(): number {
  (globalThis as unknown as { gc(): void }).gc();
  return process.memoryUsage().heapUsed;
}

async function measure(shape: Shape, isUpload: boolean): Promise<string> {
  const bytes = bytesOf(shape);
  const [heap, resident] = [heapInUse(), process.memoryUsage().rss];
  const options = isUpload ? { types: { id: "number" } } as const : {};
  const result = await importCsv(bytes, options).catch((error) => error);
  const peak = (process.resourceUsage().maxRSS * 1024 - resident) /
    bytes.length;
  const kept = (heapInUse() - heap) / bytes.length;
  return `${result.code ?? `${kept.toFixed(0)} kept`}, ${peak.toFixed(0)} at the peak`;
}

const [name, kind] = Deno.args;
if (name) {
  console.log(JSON.stringify(await measure(SHAPES[name]!, kind === "upload")));
} else {
  const command = await commandFor("deno", "import_memory.ts", "");
  for (const name of Object.keys(SHAPES)) {
    for (const kind of ["export", "upload"]) {
      console.log(
        `${name}, as an ${kind}: ${await answerOf([...command, name, kind])}`,
      );
    }
  }
}
