// Compiled, not run: the records and the fields of an Effect schema.
import * as S from "effect/Schema";
import { importCsv } from "../../mod.ts";

const schema = S.toStandardSchemaV1(S.Struct({ email: S.String }));
export const emails: { email: string }[] =
  (await importCsv("", { schema, unique: ["email"] })).records;
// @ts-expect-error: there is no such field
importCsv("", { schema, unique: ["emial"] });
