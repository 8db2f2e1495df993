/** Edits, adjacent swaps included, that turn a into b (Damerau 1964). */
function distance(a: string, b: string): number {
  const d = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) d[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.length][b.length];
}

/** "Did you mean …?" for the known word that `word` is a likely slip for, if there is one. */
export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.floor((word.length + 1) / 3) + 1;
  for (const candidate of known) {
    const edits = distance(word.slice(0, 100).toLowerCase(), candidate.slice(0, 100).toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}

/** The likely word, or else all that can be chosen. */
export function suggest(word: string, known: Iterable<string>): string {
  const choices = [...new Set(known)];
  if (choices.length === 0) return "There are none to choose from.";
  const shown = choices.length > 24 ? [...choices.slice(0, 24), "…"] : choices;
  return didYouMean(word, choices) ?? `Choose from: ${shown.join(", ")}.`;
}
