// Each candidate is asked how likely it is that text in one of its languages would have these bytes.
// The answers are logarithms of probabilities, so they can be added, and compared between pages.

import { createDecoder, type Decoder, encodingName } from "../../stream/encodings/decoders.ts";
import { alphabetLikelihood } from "./_alphabets.ts";
import {
  ideographLikelihood,
  japaneseShare,
  koreanShare,
  type Share,
  simplifiedShare,
  traditionalShare,
} from "./_ideographs.ts";

interface CodePage {
  readonly name: string;
  /** The logarithm of how much rarer its files are than those in Windows-1252. */
  readonly rarity: number;
  likelihood(bytes: Uint8Array, decode: Decoder): number;
}

/** The letters beyond ASCII that each language uses, the most frequent first. */
const WESTERN = "éèàêçôîâûëïùœ üäößé óáíéñúü ãçáéíóêõúâôà àèùòéì åøæé äöåé íáðóúæöþéý ëéïèö õäüöšž";
const CENTRAL = "łęążśóćńź íáéěřčýžšůúňťďó áíýčžšéúľťôóňäď áéöóőüíúű čšžćđ ăşţîâ";
const CYRILLIC = "оаеинтрсвлкмдпуяызбгьчйжхшюцфщэёъ оанивіретксдлупмязьбгчйцхжюшїєщфґ " +
  "аеиотнрсвлкдпмзъяубгчцжйшщхфю аиоернтсвкдупмјлзгбшцчњжћхфљђџ";

const alphabetic = (name: string, rarity: number, languages: string): CodePage => ({
  name,
  rarity,
  likelihood: (bytes, decode) => alphabetLikelihood(decode(bytes, true).text, languages.split(" ")),
});

const ideographic = (name: string, rarity: number, share: Share): CodePage => ({
  name,
  rarity,
  likelihood: (bytes, decode) => ideographLikelihood(bytes, decode, share),
});

const CODE_PAGES: readonly CodePage[] = [
  alphabetic("windows-1252", 0, WESTERN),
  alphabetic("windows-1250", 1, CENTRAL),
  alphabetic("windows-1251", 1, CYRILLIC),
  alphabetic("windows-1254", 1, "ıüşçğöâî"),
  alphabetic("windows-1253", 3, "αοτεινρσκπημςυλίόάέδγήωχύθφώβξζψϊΐϋ"),
  alphabetic("windows-1255", 3, "יוהלרתאמבנשקדםעחפסכןטצגזךףץ"),
  alphabetic(
    "windows-1256",
    3,
    "اليمورنتةبدعسفكقحجأهإصطشخزىغضثذئءظآؤ ايردنهومتبسلشکزفگخجعقپحآطصچغضژظذث",
  ),
  alphabetic("macintosh", 4, WESTERN),
  ideographic("shift_jis", 1, japaneseShare),
  ideographic("gbk", 1, simplifiedShare),
  ideographic("euc-kr", 1, koreanShare),
  ideographic("big5", 2, traditionalShare),
];

/** Bytes beyond ASCII that are judged. More would change no answer. */
const ENOUGH_BYTES = 1500;

/** The legacy encoding in which the bytes read most like text. */
export function guessCodePage(all: Uint8Array): string {
  const bytes = enoughOf(all);
  let best = { name: "windows-1252", score: -Infinity };
  for (const { name, rarity, likelihood } of CODE_PAGES) {
    if (encodingName(name) === undefined) continue;
    const score = likelihood(bytes, createDecoder(name)) - rarity;
    if (score > best.score) best = { name, score };
  }
  return best.name;
}

/** It ends at a byte that is in no character of two bytes, such as a space or a comma. */
function enoughOf(bytes: Uint8Array): Uint8Array {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! >= 0x80) count++;
    else if (bytes[at]! < 0x30 && count > ENOUGH_BYTES) return bytes.subarray(0, at);
  }
  return bytes;
}
