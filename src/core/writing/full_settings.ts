import { checkedSyntax, DIALECT_RULES } from "../dialect/conflicts.ts";
import { SNIFFED_RULES } from "../dialect/sniffed.ts";
import type { Syntax } from "../dialect/syntax.ts";
import { checkOptions, type Rules, STRING } from "../issues/option_rules.ts";
import { LineBuffer } from "./_line_buffer.ts";
import { CORE_WRITE_RULES, type WriteOptions, type WriteSettings } from "./options.ts";
import { writingSyntax } from "./row_writer.ts";
import { dateSpeller } from "./spell_date.ts";

export const WRITE_RULES: Rules<WriteOptions> = {
  ...CORE_WRITE_RULES,
  ...DIALECT_RULES,
  dateFormat: STRING,
};

/** Also lets the rest of what `sniff` gives pass. */
export function checkWriteOptions(options: unknown): void {
  checkOptions(options, { ...SNIFFED_RULES, ...WRITE_RULES });
}

/** Adds what the core's `formatRows` does without, to stay small. */
export function fullSettings(options: WriteSettings): [Syntax, WriteSettings] {
  const { dateFormat } = options;
  const spellDate = dateFormat === undefined ? undefined : dateSpeller(dateFormat);
  return [writingSyntax(options, checkedSyntax), { ...options, spellDate, Buffer: LineBuffer }];
}
