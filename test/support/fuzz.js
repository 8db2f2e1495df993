// Damaged inputs. A case follows from the seed and its number alone, so any can be made again.
import { TARGETS } from "./fuzz-targets.js";

const NUMBERS = "0 -1 1 2 3 0.5 99 1e-320 1e-9 1e9 1e308 -1e308 1e999 NaN 2147483648 4294967295".split(" ");
const WORDS = [
  ..."()[]{}<>,.:;=+-*/^\"'\\#&!|?%$@ \t\n\r\0²π\u00a0\u0301\ufeff",
  ..."constructor __proto__ toString null true list neg u x t all [] {} () dt(u) grad(u)".split(" "),
].map((word) => Buffer.from(word).toString("latin1"));

/** Whole numbers below n, from a counter and an integer hash. */
function randomFrom(seed, index) {
  let state = Math.imul(seed, 0x632be5ab) ^ Math.imul(index, 0x2c1b3c6d);
  return (n) => {
    state = (state + 0x9e3779b9) | 0;
    let z = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return ((z ^ (z >>> 16)) >>> 0) % n;
  };
}

/** One change to bytes that are held as Latin-1 text. */
function damaged(text, below) {
  const pick = (list) => list[below(list.length)];
  const at = below(text.length + 1);
  const spliced = (start, length, insert) => text.slice(0, start) + insert + text.slice(start + length);
  const replaced = (pattern, change) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const match = pick(matches);
    return spliced(match.index, match[0].length, change(match[0], pick(matches)[0]));
  };
  return pick([
    () => text.slice(0, at),
    () => spliced(at, 1 + below(8), ""),
    () => spliced(at, 0, pick(WORDS)),
    () => spliced(at, 1, String.fromCharCode(pick([0, 1, 127, 128, 255, below(256)]))),
    () => spliced(at, 0, text.slice(at, at + 1 + below(12)).repeat(pick([1, 2, 300]))),
    () => replaced(/-?\d[\d.]*/g, () => pick(NUMBERS)),
    () => replaced(/-?\d[\d.]*/g, (_, other) => pick([other, pick(NUMBERS)])),
    () => replaced(/[\w.]+/g, (_, other) => pick([other, pick(WORDS)])),
    () => replaced(/[([][^()[\]]*[)\]]/g, (_, other) => pick([other, "()", "[]"])),
    () => replaced(/.*\n/g, (line, other) => pick(["", other, line + other])),
  ])();
}

export function caseOf(seed, index) {
  const below = randomFrom(seed, index);
  const target = TARGETS[index % TARGETS.length];
  let text = target.samples[below(target.samples.length)].toString("latin1");
  for (let changes = 1 + below(3); changes > 0; changes--) text = damaged(text, below);
  return { target, bytes: Buffer.from(text, "latin1") };
}

export function describeCase(seed, index) {
  const { target, bytes } = caseOf(seed, index);
  const text = bytes.toString();
  const shown = Buffer.from(text).equals(bytes) ? JSON.stringify(text) : `base64 ${bytes.toString("base64")}`;
  return `${target.name}, seed ${seed}, case ${index}: ${shown}`;
}

/** What was thrown, unless the case ended in a result or in a clear error. */
export async function faultOf(seed, index) {
  const { target, bytes } = caseOf(seed, index);
  try {
    await target.read(bytes);
    return undefined;
  } catch (error) {
    return ["InputError", "ComputationError"].includes(error?.name)
      ? undefined
      : String(error?.stack ?? error);
  }
}
