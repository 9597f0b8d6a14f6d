// Columns may be named by numbers: wavelengths, doses, ages or years.
import { isBlank, type Row } from "./filled.ts";
import { kindOf } from "./kinds.ts";

/** Fewer numbers can be evenly spaced by chance. */
const LEAST_STEPS = 3;
/** How many times larger or smaller than all the values of its column such a name is. */
const FAR = 10;

/** For `sample,400,410` above `A1,0.51,0.62`: numbers in order, that are unlike those below. */
export function namesAxis(row: Row, rows: readonly Row[]): boolean {
  const start = row.findIndex((cell) => !Number.isNaN(numberIn(cell)));
  const [names = [], ...below] = [row, ...rows].map((cells) => cells.slice(start).map(numberIn));
  const labels = row.slice(0, start);
  if (start < 0 || names.length < 2 || below.length < 2 || !isInOrder(names)) return false;
  if (labels.some((cell, at) => !couldName(cell, rows.map((other) => other[at] ?? "")))) {
    return false;
  }

  // Without a word beside them, only the numbers that programs give to nameless columns will do.
  if (start === 0) {
    return names.every((name, at) => name === at) && isSpacedAlone(names, below, LEAST_STEPS);
  }
  const areYears = row.slice(start).every((cell) => kindOf(cell) === "period");
  if (isSpacedAlone(names, below, areYears ? 2 : LEAST_STEPS + 1)) return true;
  const isFar = (name: number, at: number) => {
    const sizes = below.map((values) => Math.abs(values[at] ?? 0)).filter((size) => size > 0);
    return name > FAR * Math.max(...sizes) || FAR * name < Math.min(...sizes);
  };
  const hasOwnLabel = labels.some((cell, at) => standsApart(cell, rows, at));
  const areWhole = (numbers: readonly number[]) => numbers.every(Number.isInteger);
  const isWholeAlone = areWhole(names) && !below.some(areWhole);
  if (!hasOwnLabel && !isWholeAlone) return false;
  return names.every(isFar) || isSpacedAlone(names, below, LEAST_STEPS);
}

function numberIn(cell: string): number {
  return isBlank(cell) ? NaN : Number(cell.replace(",", "."));
}

function stepsOf(numbers: readonly number[]): number[] {
  return numbers.slice(1).map((number, at) => number - numbers[at]!);
}

function isInOrder(numbers: readonly number[]): boolean {
  const steps = stepsOf(numbers);
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

/** Whether the names take equal steps, and no row below does. Two years must be neighbours. */
function isSpacedAlone(names: readonly number[], below: readonly number[][], least: number) {
  return names.length >= least && isSpaced(names) && !below.some(isSpaced);
}

function isSpaced(numbers: readonly number[]): boolean {
  const steps = stepsOf(numbers);
  if (steps.length === 1) return Math.abs(steps[0]!) === 1;
  return steps.every((step) => Math.abs(step / steps[0]! - 1) < 1e-6);
}

function couldName(cell: string, column: Row): boolean {
  return /word|filler|empty/.test(kindOf(cell)) && !column.includes(cell);
}

/** For `sample` above `A1` and `A2`, or no name at all. Against `Ash` above `Elm` and `Oak`. */
function standsApart(cell: string, rows: readonly Row[], column: number): boolean {
  if (isBlank(cell)) return true;
  return !/\d/.test(cell) && rows.every((row) => /\d/.test(row[column] ?? ""));
}
