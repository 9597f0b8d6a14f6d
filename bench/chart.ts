/** One bar for each runtime, showing how many times as fast as its peer a job is. */
export interface Group {
  title: string;
  against: string;
  values: number[];
}

const COLOURS = ["#2563eb", "#d97706"];
const LEFT = 260;
const WIDTH = 410;
const TOP = 56;
const GROUP = 40;
const BAR = 14;

export function chart(groups: Group[], legend: string[]): string {
  const scale = WIDTH / Math.ceil(Math.max(...groups.flatMap(({ values }) => values)));
  const bottom = TOP + GROUP * groups.length;
  const text = (x: number, y: number, content: string, more = "") =>
    `<text x="${x.toFixed()}" y="${y}"${more}>${content.replaceAll("`", "")}</text>`;
  const box = (x: number, y: number, width: number, at: number) =>
    `<rect x="${x}" y="${y}" width="${width.toFixed()}" height="${BAR - 1}" fill="${
      COLOURS[at]
    }"/>`;

  const keys = legend.map((name, at) =>
    box(LEFT + 140 * at, 30, BAR, at) + text(LEFT + 140 * at + 20, 41, name)
  );
  const bars = groups.flatMap(({ title, against, values }, index) => {
    const y = TOP + GROUP * index;
    return [
      text(LEFT - 10, y + 11, title, ' text-anchor="end"'),
      text(LEFT - 10, y + BAR + 11, `against ${against}`, ' text-anchor="end" fill="#666"'),
      ...values.map((value, at) =>
        box(LEFT, y + BAR * at, value * scale, at) +
        text(LEFT + Math.max(value, 1) * scale + 6, y + BAR * at + 11, `${value.toFixed(2)}×`)
      ),
    ];
  });
  const level = (LEFT + scale).toFixed();
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="${
      bottom + 20
    }" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(
      LEFT,
      18,
      "Times as fast as the peer (mean of six workloads)",
      ' font-weight="bold"',
    ),
    ...keys,
    ...bars,
    `<path d="M${level} ${TOP - 6}V${bottom - 4}" stroke="#111" stroke-dasharray="4 3"/>`,
    text(LEFT + scale, bottom + 10, "peer", ' text-anchor="middle"'),
    "</svg>\n",
  ].join("\n");
}
