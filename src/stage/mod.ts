export { compose } from "./compose.ts";
export { type Converter, createStage } from "./create_stage.ts";
export { fromHandlers, type Handlers } from "./from_handlers.ts";
export { pipe } from "./pipe.ts";
export type { Chunk, ItemOf, NodeWritable, Predicate, Source, Stage, StageLike } from "./stage.ts";
