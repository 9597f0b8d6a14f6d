import { isThenable } from "../helpers/inspect.ts";

/** Passes on the result of a user's function: at once, or after waiting if it is a promise. */
export function then<T>(
  result: T | PromiseLike<T>,
  use: (value: T) => void,
): void | PromiseLike<void> {
  return isThenable(result) ? (result as PromiseLike<T>).then(use) : use(result);
}

/** Asks a user's function about each item, and hands the item on with the answer. */
export function judging<T>(
  test: (item: T, index: number) => unknown,
  use: (item: T, passed: boolean) => void,
): (item: T) => void | PromiseLike<void> {
  let index = 0;
  return (item) => {
    const answer = test(item, index++);
    if (isThenable(answer)) return answer.then((passed) => use(item, Boolean(passed)));
    return use(item, Boolean(answer));
  };
}
