// The WebAssembly SIMD kernel, in AssemblyScript. `deno task kernel` builds and embeds it.
//
// The input in memory is a window of a longer text, and starts at offset `shift` there. The tables
// hold offsets into that text.
import { setUpVectors } from "./vectors";

setUpVectors();

export { glance } from "./glance";
export { narrow, narrowUnits } from "./narrow";
export { sortByOutline } from "./outlines";
export { forgetRepeats, markRepeats } from "./repeats";
export { scan } from "./scan";
export { trim } from "./trim";
export { readPlainValues } from "./values";
