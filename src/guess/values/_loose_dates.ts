// Dates as people write them: `25.03.24`, `5. März 2024`, `2024年3月25日` and `20240325`.

import { indexOfName, MONTHS } from "../../core/cells/calendar.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import { type DateFields, toDate } from "../../core/types/date_fields.ts";
import type { Region } from "../../core/types/region.ts";
import { indexIn } from "./_month_names.ts";

/** A date taken apart, before its order or its language is known. */
export interface LooseDate {
  /** Its three numbers in the order of the text, or with a `month` its year and its day. */
  readonly numbers: readonly string[];
  readonly month?: string;
  /** What stands between the numbers. */
  readonly mark?: string;
  readonly clock: DateFields;
}

const CLOCK =
  /(?:T|,? +(?:at |um )?)(?<H>\d\d?):(?<m>\d\d)(?::(?<s>\d\d)(?:[.,](?<S>\d+))?)?(?: ?(?<a>[ap])\.?m\.?)?(?: ?(?:utc|gmt)(?=[-+]))? ?(?<X>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?(?:(?<=[-+]\d{4}) \(\D+\))?$/i;
const NUMBERS = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)\.?$/;
const IDEOGRAPHS = /^(\d{4}) ?([年년]) ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]$/;
const PACKED = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[-T :;_]?(\d\d):?(\d\d):?(\d\d)?(Z)?)?$/;
const DAY_FIRST =
  /^(?:\D{2,12} )?(\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?(?:de )?([^\d .,/-]{2,12})\.?,?[-/ ]?(?:de )?(\d{4}|\d\d)(?: ?[гр]\.)?$/i;
const MONTH_FIRST =
  /^(?:\D{2,12} )?([^\d .,/-]{3,12})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)$/i;
const YEAR_FIRST = /^(\d{4})\.?[-/ ]([^\d .,/-]{3,12})\.?[-/ ](\d\d?)\.?$/;

export function splitDate(cell: string): LooseDate | undefined {
  if (cell.length > 90) return undefined;
  // `Intl` puts a narrow space before `PM`.
  const text = cell.replace(/\s/g, " ");
  let match = PACKED.exec(text);
  if (match) {
    const [H, m, s, X] = match.slice(4);
    return { numbers: match.slice(1, 4), mark: "", clock: { H, m, s, X } };
  }
  const time = CLOCK.exec(text);
  const [day, clock] = [text.slice(0, time?.index), time?.groups ?? {}];
  if ((match = NUMBERS.exec(day) ?? IDEOGRAPHS.exec(day))) {
    return { numbers: [match[1]!, match[3]!, match[4]!], mark: match[2]!, clock };
  }
  const named = (y: number, M: number, d: number) => ({
    numbers: [match![y]!, match![d]!],
    month: match![M]!,
    clock,
  });
  if ((match = DAY_FIRST.exec(day))) return named(3, 2, 1);
  if ((match = MONTH_FIRST.exec(day))) return named(3, 1, 2);
  match = YEAR_FIRST.exec(day);
  return match ? named(1, 2, 3) : undefined;
}

/** `way` is the order of its numbers, such as `dmy`, or the language of its month: `""` for English. */
export function dateIn(
  { numbers, month, clock }: LooseDate,
  way: string,
  region?: Region,
): Date | typeof MISFIT {
  if (month) {
    const M = `${(way ? indexIn(way, "month", month) : indexOfName(MONTHS, month)) + 1}`;
    return toDate({ ...clock, y: numbers[0], M, d: numbers[1] }, false, region);
  }
  const order = numbers[0]!.length === 4 ? "ymd" : way;
  const [y, M, d] = [..."ymd"].map((letter) => numbers[order.indexOf(letter)]!);
  return y!.length > 1 && d!.length < 3 ? toDate({ ...clock, y, M, d }, false, region) : MISFIT;
}
