// The files that the model of rows is fitted to. An example has `rows`, each with its `cells` and the
// first letter of its `role`, or none where that is not known. Its `group` keeps like files in one fold.
import { readFileSync } from "node:fs";
import { parse } from "../../mod.ts";
import { joinHeader } from "../../src/guess/tables/body.ts";
import { Line } from "../../src/guess/tables/line.ts";
import { times } from "../../src/stream/helpers/basics.ts";
import { dice } from "../../tests/guess/made.ts";
import { makePage } from "./made_pages.js";
import { makeTable } from "./made_tables.js";

const ALL_ROWS = { skipEmptyLines: false, strict: false };
const isFilled = (cells) => new Line(cells).filled > 0;

/** `folder` has the sheets, and `labels.json` with the role of each of their rows. */
export function reports(folder) {
  const labels = JSON.parse(readFileSync(`${folder}/labels.json`, "utf8"));
  return Object.entries(labels).map(([name, roles], group) => {
    const [first, last] = [roles.indexOf("data"), roles.lastIndexOf("data")];
    const rows = parse(readFileSync(`${folder}/${name}`), { ...ALL_ROWS, detect: false });
    function roleAt(at) {
      if (roles[at] === "note") {
        return at < roles.indexOf("header") ? "t" : at > last ? "n" : undefined;
      }
      // The headings of groups have no label.
      return roles[at]?.[0] ?? (at > first && at < last ? "d" : undefined);
    }
    return {
      name,
      group,
      labels: roles,
      rows: rows.map((cells, at) => ({ cells, role: roleAt(at) })),
    };
  });
}

/** `key` lists the exports under `folder`, each with its first names and its count of records. */
export function exports(key, folder) {
  const files = JSON.parse(readFileSync(key, "utf8"));
  const repos = [...new Set(files.map(({ repo }) => repo))];
  return files.flatMap(({ repo, path, names, records }) => {
    const file = `${folder}/${repo.split("/")[1]}/${path}`;
    const all = parse(readFileSync(file), ALL_ROWS);
    const filled = all.filter(isFilled);
    const isNamed = names?.some((name) => !/^column_\d+$/.test(name));
    const [start, end] = isNamed ? rangeOf(names, filled) : times(2, () => filled.length - records);
    if (start === undefined) return [];
    const roleAt = (at) => at < start ? "t" : at < end ? "h" : at < end + records ? "d" : undefined;
    const roles = new Map(filled.map((cells, at) => [cells, roleAt(at)]));
    const rows = all.map((cells) => ({ cells, role: roles.get(cells) }));
    rows.splice(end + 60, rows.length - end - 80);
    const table = {
      names: end === start + 1 ? filled[start] : undefined,
      records: filled.slice(end, end + Math.min(records, 20)),
    };
    return [{ name: path, group: repos.indexOf(repo), rows, table, file, names, records }];
  });
}

/** The rows whose cells, joined, start with these names. */
function rangeOf(names, rows) {
  for (const height of [1, 2, 3]) {
    for (let start = 0; start < Math.min(rows.length, 100); start++) {
      const found = joinHeader(rows.slice(start, start + height).map((cells) => new Line(cells)));
      const isSame = (name, at) =>
        [name, name.replace(/_\d$|^column_\d+$/, "")].includes(found[at]?.trim());
      if (names.every(isSame)) return [start, start + height];
    }
  }
  return [];
}

/** The same sheet without its blank rows, its title, its notes or its padding, each by chance. */
export function varied({ name, group, rows }, seed) {
  const { oneIn } = dice(seed);
  const dropped = ["t", "n"].filter(() => oneIn(4));
  const [isTight, isUnpadded] = [oneIn(2), oneIn(3)];
  const unpadded = (row) =>
    "tn".includes(row.role)
      ? { ...row, cells: row.cells.slice(0, new Line(row.cells).extent) }
      : row;
  const kept = rows.filter(({ role, cells }) =>
    !dropped.includes(role) && (!isTight || isFilled(cells))
  );
  return { name, group, rows: isUnpadded ? kept.map(unpadded) : kept };
}

/** Made tables, and those of real exports, in made surroundings. */
export function pages(count, real) {
  const sources = real.filter(({ table }) => table.records.length > 0);
  return times(count, (seed) => {
    const random = dice(seed);
    const source = random.oneIn(3) ? random.pick(sources) : undefined;
    const rows = makePage(random, source?.table ?? makeTable(random), () => makeTable(random));
    return { name: `page ${seed}`, group: source?.group ?? seed, rows };
  });
}
