import type { Guesser } from "../../core/types/evidence.ts";
import { advise } from "./_advice.ts";
import { decide, explain } from "./_auto.ts";
import { formatParser } from "./_date_formats.ts";
import { refineDates } from "./_date_guesses.ts";
import { meaningsOf } from "./_languages.ts";

export const GUESSER: Guesser = { decide, explain, refineDates, meaningsOf, formatParser, advise };
