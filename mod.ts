export * from "./src/codec/mod.ts";
export * from "./src/stream/mod.ts";
