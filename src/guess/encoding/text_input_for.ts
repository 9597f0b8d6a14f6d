import { createDecoder } from "../../stream/encodings/decoders.ts";
import type { BaseSettled } from "../../stream/stages/trace.ts";
import { packedError, signatureError } from "../../core/tokens/signatures.ts";
import {
  type Decoding,
  fixedDecoding,
  type InputPart,
  TextInput,
} from "../../core/tokens/text_input.ts";
import { GuessedDecoding, statedEncoding } from "./guess_encoding.ts";

interface InputSettings extends InputPart {
  readonly encoding?: string | undefined;
  /** Whether an encoding that nobody has named is to be guessed. Otherwise it is UTF-8. */
  readonly guesses?: boolean;
}

/** The input of the main entry. It looks at the context when the first chunk comes. */
export function textInputFor(settings: InputSettings, settled: BaseSettled): TextInput {
  const { encoding, guesses, isMidFile } = settings;
  function createDecoding(): Decoding {
    const stated = statedEncoding(settled.context?.charset);
    const isOpen = !encoding && (guesses || stated);
    if (isOpen) return new GuessedDecoding(stated);
    return fixedDecoding(encoding ?? "utf-8", createDecoder, isMidFile);
  }
  const refusal = (start: string) => signatureError(start) ?? packedError(start, settled.context);
  return new TextInput(createDecoding, refusal, settings);
}
