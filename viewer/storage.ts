/** A browser may refuse to store, as for a page from disk or when it is full. Nothing is then kept. */
export function ifAllowed<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
