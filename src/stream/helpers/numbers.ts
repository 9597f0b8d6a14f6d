/** Multiplies by a power of ten in decimal, so that 7 and -2 give just what `0.07` does. */
export function movePoint(value: number, places: number): number {
  const [digits, power] = value.toExponential().split("e");
  return power === undefined ? value : Number(`${digits}e${Number(power) + places}`);
}
