import type { Line, Text } from "@codemirror/state";

export interface Range {
  from: number;
  to: number;
}

const TOKEN = /^(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?![\p{L}_])|[\p{L}\p{M}\d_]+|.)/iu;

const lineOf = (doc: Text, line: number): Line => doc.line(Math.min(Math.max(1, line), doc.lines));

/** The offset of a position counted from 1, or of the nearest one in the text. */
export function offsetOf(doc: Text, line: number, column: number): number {
  const { from, length } = lineOf(doc, line);
  return from + Math.min(Math.max(0, column - 1), length);
}

/** The token at a position, or without a column the line. Where nothing follows, the last character before. */
export function tokenAt(doc: Text, line: number, column?: number): Range {
  const start = offsetOf(doc, line, column ?? 1);
  const rest = doc.sliceString(start, lineOf(doc, line).to);
  const words = rest.trim();
  if (!words) {
    const to = doc.sliceString(0, start).trimEnd().length;
    return { from: Math.max(0, to - 1), to };
  }
  const from = start + rest.indexOf(words);
  return { from, to: from + (column === undefined ? words : (TOKEN.exec(words)?.[0] ?? words)).length };
}

/** The one replacement that turns a text into another, between what they share at both ends. */
export function difference(before: string, after: string): Range & { insert: string } {
  const shorter = Math.min(before.length, after.length);
  let [from, tail] = [0, 0];
  while (from < shorter && before[from] === after[from]) from++;
  while (from + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}
