// The kernel's passes that fill column batches. They are a module of their own, on the same memory,
// so that a program which does not read batches does not carry them.
export { copyText } from "./columns";
export { holdsControl, isPlainAscii, isUtf8 } from "./utf8";
