export * from "./token_block.ts";
export * from "./tokenize.ts";
