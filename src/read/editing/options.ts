import { encodingName } from "../../stream/encodings/decoders.ts";
import { lazily } from "../../stream/helpers/basics.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import { optionsError } from "../../core/issues/issues.ts";
import { BOOLEAN, checkOptions, listOf, STRING } from "../../core/issues/option_rules.ts";
import { type ReadOptions, recordRules } from "../chains/config.ts";
import { encodingToKeep } from "../forms/file_form.ts";

/** Options of {@linkcode editCsv}: those of reading, with a header by default. */
export interface EditOptions extends Omit<ReadOptions, "header" | "split"> {
  /** `true` by default. A list names the columns of a file that has no header. */
  header?: true | "auto" | readonly string[] | undefined;
  /** The names of new columns, which stand behind the others. */
  add?: readonly string[] | undefined;
  /** As for the writers: `true` guards all that a spreadsheet may compute, and `false` nothing. */
  escapeFormulas?: boolean | undefined;
}

/** The cells to set, by name. `undefined` keeps the row, and `null` deletes it. */
export type Change = { readonly [name: string]: unknown } | null | undefined | void;

const editRules = /* @__PURE__ */ lazily(() => ({
  ...recordRules(),
  add: listOf(STRING),
  escapeFormulas: BOOLEAN,
}));

export function checkEditOptions(options: EditOptions): void {
  checkOptions(options, editRules());
  const { add = [], table, encoding } = options;
  if (new Set(add).size < add.length) throw optionsError("add has a name twice");
  if (add.length > 0 && table === "all") throw optionsError("add is for one table, not for all");
  if (encoding) encodingToKeep(encodingName(encoding)!, encoding);
  checkedSyntax(options);
}
