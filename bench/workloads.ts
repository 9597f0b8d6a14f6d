import { parse, stringify } from "../mod.ts";
import { packageFile } from "../tools/packages.ts";

const SIZE = 12_500_000;

/** The same numbers from 0 to 1 on every run. */
export function seeded(): () => number {
  let state = 1;
  return () => (state = state * 48271 % 2147483647) / 2147483647;
}

function generate(names: string[], row: (n: number, random: () => number) => unknown[]): string {
  const random = seeded();
  const lines = [names.join(",")];
  for (let size = 0; size < SIZE;) {
    const line = stringify([row(lines.length, random)]);
    size += new TextEncoder().encode(line).length + 1;
    lines.push(line);
  }
  return `${lines.join("\n")}\n`;
}

function phrase(words: string[], count: number, random: () => number): string {
  return Array.from({ length: count }, () => words[Math.floor(random() * words.length)]).join(" ");
}

async function repeated(name: string): Promise<string> {
  const text = `${(await packageFile("vega-datasets", `data/${name}.csv`)).trimEnd()}\n`
    .replaceAll("\r\n", "\n");
  const start = text.indexOf("\n") + 1;
  return text.slice(0, start) + text.slice(start).repeat(Math.ceil(SIZE / (text.length - start)));
}

const WORDS = "order bolt washer steel north depot delayed shipped invoice and of the with".split(
  " ",
);
const FOREIGN = "東京 大阪 製品 注文 配送済み 北京 数量 Москва заказ доставлен склад 🙂 🚚 📦"
  .split(" ");

function mixed(): string {
  return generate(["id", "code", "item", "price", "qty", "note", "paid"], (n, random) => [
    n,
    `K${Math.floor(random() * 1e8).toString(36)}`,
    phrase(WORDS, 2, random),
    (random() * 1000).toFixed(2),
    Math.floor(random() * 100),
    n % 4 === 0 ? `the "${phrase(WORDS, 1, random)}" one, ${n}` : phrase(WORDS, 3, random),
    random() < 0.5,
  ]);
}

const rewritten = async (options: Parameters<typeof stringify>[1]) =>
  stringify(parse(await repeated("zipcodes")), {
    newline: "\n",
    trailingNewline: true,
    ...options,
  });

/** The workloads that the targets are set on. */
export const MAIN: Record<string, () => string | Promise<string>> = {
  mixed,
  zipcodes: () => repeated("zipcodes"),
  birdstrikes: () => repeated("birdstrikes"),
  sp500: () => repeated("sp500-2000"),
  prose: () =>
    generate(["id", "title", "text"], (n, random) => [
      n,
      phrase(WORDS, 4, random),
      `${phrase(WORDS, 30, random)}, ${n % 5 ? "" : '"so"'}\n${
        phrase(WORDS, 20 + n % 60, random)
      }.`,
    ]),
  unicode: () =>
    generate(["id", "town", "item", "note", "price"], (n, random) => [
      n,
      phrase(FOREIGN, 1, random),
      phrase(FOREIGN, 2, random),
      phrase(FOREIGN, 5, random),
      (random() * 1000).toFixed(2),
    ]),
};

/** Other shapes, read with `parse` only. */
export const EXTRA: typeof MAIN = {
  crlf: () => rewritten({ newline: "\r\n" }),
  tabs: () => rewritten({ delimiter: "\t" }),
  quoted: () => rewritten({ quoteMode: "always" }),
  wide: () =>
    generate(
      Array.from({ length: 1000 }, (_, at) => `c${at}`),
      (_, random) => Array.from({ length: 1000 }, () => (random() * 100).toFixed(2)),
    ),
  tiny: async () => `${(await repeated("zipcodes")).split("\n", 10).join("\n")}\n`,
};
