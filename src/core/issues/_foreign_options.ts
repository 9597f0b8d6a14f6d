/** Options of PapaParse, csv-parse and @std/csv, without case or underscores, and what stands for them. */
const EQUIVALENTS: Readonly<Record<string, string>> = {
  "columns|skipfirstrow": "header: true, or header: [names]",
  "headers": "header",
  "dynamictyping|cast": 'types: "cells"',
  "castdate": 'types: "columns"',
  "separator": "delimiter",
  "delimiterstoguess": "detect: { delimiters }",
  "quotechar": "quote",
  "escapechar": "escape",
  "comments|commentnoinfix": "comment",
  "recorddelimiter": "newline",
  "transformheader": "rename",
  "skipfirstnlines|fromline": "skipRows",
  "skiprecordswithemptyvalues": 'skipEmptyLines: "greedy"',
  "[lr]trim|trimleadingspace": "trim",
  "relax.*|lazyquotes": "strict: false, which is the default",
  "fieldsperrecord": "strict: true",
  "skiprecordswitherror|onskip|error": "onIssue",
  "quotes|quoted": 'quoteMode: "always"',
  "preview|to|toline": "the stage take",
  "from": "the stage skip",
  "step|chunk|complete|onrecord": "the rows of parse or readCsv",
};

/** What to use in place of another library's option, if it is one and these options have it. */
export function equivalentOf(name: string, known: readonly string[]): string | undefined {
  const plain = name.replaceAll("_", "").toLowerCase();
  const [, ours] =
    Object.entries(EQUIVALENTS).find(([names]) => new RegExp(`^(?:${names})$`).test(plain)) ?? [];
  return ours && ["the", ...known].includes(/\w+/.exec(ours)![0]) ? ours : undefined;
}
