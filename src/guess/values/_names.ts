// What the name of a column says of its cells.

import { type Evidence, wordsOfName } from "../../core/types/evidence.ts";

const DAY =
  /(?<!man|candi|vali)date\b|\b(?:dat[ao]|fecha|jour|tarih|tanggal|pvm)\b|d[aá]tum|tag\b|dag\b|päivä|ngày|ημερομ|дата|תאריך|تاريخ|วันที่|[日일날]/;
/** These may as well name a duration or a count. */
const MOMENT =
  /\b(?:dt|day|time|when|at|on|born|birthday|created|posted|updated|valuta|buchung|wertstellung)\b|stamp|时间/;

const SUBJECTS = {
  day: DAY,
  "day or moment": new RegExp(`${DAY.source}|${MOMENT.source}`),
  /** Its digits are no amounts. */
  address: /phone|\b(?:tel|telefon\w*|fax|zip|plz)\b|zip ?code|post(?:al)? ?code/,
  code: /version|release|build|code|\b(?:id|no|nr|ip|ref|ean|upc|gtin|isbn|sku)\b|n(?:umb|umm)er/,
};

export function speaksOf(subject: keyof typeof SUBJECTS, evidence: Evidence): boolean {
  return SUBJECTS[subject].test(wordsOfName(evidence));
}
