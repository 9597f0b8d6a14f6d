// Turns the visitor's choices into the options of importCsv, and its doubts into offers.
import { parse, stringify } from "../../mod.ts";
import { DOUBTS } from "./choices.js";

const MOST_ISSUES = 20_000;

/** The cells by which a column is found to nearly have a type. */
const MOST_TRIED = 1000;
const MOST_OFFERS = 20;

/** A column that the visitor has set changes no other, as those keep their guesses. */
export function optionsFor({ choices, types }) {
  return {
    ...choices,
    types: Object.fromEntries(types),
    otherTypes: "auto",
    // The names are the file's own, and two of them may differ only in a sign.
    ...types.length > 0 && { looseNames: false },
    maxIssues: MOST_ISSUES,
  };
}

/** For each column that has stayed text, the type that it nearly has. */
export function offersFor({ columns, issues, dialect, records }, { types, locale }) {
  const texts = columns.filter(({ name, type }) =>
    type === "string" && !Object.hasOwn(types, name)
  );
  const doubted = new Set(
    issues.filter(({ code }) => DOUBTS.includes(code)).map(({ field }) => field),
  );
  return texts.filter(({ name }) => doubted.has(name))
    .slice(0, MOST_OFFERS)
    .map(({ name }) => ({
      name,
      type: nearestType(records, name, { locale, decimal: dialect.decimal }),
    }))
    .filter(({ type }) => type);
}

/** The type that most cells of a column of text could be read as, if there is one. */
function nearestType(records, name, { locale, decimal }) {
  const cells = records.slice(0, MOST_TRIED).map((record) => [record[name]]).filter(([cell]) =>
    cell
  );
  const text = stringify(cells, { escapeFormulas: false });
  const tried = ["number", "percent", "date"].map((type) => {
    const options = { detect: false, types: [type], onInvalid: "null", locale };
    const values = parse(text, { ...options, ...decimal === "," && { decimal } });
    return { type, count: values.filter(([value]) => value !== null).length };
  });
  const [best] = tried.sort((a, b) => b.count - a.count);
  return 2 * best.count > cells.length ? best.type : undefined;
}
