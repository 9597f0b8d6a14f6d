export type { LabelledChunk } from "./labelled_chunk.ts";
