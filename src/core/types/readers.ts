// What surrounds a type's parser: empty cells, nulls, padding and quotes.

import { isTwoWay, splitAmount } from "../cells/amounts.ts";
import { isSimple, plainNumber, plainTruth } from "../cells/numbers.ts";
import { unwrap, WRAPPED } from "../cells/words.ts";
import type { Finding } from "../issues/finding.ts";
import { type Parse, type Reader, refusal, Remark } from "./cell_reader.ts";
import type { Conventions } from "./evidence.ts";
import { OPEN_MARK } from "./findings.ts";
import type { Spelling } from "./spelling.ts";

/** A column that stays text needs a reader only for empty cells, nulls and wrapping. */
export function textReader({ nulls, empty }: Conventions, isWrapped = false): Reader | undefined {
  if (!empty && nulls.size === 0 && !isWrapped) return undefined;
  const fillsEmpty = empty !== undefined && empty.value !== null;
  const changesText = isWrapped || fillsEmpty;
  const bytesAtMost = (text: string) => (/^[ -~]*$/.test(text) ? 1 : 3) * text.length;
  return {
    longestNull: changesText ? undefined : Math.max(0, ...Array.from(nulls, bytesAtMost)),
    read(text, quoted) {
      if (isWrapped && WRAPPED.test(text)) return unwrap(text);
      if (quoted) return text;
      if (text === "" && empty) return empty.value;
      return nulls.has(text) ? null : text;
    },
  };
}

const POINT_AS_TEXT: Finding = { ...OPEN_MARK, outcome: "cell text" };

/** Decides cell by cell. Only a two-way number that the column has put in doubt can be refused. */
export function cellReader(
  { trusts, takesPoints, decimal: settled }: Spelling,
  { decimal, nulls, empty }: Conventions,
  readsQuoted: boolean,
): Reader {
  const isTrusted = !trusts || (trusts.fraction && settled === decimal);
  const takesSimple = isTrusted && decimal === ".";

  function readNumber(text: string): unknown {
    if (takesSimple && isSimple(text)) return Number(text);
    const mark = /[.,]/.exec(text)?.[0] ?? decimal;
    const value = plainNumber(text.replace(",", "."));
    if (value === undefined) return text;
    const isOpen = () => isTwoWay(splitAmount(text)!);
    if (mark !== decimal && !(takesPoints && mark === ".")) {
      return takesPoints === false && isOpen() ? new Remark(text, POINT_AS_TEXT) : text;
    }
    return isTrusted || !isOpen() ? value : refusal(OPEN_MARK);
  }

  return {
    readsQuoted: nulls.size > 0 ? undefined : readsQuoted,
    isWary: !isTrusted || takesPoints === false,
    read(text, quoted) {
      if (quoted && !readsQuoted) return text;
      if (text === "" && empty && !quoted) return empty.value;
      if (nulls.size > 0 && nulls.has(text)) return null;
      if (text === "") return text;
      return text.charCodeAt(0) > 0x39 ? plainTruth(text) ?? text : readNumber(text);
    },
  };
}

/** The reader of a column in which an empty cell is `null`. */
export function valueReader(parse: Parse, { nulls, empty }: Conventions): Reader {
  return {
    read(text, quoted) {
      if (text === "") return empty && !quoted ? empty.value : null;
      return nulls.size > 0 && nulls.has(text) ? null : parse(text);
    },
  };
}

export function trimmingReader(parse: Parse, conventions: Conventions): Reader {
  return valueReader((text) => {
    const trimmed = text.trim();
    return trimmed === "" ? null : parse(trimmed);
  }, conventions);
}
