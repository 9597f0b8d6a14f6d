export { fromTransformStream } from "./from_transform_stream.ts";
export { type PushHandle, toPushHandle } from "./to_push_handle.ts";
export { toReadableStream } from "./to_readable_stream.ts";
export { toTransformStream } from "./to_transform_stream.ts";
export { writeTo, type WriteToOptions } from "./write_to.ts";
