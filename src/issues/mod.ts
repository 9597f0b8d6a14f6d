export { CsvError, type Issue, type IssueCode, type Notice } from "./csv_error.ts";
