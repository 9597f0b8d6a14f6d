import { createStage, type Stage } from "../../../mod.ts";

/** As for a record of CSV. */
const LONGEST_ITEM = 1 << 26;

/** Cuts the text of a JSON array into that of its items, holding one item at a time. */
export const splitJsonArray: Stage<string, string> = createStage((emit) => {
  let item = "";
  let count = 0;
  /** Brackets that are open, the array's own too. It is -1 once that has closed. */
  let depth = 0;
  let isInString = false;
  let isEscaped = false;

  function endItem(text: string, isLast: boolean): void {
    item = "";
    if (isLast && count === 0 && text.trim() === "") return;
    count++;
    emit(text);
  }

  function checkOutside(character: string): void {
    if (/\s/.test(character)) return;
    if (depth === 0 && character === "[") {
      depth = 1;
      return;
    }
    const problem = depth === 0 ? "this is no JSON array" : "more follows the JSON array";
    throw new SyntaxError(`${problem}; if each line is a value, pass --from jsonl`);
  }

  return {
    push(chunk) {
      let from = 0;
      for (let at = 0; at < chunk.length; at++) {
        const character = chunk[at]!;
        if (isInString) {
          isInString = isEscaped || character !== '"';
          isEscaped = !isEscaped && character === "\\";
        } else if (depth < 1) {
          checkOutside(character);
          from = at + 1;
        } else if (character === '"') isInString = true;
        else if (character === "[" || character === "{") depth++;
        else if (depth > 1) {
          if (character === "]" || character === "}") depth--;
        } else if (character === "," || character === "]") {
          endItem(item + chunk.slice(from, at), character === "]");
          from = at + 1;
          if (character === "]") depth = -1;
        }
      }
      item += chunk.slice(from);
      if (item.length <= LONGEST_ITEM) return;
      throw new SyntaxError(`item ${count + 1} is longer than ${LONGEST_ITEM} characters`);
    },
    end() {
      if (depth === 0) throw new SyntaxError("the input is empty, and so no JSON array");
      if (depth > 0) throw new SyntaxError(`the JSON array breaks off in item ${count + 1}`);
    },
  };
});
