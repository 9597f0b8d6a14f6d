import type { Guesser } from "../../core/types/guesser.ts";
import { advise } from "./_advice.ts";
import { decide, explain } from "./_auto.ts";
import { formatParser } from "./_date_formats.ts";

export const GUESSER: Guesser = { decide, explain, advise, formatParser };
