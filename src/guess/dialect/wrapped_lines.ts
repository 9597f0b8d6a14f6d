/** The problem of a file whose label has an `innerDelimiter`. */
export const QUOTED_WHOLE = "every line is quoted whole, so the table is read as one column; " +
  "pass repair: true to unwrap the lines";
