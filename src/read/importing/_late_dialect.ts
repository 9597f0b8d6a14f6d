// Describing a dialect takes as long as reading 50 kB does, and few callers look at it.

import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { lazily } from "../../stream/helpers/lazily.ts";

const DESCRIBE = Symbol("describe");
const OPEN = { enumerable: true, configurable: true };

interface Holder {
  readonly [DESCRIBE]: () => DetectedDialect;
}

/** All results share it. The engine would keep a getter of their own, and so the records, for long. */
const DIALECT: PropertyDescriptor = {
  ...OPEN,
  get(this: Holder) {
    return this[DESCRIBE]();
  },
  set(this: Holder, value: unknown) {
    Object.defineProperty(this, "dialect", { ...OPEN, writable: true, value });
  },
};

/** Gives a result its `dialect`, which is worked out when it is first read. */
export function withDialect<Result extends object>(
  result: Result,
  describe: () => DetectedDialect,
): Result & { dialect: DetectedDialect } {
  const properties = { [DESCRIBE]: { value: lazily(describe) }, dialect: DIALECT };
  return Object.defineProperties(result, properties) as never;
}
