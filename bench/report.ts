// Writes the tables of docs/performance.md and the chart from results.json.
import { chart } from "./chart.ts";
import { geometricMean, ratio, summarise, type Times } from "./ratios.ts";
import { load } from "./results.ts";
import { EXTRA, MAIN } from "./workloads.ts";

const runs = Object.entries(await load()).sort(([a], [b]) => a.localeCompare(b)).map((
  [runtime, run],
) => ({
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

const sectionOf = ({ summary }: typeof runs[number], name: string) =>
  summary.filter(({ section }) => section === name);

function comparisons(section: string): string {
  const present = runs.filter((run) => sectionOf(run, section).length > 0);
  return table(
    ["Job", "Against", "On", ...workloads, "Mean"],
    sectionOf(present[0]!, section).flatMap(({ title, against }, index) =>
      present.map((run, at) => {
        const { ratios, mean } = sectionOf(run, section)[index]!;
        const labels = at === 0 ? [title, against] : ["", ""];
        return [...labels, run.short, ...ratios.map(fixed), `**${fixed(mean)}**`];
      })
    ),
  );
}

const first = table(
  ["Rows", "@rowflow/csv", "PapaParse", "Times as fast"],
  runs.flatMap(({ times }) => Object.entries(times.first ?? {})).map(([rows, row]) => [
    Number(rows).toLocaleString("en"),
    ...[row.rowflow!, row.PapaParse!].map((time) => `${time.toFixed(1)} ms`),
    fixed(ratio(row, "rowflow")),
  ]),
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
const sections = [
  ...Object.entries({ first, shapes, floors, machine }),
  ...["main", "native", "workers", "options"].map((name) => [name, comparisons(name)]),
];
for (const [name, content] of sections) {
  const section = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
  text = text.replace(section, (_, start, end) => `${start}\n\n${content}\n\n${end}`);
}
await Deno.writeTextFile(page, text);

const groups = sectionOf(runs[0]!, "main").map(({ title, against }, index) => ({
  title,
  against,
  values: runs.map((run) => sectionOf(run, "main")[index]!.mean),
}));
await Deno.writeTextFile(new URL("speed.svg", page), chart(groups, runs.map(({ name }) => name)));
