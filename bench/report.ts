// Writes the tables of docs/performance.md and the chart from results.json.
import { chart } from "./chart.ts";
import { geometricMean, ratio, type Results, summarise, type Times } from "./ratios.ts";
import { EXTRA, MAIN } from "./workloads.ts";

const results: Results = JSON.parse(
  await Deno.readTextFile(new URL("results.json", import.meta.url)),
);
const runs = Object.entries(results).map(([runtime, run]) => ({
  ...run,
  name: `${runtime === "deno" ? "Deno" : "Node"} ${run.version}`,
  short: runtime === "deno" ? "Deno" : "Node",
  summary: summarise(run.times),
}));
const workloads = Object.keys(MAIN);
const fixed = (value: number) => value.toFixed(2);

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join(
    "\n",
  );
}

const ratios = table(
  ["Job", "On", ...workloads, "Mean", "Target"],
  runs[0]!.summary.flatMap(({ title, target }, index) =>
    runs.map(({ short, summary }, at) => {
      const { ratios, mean } = summary[index]!;
      const goal = `${fixed(target)}${mean < target ? ", missed" : ""}`;
      return [at === 0 ? title : "", short, ...ratios.map(fixed), `**${fixed(mean)}**`, goal];
    })
  ),
);

const shapes = table(
  ["`parse` on", ...Object.keys(EXTRA)],
  runs.map((
    { short, times },
  ) => [short, ...Object.keys(EXTRA).map((name) => fixed(ratio(times.parse![name], "rowflow")))]),
);

const meanTime = (times: Times, job: string, name: string) =>
  geometricMean(workloads.map((workload) => times[job]![workload]![name]!));

const FLOORS = [
  ["`parse`", "parse", "floor: result"],
  ["`parse`, typed records", "typed", "floor: result"],
  ["`parseColumns`", "columns", "floor: result"],
  ["`for await` over `readCsv`", "stream", "floor: await"],
] as const;

const floors = table(
  ["Job", "On", "Time", "Scan alone", "Result alone", "Time over their sum"],
  FLOORS.flatMap(([title, job, floor]) =>
    runs.map(({ short, times }, at) => {
      const [time, scan, result] = [
        meanTime(times, job, "rowflow"),
        meanTime(times, "parse", "floor: scan"),
        meanTime(times, job, floor),
      ];
      const milliseconds = [time, scan, result].map((value) => `${value.toFixed(1)} ms`);
      return [
        at === 0 ? title : "",
        short,
        ...milliseconds,
        `${(time / (scan + result)).toFixed(1)}×`,
      ];
    })
  ),
);

const machine = `Measured on ${runs[0]!.machine}, with ${
  runs.map(({ name }) => name).join(" and ")
}.`;

const page = new URL("../docs/performance.md", import.meta.url);
let text = await Deno.readTextFile(page);
for (const [name, content] of Object.entries({ ratios, shapes, floors, machine })) {
  const section = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
  text = text.replace(section, (_, start, end) => `${start}\n\n${content}\n\n${end}`);
}
await Deno.writeTextFile(page, text);

const groups = runs[0]!.summary.slice(0, 6).map(({ title }, index) => ({
  title,
  values: runs.map(({ summary }) => summary[index]!.mean),
}));
await Deno.writeTextFile(new URL("speed.svg", page), chart(groups, runs.map(({ name }) => name)));
