// How often the code page of a table is guessed right, beside chardet and jschardet.
// Usage: encodings.ts [FOLDER]. The text is the locale data of Faker, or with a folder such as
// /usr/share/locale the translations in its message catalogues.
import { allFakers } from "@faker-js/faker";
import chardet from "chardet";
import iconv from "iconv-lite";
import jschardet from "jschardet";
import { Buffer } from "node:buffer";
import { sniff, stringify } from "../mod.ts";
import { seeded } from "./workloads.ts";

const LANGUAGES: Record<string, string[]> = {
  "windows-1252": ["fr", "de", "es", "pt_BR", "it", "sv", "da", "fi"],
  "windows-1250": ["pl", "cs_CZ", "sk", "hu", "hr"],
  "windows-1251": ["ru", "uk"],
  "shift_jis": ["ja"],
  "gbk": ["zh_CN"],
  "euc-kr": ["ko"],
  "big5": ["zh_TW"],
  "windows-1253": ["el"],
  "windows-1254": ["tr"],
  "windows-1255": ["he"],
  "windows-1256": ["ar", "fa"],
  "macintosh": ["fr", "de", "es"],
};
const ROWS = [1, 3, 100];
const TABLES = 120;

const GUESSERS: Record<string, (bytes: Buffer) => string | null> = {
  rowflow: (bytes) => sniff(bytes).encoding,
  chardet: (bytes) => chardet.detect(bytes),
  jschardet: (bytes) => jschardet.detect(bytes, { minimumThreshold: 0 }).encoding,
};

function inventedText(language: string): string[] {
  const faker = allFakers[language as "fr"];
  faker.seed(1);
  const { person, location, date } = faker;
  const makers = [
    person.fullName,
    location.city,
    location.streetAddress,
    person.lastName,
    date.month,
  ];
  return Array.from({ length: 3000 }, (_, at) => makers[at % makers.length]!());
}

/** The short translations in a language's catalogues, which gettext keeps in `.mo` files. */
function translatedText(folder: string, language: string): string[] {
  const path = `${folder}/${language.replace("_CZ", "")}/LC_MESSAGES`;
  return [...Deno.readDirSync(path)].flatMap(({ name }) => {
    const bytes = Buffer.from(Deno.readFileSync(`${path}/${name}`));
    if (bytes.readUInt32LE(0) !== 0x950412de) return [];
    return Array.from({ length: bytes.readUInt32LE(8) }, (_, at) => {
      const entry = bytes.readUInt32LE(16) + 8 * at;
      const start = bytes.readUInt32LE(entry + 4);
      return bytes.toString("utf8", start, start + bytes.readUInt32LE(entry));
    }).filter((text) => text.length < 40 && !/[\p{Cc}\ufffd%_]/u.test(text));
  });
}

/** A guess is right if it gives the same text, as ISO 8859-1 may for Windows-1252. */
function isRight(guess: string | null, bytes: Buffer, text: string): boolean {
  const name = guess?.replace(/^x-mac-|^mac(?=[A-Z])/i, "mac").replace(/^GB2312$/i, "gbk");
  if (name && iconv.encodingExists(name) && iconv.decode(bytes, name) === text) return true;
  try {
    return new TextDecoder(name ?? "").decode(bytes) === text;
  } catch {
    return false;
  }
}

const random = seeded();
const [folder] = Deno.args;
const names = Object.keys(GUESSERS);
const totals = ROWS.map(() => names.map(() => 0));
console.log(
  `| Encoding | ${ROWS.map((rows) => `${rows} rows`).join(" | ")} |\n|${" --- |".repeat(4)}`,
);
for (const [encoding, languages] of Object.entries(LANGUAGES)) {
  const fits = (text: string) => iconv.decode(iconv.encode(text, encoding), encoding) === text;
  const texts = languages.map((language) =>
    (folder ? translatedText(folder, language) : inventedText(language))
      .map((text) => language === "fa" ? text.replaceAll("ی", "ي") : text).filter(fits)
  );
  const cells = ROWS.map((height, size) => {
    const right = names.map(() => 0);
    for (let count = 0; count < TABLES;) {
      const pool = texts[count % texts.length]!;
      const pick = () => pool[Math.floor(random() * pool.length)];
      const rows = Array.from({ length: height }, (_, id) => [id + 1, pick(), pick(), id * 7.25]);
      const text = stringify([["id", "name", "place", "sum"], ...rows], { delimiter: ";" });
      if (!/[^ -~\r\n]/.test(text)) continue;
      count++;
      const bytes = iconv.encode(text, encoding);
      names.forEach((name, at) =>
        right[at]! += Number(isRight(GUESSERS[name]!(bytes), bytes, text))
      );
    }
    right.forEach((count, at) => totals[size]![at]! += count / Object.keys(LANGUAGES).length);
    return percentages(right);
  });
  console.log(`| ${encoding} | ${cells.join(" | ")} |`);
}
console.log(
  `| Mean | ${totals.map(percentages).join(" | ")} |\n\nIn percent: ${names.join(" / ")}`,
);

function percentages(counts: number[]): string {
  return counts.map((count) => (100 * count / TABLES).toFixed(0)).join(" / ");
}
