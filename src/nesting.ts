import { InputError, type InputErrorDetails } from "./errors.js";

export const MAX_NESTING = 100;

export const tooDeep = (details?: InputErrorDetails): InputError =>
  new InputError(`lists and mappings are nested beyond the limit of ${MAX_NESTING} levels`, details);

/** Refuses data too deep for code that recurses. Data that hold themselves are so. */
export function checkNesting(value: unknown, details?: InputErrorDetails, depth = 1): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_NESTING) throw tooDeep(details);
  for (const entry of Object.values(value)) checkNesting(entry, details, depth + 1);
}
