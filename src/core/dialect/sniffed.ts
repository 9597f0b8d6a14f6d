import { BOOLEAN, COUNT, either, oneOf, STRING } from "../issues/option_rules.ts";

/** What `sniff` gives besides a dialect. Stages that have no use for it let it pass. */
export const SNIFFED_RULES = {
  encoding: STRING,
  skipRows: /* @__PURE__ */ either(COUNT, /* @__PURE__ */ oneOf("auto")),
  header: BOOLEAN,
  confidence: ["a number", (value: unknown) => typeof value === "number"],
  bom: BOOLEAN,
  sepLine: BOOLEAN,
  trailingNewline: BOOLEAN,
} as const;
