/** Work that yields wherever it may be interrupted. */
export type Steps = Generator<void, void>;

export function finishSteps<Result>(steps: Generator<void, Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}
