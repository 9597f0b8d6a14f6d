// Turns the visitor's choices into the options of one call of importCsv.
import { importCsv, parse, stringify } from "../../mod.ts";

const MOST_ISSUES = 20_000;
const PROBLEMS = "Problems (ignored on import)";
/** The cells by which a column is found to nearly have a type. */
const MOST_TRIED = 1000;
const MOST_OFFERS = 20;
const DOUBTS = ["untyped_column", "ambiguous"];

/** What the last reading without types has found. A change of a type need not find it again. */
let last;

/** `onOptions` hears the options of each call. Those of the last give the result. */
export async function readFile({ file, fileId, choices, types }, control, onOptions) {
  function read(options, more) {
    onOptions(options);
    return importCsv(file, { ...options, ...control, ...more });
  }

  const key = JSON.stringify([fileId, choices]);
  let result;
  if (last?.key !== key) {
    const options = { ...choices, maxIssues: MOST_ISSUES };
    const names = new Set();
    const onHeader = (header) => header.forEach((name) => names.add(name));
    result = await read(options, { onHeader });
    // Rejected rows that were downloaded here have guards against formulas.
    if (result.header.includes(PROBLEMS)) {
      options.escapeFormulas = true;
      names.clear();
      result = await read(options, { onHeader });
    }
    last = { key, options, ...findingsIn(result, names, choices) };
  }

  const found = last;
  const chosen = new Map(types.filter(([name]) => found.types.has(name)));
  const offers = found.offers.filter(({ name }) => !chosen.has(name));
  const rejectsRagged = found.hasRaggedRows && choices.onInvalid === "skip";
  if (chosen.size === 0 && !rejectsRagged) {
    return { result: result ?? await read(found.options), options: found.options, offers };
  }
  const options = withTypes(found, chosen);
  // A column that is given as text raises no doubt any more, and yet the visitor has not settled it.
  const doubts = found.doubts.filter(({ field }) => !chosen.has(field));
  return { result: await read(options), options, offers, doubts };
}

/** Only an import that is told the types rejects a row for its width. */
function withTypes({ options, types, hasHeader, headerRows, nullValues }, chosen) {
  return {
    ...options,
    ...!hasHeader && { header: [] },
    ...headerRows > 1 && { headerRows },
    types: Object.fromEntries([...types, ...chosen]),
    looseNames: false,
    ...nullValues.length > 0 && { nullValues },
    onInvalid: options.onInvalid ?? "null",
  };
}

/** `names` are those of the headers. A row that is too wide adds other columns. */
function findingsIn(result, names, { locale }) {
  const { columns, issues, dialect, records, lines } = result;
  const own = columns.filter(({ name }) => names.has(name));
  const texts = new Set(own.filter(({ type }) => type === "string").map(({ name }) => name));
  const doubts = issues.filter(({ code, field }) => DOUBTS.includes(code) && texts.has(field));
  const offers = [...new Set(doubts.map(({ field }) => field))]
    .slice(0, MOST_OFFERS)
    .map((name) => ({
      name,
      type: nearestType(records, name, { locale, decimal: dialect.decimal }),
    }));
  // A type that is given takes no `N/A` for an empty cell, unless it is told to.
  const placeholders = issues.filter(({ code, line, field }) =>
    code === "repaired" && records[lines.indexOf(line)]?.[field] === null
  );
  return {
    types: new Map(own.map(({ name, type }) => [name, type === "any" ? "string" : type])),
    hasHeader: dialect.header,
    headerRows: countHeaderRows(result),
    hasRaggedRows: issues.some(({ code }) =>
      code === "too_many_fields" || code === "too_few_fields"
    ),
    nullValues: [...new Set(placeholders.map(({ value }) => value))],
    doubts,
    offers: offers.filter(({ type }) => type),
  };
}

/** With types, a row of units under the names would be taken for a record. */
function countHeaderRows({ skipped, lines }) {
  const above = skipped.filter(({ role, line }) => role === "header" && line < lines[0]);
  return above.filter(({ table }) => table === above.at(-1).table).length;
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
