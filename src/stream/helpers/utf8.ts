// Made when first used, as jsdom has neither class and must still be able to import the library.
import { lazily } from "./lazily.ts";

export const utf8Encoder: () => TextEncoder = /* @__PURE__ */ lazily(() => new TextEncoder());

export const utf8Decoder: () => TextDecoder = /* @__PURE__ */ lazily(() =>
  new TextDecoder("utf-8", { ignoreBOM: true })
);
