import { editCsv, pipe, toArray } from "../../mod.ts";

export async function editedBytes(source, change, options = {}) {
  return await new Blob(await pipe(source, editCsv(change, options), toArray)).bytes();
}

export async function edited(source, change, options = {}) {
  const bytes = await editedBytes(source, change, options);
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
}

/** A change that gives this answer for one line. */
export const onLine = (wanted, answer) => (_, { line }) => line === wanted ? answer : undefined;
