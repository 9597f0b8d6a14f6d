import { type Advice, type Finding, pass } from "../issues/finding.ts";

export const NO_QUOTES: Advice = /* @__PURE__ */ pass("quote", null, "if quotes are plain text");

export const UNCLOSED: Finding = {
  code: "unclosed_quote",
  cause: "the quote opened here is never closed",
  outcome: "field ended",
  advice: [NO_QUOTES],
};

export const LONE: Finding = {
  code: "stray_quote",
  kind: "lone quote",
  cause: "a quote inside a quoted field is not escaped",
  outcome: "quote text",
  advice: [
    { action: "check", option: "escape" },
    /* @__PURE__ */ pass("repair", true, "if the opening quote is the stray one"),
  ],
};

export const QUOTED_WORD: Finding = {
  code: "stray_quote",
  kind: "quoted word",
  cause: "the quotes around this field's first words are read as text",
  advice: [NO_QUOTES],
};

export const UNQUOTED: Finding = {
  code: "stray_quote",
  cause: "a quote inside an unquoted field is read as text",
  advice: [NO_QUOTES],
};

export function isAboutQuotes({ code }: Finding): boolean {
  return code === "unclosed_quote" || code === "stray_quote" || code === "suspect_quote";
}

export function isUnclosed({ code }: Finding): boolean {
  return code === "unclosed_quote";
}

/** Whether a fault is in a quoted field, rather than a quote in an unquoted one. */
export function breaksQuoting({ code, kind }: Finding): boolean {
  return code === "unclosed_quote" || kind === "lone quote" || kind === "quoted word";
}
