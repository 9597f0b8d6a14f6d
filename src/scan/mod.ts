export type { Token, TokenBlock } from "./token_block.ts";
export { tokenize, type TokenizeOptions } from "./tokenize.ts";
