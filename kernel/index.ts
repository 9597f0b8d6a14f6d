// The WebAssembly SIMD kernel, in AssemblyScript. `deno task kernel` builds and embeds it.
export { narrow } from "./narrow";
export { readNumbers } from "./numbers";
export { scan } from "./scan";
