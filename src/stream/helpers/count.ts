/** Throws unless `value` is a whole number of at least `least`, or `Infinity`. */
export function checkCount(name: string, value: number, least: number): void {
  if (value >= least && (Number.isInteger(value) || value === Infinity)) return;
  throw new RangeError(`${name} must be a whole number of at least ${least}, not ${value}`);
}
