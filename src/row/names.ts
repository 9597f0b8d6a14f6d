import { quoted } from "../issues/create_issue.ts";

const LISTED_NAMES = 30;

/** Says that a column is missing, and what the header has instead. */
export function missingColumn(
  option: string,
  column: string | number,
  names: readonly string[],
): string {
  const simplified = (name: string) => name.replace(/\s+/g, "").toLowerCase();
  const near = names.find((name) => simplified(name) === simplified(String(column)));
  const more = names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : "";
  const shown = typeof column === "string" ? quoted(column) : column;
  return `${option} names the column ${shown}, but the columns are ` +
    names.slice(0, LISTED_NAMES).map(quoted).join(", ") + more +
    (near === undefined ? "" : `; ${quoted(near)} differs only in case or spaces`);
}

/** Makes names unique. Those that the file itself gives are never taken from their columns. */
export class UniqueNames {
  readonly #taken: Set<string>;
  readonly #used = new Set<string>();
  readonly #nextSuffix = new Map<string, number>();

  constructor(given: readonly string[]) {
    this.#taken = new Set(given);
  }

  name(given: string, position: number): string {
    const isBlank = given.trim() === "";
    const base = isBlank ? `column_${position + 1}` : given;
    let name = base;
    if (this.#used.has(base) || isBlank && this.#taken.has(base)) {
      let suffix = this.#nextSuffix.get(base) ?? 2;
      while (this.#taken.has(name = `${base}_${suffix}`)) suffix++;
      this.#nextSuffix.set(base, suffix + 1);
    }
    this.#taken.add(name);
    this.#used.add(name);
    return name;
  }
}

/** What the option `rename` may be. */
type Rename =
  | Readonly<Record<string, string>>
  | ((name: string, index: number) => string | undefined);

export function renamed(rename: Rename | undefined, name: string, index: number): string {
  if (typeof rename === "function") return String(rename(name, index) ?? name);
  return rename && Object.hasOwn(rename, name) ? rename[name]! : name;
}

/** Whether a key spells an array index. */
export function isPosition(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key);
}
