/** Work that yields wherever it may be interrupted. */
export type Steps = Generator<void, void>;

export function finishSteps(steps: Steps): void {
  while (!steps.next().done);
}
