import type { Document } from "yaml";
import { InputError } from "../errors.js";
import { checkNesting, tooDeep } from "../nesting.js";
import { grouped } from "../numerals.js";

const MAX_LENGTH = 10e6;
const MAX_COPIES = 1000;

export function checkLength(text: string, file?: string): void {
  if (text.length <= MAX_LENGTH) return;
  throw new InputError(`the problem is longer than the limit of ${MAX_LENGTH / 1e6} million characters`, {
    position: { file },
    hint: "Put a long outline in a file of its own.",
  });
}

/** The parser tells when it has run out of stack. */
export function checkParsedDepth({ errors }: Document, file?: string): void {
  if (errors.some(({ code }) => code === "RESOURCE_EXHAUSTION")) throw tooDeep({ position: { file } });
}

/** The data of a document, with its aliases followed. */
export function dataOf(document: Document, file?: string): unknown {
  const details = { position: { file } };
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: MAX_COPIES });
  } catch (cause) {
    if (cause instanceof RangeError) throw tooDeep(details);
    const message = cause instanceof Error ? cause.message : String(cause);
    throw new InputError(
      /alias count/i.test(message)
        ? `the aliases make more than the limit of ${grouped(MAX_COPIES)} copies`
        : `not valid YAML: ${message}`,
      details,
    );
  }
  checkNesting(data, details);
  return data;
}
