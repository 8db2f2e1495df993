import { InputError } from "../errors.js";
import { grouped } from "../numerals.js";
import { Scope } from "../problem/scope.js";
import { tidyText } from "../problem/tidy.js";
import { splitVariants } from "../study/variant-list.js";
import { MAX_CASES } from "../sweep/cases.js";

/** Equal steps, without the noise of binary fractions. */
function spaced(from: number, to: number, count: number): number[] {
  const noise = 1e-14 * Math.max(Math.abs(from), Math.abs(to));
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i === 0 ? from : to;
    const value = from * (1 - i / (count - 1)) + to * (i / (count - 1));
    return Math.abs(value) < noise ? 0 : +value.toPrecision(14);
  });
}

/** The lists that options such as `k=1,2,5` and `k=0:1:11` give. A number may be a formula such as `pi/2`. */
export function parseVary(options: readonly string[]): Record<string, number[]> {
  const vary = new Map<string, number[]>();
  for (const option of options) {
    const refuse = (cause: string): InputError =>
      new InputError(`--vary ${option}: ${cause}`, {
        position: {},
        hint: "Write NAME=a,b,c or NAME=from:to:count.",
      });
    const number = (text: string): number => {
      try {
        return new Scope().number(text, []);
      } catch {
        throw refuse(`"${text}" is not a number`);
      }
    };
    const [, name, list] = /^\s*([^=]+?)\s*=(.+)$/.exec(tidyText(option)) ?? [];
    if (name === undefined) throw refuse("a name and its values are needed");
    if (vary.has(name)) throw refuse(`${name} is varied twice`);
    if (!list.includes(":")) {
      vary.set(name, splitVariants(list).map(number));
      continue;
    }
    const parts = list.split(":");
    if (parts.length !== 3) throw refuse("a range has three parts");
    const [from, to, count] = parts.map(number);
    if (!Number.isInteger(count) || count < 1 || count > MAX_CASES)
      throw refuse(`the count must be a whole number from 1 to ${grouped(MAX_CASES)}`);
    vary.set(name, spaced(from, to, count));
  }
  return Object.fromEntries(vary);
}
