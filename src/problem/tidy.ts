// Text that looks the same must be the same.
import { InputError, type Place } from "../errors.js";

/** With composed accents and plain spaces, and without characters that take no room. */
export const tidyText = (text: string): string =>
  text
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .replace(/\p{Zs}/gu, " ")
    .normalize("NFC");

/** No problem has text deeper than this. */
const DEPTH = 6;

/** A copy of a problem with tidy keys and values. A file's name stays as written. */
export function tidyProblem(problem: unknown): unknown {
  const copies = new Map<object, unknown>();
  const tidy = (value: unknown, path: Place["path"]): unknown => {
    if (typeof value === "string")
      return /^domain\.(\d+\.)?file$/i.test(path.join(".")) ? value : tidyText(value);
    if (typeof value !== "object" || value === null || path.length > DEPTH) return value;
    if (!copies.has(value)) copies.set(value, value).set(value, copy(value, path));
    return copies.get(value);
  };
  const copy = (value: object, path: Place["path"]): unknown => {
    if (Array.isArray(value)) return value.map((item, i) => tidy(item, [...path, i]));
    if (Object.prototype.toString.call(value) !== "[object Object]") return value;
    const entries = new Map<string, unknown>();
    for (const [written, entry] of Object.entries(value)) {
      const key = tidyText(written);
      if (entries.has(key))
        throw new InputError(`the key "${key}" is given twice`, {
          hint: "The two differ only in how an accent or a space is encoded.",
          place: { path: [...path, key], ofKey: true },
        });
      entries.set(key, tidy(entry, [...path, key]));
    }
    return Object.fromEntries(entries);
  };
  return tidy(problem, []);
}
