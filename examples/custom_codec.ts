// A codec for `key=value` lines, fused with UTF-8.
import { compose, map, splitLines, toCodec, utf8 } from "../mod.ts";

const settings = toCodec(
  compose(splitLines(), map((line) => line.split(/=(.*)/, 2))),
  map(([key, value]: string[]) => `${key}=${value}\n`),
).fuse(utf8);

const bytes = settings.encode([["town", "Łódź"], ["rule", "a=b"]]);
console.log(bytes.length, JSON.stringify(settings.decode(bytes)));
