// Writes the tables of docs/performance.md and the chart from results.json.
import { chart } from "./chart.ts";
import { ratio, SIZED, sizedRatios, SIZES, summarise } from "./ratios.ts";
import { load } from "./results.ts";

const { deno, node } = await load() as Required<Awaited<ReturnType<typeof load>>>;
const SIZE_NAMES = SIZES.map((size) => size < 1e6 ? `${size / 1e3} kB` : `${size / 1e6} MB`);
const fixed = (value: number) => value.toFixed(2);

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join(
    "\n",
  );
}

function comparisons(name: string): string {
  const [onDeno, onNode] = [deno, node].map(({ times }) =>
    summarise(times).filter(({ section }) => section === name)
  );
  return table(
    ["Job", "Against", "Deno", "Node", "Worst"],
    onDeno!.map((row, at) => {
      const { worst, worstOn } = row.worst < onNode![at]!.worst ? row : onNode![at]!;
      return [
        row.title,
        row.against,
        fixed(row.mean),
        fixed(onNode![at]!.mean),
        `${fixed(worst)}, ${worstOn}`,
      ];
    }),
  );
}

const sized = Object.entries(SIZED).map(([job, [title, against]]) => ({
  title,
  against,
  values: sizedRatios(deno.times, job),
}));

const shapes = Object.entries(deno.times).filter(([job]) => job.startsWith("shape "));

const SECTIONS = {
  machine: `Measured on ${deno.machine}, with Deno ${deno.version} and Node ${node.version}.`,
  sizes: table(
    ["Job", "Against", ...SIZE_NAMES],
    sized.map(({ title, against, values }) => [title, against, ...values.map(fixed)]),
  ),
  first: table(
    ["Rows", "PapaParse", "The core", "The main entry"],
    Object.entries(node.times.first!).map(([rows, row]) => [
      Number(rows).toLocaleString("en"),
      `${row.PapaParse!.toFixed(0)} ms`,
      ...["core", "rowflow"].map((name) => fixed(ratio(row, name))),
    ]),
  ),
  shapes: table(
    ["Shape", ...Object.keys(shapes[0]![1])],
    shapes.map(([job, calls]) => [
      job.slice("shape ".length),
      ...Object.values(calls).map((row) => fixed(ratio(row, "rowflow"))),
    ]),
  ),
  main: comparisons("main"),
  files: comparisons("files"),
  options: comparisons("options"),
};

const page = new URL("../docs/performance.md", import.meta.url);
let text = await Deno.readTextFile(page);
for (const [name, content] of Object.entries(SECTIONS)) {
  const section = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
  text = text.replace(section, (_, start, end) => `${start}\n\n${content}\n\n${end}`);
}
await Deno.writeTextFile(page, text);

const lines = sized.map(({ title, against, values }) => ({
  title: `${title} (${against})`,
  values,
}));
await Deno.writeTextFile(new URL("speed.svg", page), chart(lines, SIZES, SIZE_NAMES));
