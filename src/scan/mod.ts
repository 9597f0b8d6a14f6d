export type { TokenizeOptions } from "./options.ts";
export type { Token, TokenBlock } from "./token_block.ts";
export { tokenize } from "./tokenize.ts";
