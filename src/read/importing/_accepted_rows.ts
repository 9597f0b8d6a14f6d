import { joinLists } from "../../stream/helpers/lists.ts";

const LIST_LENGTH = 1024;

/** Records, and the line of each. */
export interface Rows {
  readonly records: unknown[];
  readonly lines: number[];
}

/** New records wait in short lists. In one long list, the garbage collector would track each of them. */
export class AcceptedRows {
  readonly #lists: Rows[] = [];

  add(record: unknown, line: number): void {
    const last = this.#lists.at(-1);
    if (!last || last.lines.length >= LIST_LENGTH) {
      this.addAll({ records: [record], lines: [line] });
    } else {
      last.records.push(record);
      last.lines.push(line);
    }
  }

  addAll(rows: Rows): void {
    this.#lists.push(rows);
  }

  /** Gives up all the rows. */
  join(): Rows {
    const lists = this.#lists.splice(0);
    return {
      records: joinLists(lists.map(({ records }) => records)),
      lines: joinLists(lists.map(({ lines }) => lines)),
    };
  }
}
