import { BOOLEAN, either, listOf, oneOf, STRING } from "../issues/option_rules.ts";

/** The rule for the option `header`. */
export const HEADER = either(BOOLEAN, oneOf("auto"), listOf(STRING));
