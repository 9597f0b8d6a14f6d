// Compiled, not run: the types of `headings`, `unique`, previews and optional columns.
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import {
  importCsv,
  type ImportOptions,
  importRows,
  parse,
  type Preview,
  previewCsv,
  type StandardSchema,
  writeRejected,
} from "../../mod.ts";

const schema = z.object({
  email: z.email(),
  born: z.date(),
  tags: z.array(z.string()),
  address: z.object({ zip: z.string() }).optional(),
}).transform(({ email }) => ({ to: email }));
const types = { sku: "string", fee: { type: "number", optional: true } } as const;
importCsv("", {
  schema,
  headings: { "email": ["Mail"], "born": 1, "tags": null, "address.zip": "PLZ" },
});
importCsv("", { schema, unique: ["email", ["born", "address.zip"]] });
importRows({ types, headings: { fee: 2 }, unique: ["sku"] });
importCsv("", { types, select: ["sku", "note"], unique: ["note"] });
importCsv("", { headings: { anything: 0 }, unique: ["else"] });
// @ts-expect-error: no such field
importCsv("", { schema, headings: { emial: 0 } });
// @ts-expect-error: beside a right one
importCsv("", { schema, headings: { email: 0, "address.zap": 1 } });
// @ts-expect-error: a date has no fields
importCsv("", { schema, headings: { "born.getTime": 0 } });
// @ts-expect-error: no heading
importCsv("", { schema, headings: { email: true } });
// @ts-expect-error: no such field
importCsv("", { schema, unique: ["emial"] });
// @ts-expect-error: in a list
importRows({ schema, unique: [["email", "bron"]] });
// @ts-expect-error: no such type
importRows({ types, unique: ["skew"] });
// @ts-expect-error: no such type
previewCsv("", { types, headings: { skew: 0 } });

// @ts-expect-error: no schema
importCsv("", { schema: { parse: 1 } });
importCsv("", { schema: { "~standard": { validate: (value) => ({ value }) } } });

const union = z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]);
importCsv("", { schema: union, headings: { a: 0, b: 1 } });

const valibot = v.object({ email: v.string() });
const arktype = type({ email: "string" });
const small = mini.object({ email: mini.string() });
const unique = ["email"] as const;
export const emails: { email: string }[] = [
  ...(await importCsv("", { schema: valibot, unique })).records,
  ...(await importCsv("", { schema: toStandardJsonSchema(valibot), unique })).records,
  ...(await importCsv("", { schema: arktype, unique })).records,
  ...(await importCsv("", { schema: small, unique })).records,
];
// @ts-expect-error: Valibot
importCsv("", { schema: valibot, unique: ["emial"] });
// @ts-expect-error: ArkType
importCsv("", { schema: arktype, unique: ["emial"] });
// @ts-expect-error: zod/mini
importCsv("", { schema: small, unique: ["emial"] });

const preview = await previewCsv("", { schema });
export const named: Preview<"email" | "born" | "tags" | "address.zip"> = preview;
export const any: Preview = preview;
export const bytes: BodyInit = writeRejected(
  await importCsv("", { schema, headings: preview.headings }),
);
// @ts-expect-error: no such field
preview.suggestions.emial;

// What was stored, or is passed on, has names that the compiler cannot know.
export function stored(
  headings: Record<string, number | null>,
  unique: string[],
  own: ImportOptions,
) {
  return [importCsv("", { schema, headings, unique }), importCsv("", own), previewCsv("", own)];
}
export function generic<Row>(schema: StandardSchema<Row>): Promise<{ records: Row[] }> {
  return importCsv("", { schema, headings: { a: 0 }, unique: ["a"] });
}
export function ofAnySchema<Schema extends z.ZodType>(schema: Schema) {
  return importCsv("", { schema });
}
export function perhaps(headings?: { email: number }, wrong?: { emial: number }) {
  importCsv("", { schema, headings });
  // @ts-expect-error: no such field
  importCsv("", { schema, headings: wrong });
}

const [record] = (await importCsv("", { types })).records;
export const sku: string = record!.sku;
export const fee: number | null | undefined = record!.fee;
// @ts-expect-error: its column may be missing
export const sure: number | null = record!.fee;
// @ts-expect-error: the same in every reader
export const parsed: number | null = parse("", { header: true, types })[0]!.fee;

// `required`, `otherTypes`, and what a form gives.
const needed = { n: { type: "number", required: true }, day: "date" } as const;
const [filled] = parse("", {
  header: true,
  types: needed,
  nullValues: ["NA"],
  otherTypes: "boolean",
});
filled!.n satisfies number;
filled!.other satisfies boolean | null | undefined;
// @ts-expect-error: only a required column has no null
filled!.day satisfies Date;
// @ts-expect-error: a bad cell becomes null
parse("", { header: true, types: needed, onInvalid: "null" })[0]!.n satisfies number;
parse("", { otherTypes: needed.n })[0] satisfies number[] | undefined;
const guessed = await importCsv(new FormData().get("file"), { types: needed, otherTypes: "auto" });
guessed.records[0]!.n satisfies number;
// @ts-expect-error: it may be of any type
guessed.records[0]!.other satisfies string | undefined;
(await importCsv("", { otherTypes: "number" })).records[0]!.any satisfies number | null | undefined;
previewCsv(new FormData().get("file"));
// @ts-expect-error: no such type
parse("", { otherTypes: "int" });

// @ts-expect-error: a bad cell stays text
(await importCsv("", { types: needed, onInvalid: "keep" })).records[0]!.n satisfies number;
// @ts-expect-error: only an import keeps one
parse("", { onInvalid: "keep" });
