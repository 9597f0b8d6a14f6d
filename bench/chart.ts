/** How many times as fast as its peer a job is, at each size. */
export interface Line {
  title: string;
  values: number[];
}

const COLOURS = ["#2563eb", "#d97706", "#7c3aed", "#059669", "#6b7280", "#dc2626", "#0891b2"];
const [LEFT, RIGHT, TOP, BOTTOM] = [60, 440, 44, 284];
const TICKS = [0.05, 0.1, 0.25, 0.5, 1, 2, 4];
const LINE_HEIGHT = 16;

/** Both axes are logarithmic. */
export function chart(lines: Line[], sizes: number[], labels: string[]): string {
  const share = (value: number, all: number[]) =>
    Math.log(value / all[0]!) / Math.log(all.at(-1)! / all[0]!);
  const xOf = (size: number) => Math.round(LEFT + (RIGHT - LEFT) * share(size, sizes));
  const yOf = (ratio: number) => Math.round(BOTTOM - (BOTTOM - TOP) * share(ratio, TICKS));
  const text = (x: number, y: number, content: string, more: string) =>
    `<text x="${x}" y="${y}" ${more}>${content.replaceAll("`", "")}</text>`;
  const grid = TICKS.map((tick) =>
    `<path d="M${LEFT} ${yOf(tick)}H${RIGHT}" stroke="${tick === 1 ? "#111" : "#e5e7eb"}"/>` +
    text(LEFT - 8, yOf(tick) + 4, `${tick}×`, 'text-anchor="end"')
  );
  let free = 0;
  const drawn = lines.toSorted((a, b) => b.values.at(-1)! - a.values.at(-1)!).map(
    ({ title, values }, at) => {
      const points = values.map((value, index) => `${xOf(sizes[index]!)},${yOf(value)}`);
      const y = Math.max(free, yOf(values.at(-1)!) + 4);
      free = y + LINE_HEIGHT;
      return `<polyline points="${points.join(" ")}" fill="none" stroke="${
        COLOURS[at]
      }" stroke-width="2.5"/>` +
        text(RIGHT + 10, y, title, `fill="${COLOURS[at]}"`);
    },
  );
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" width="780" height="316" font-family="sans-serif" font-size="13">',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 22, "Times as fast as the peer, by the size of the input", 'font-weight="bold"'),
    ...grid,
    ...sizes.map((size, at) => text(xOf(size), BOTTOM + 22, labels[at]!, 'text-anchor="middle"')),
    ...drawn,
    "</svg>\n",
  ].join("\n");
}
