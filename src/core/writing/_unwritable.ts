/** Thrown for a cell that cannot be written. The row writer adds where it is. */
export class Unwritable extends Error {}
