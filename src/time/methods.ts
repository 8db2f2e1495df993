import { InputError } from "../errors.js";
import { suggest } from "../spelling.js";
import { bdf } from "./bdf.js";
import { radau } from "./collocation.js";
import type { Scheme } from "./stepper.js";
import { crankNicolson, euler, halved, startedBy } from "./theta.js";

/** A method as users name it. This one table feeds the parser, the help text and the tests. */
export interface Family {
  readonly name: string;
  /** The range of each whole-number argument. */
  readonly parameters?: Readonly<Record<string, readonly [least: number, most: number]>>;
  readonly summary: string;
  scheme(...args: number[]): Scheme;
}

export const FAMILIES: readonly Family[] = [
  { name: "euler", summary: "backward Euler, order 1", scheme: () => euler },
  { name: "crank-nicolson", summary: "order 2 on smooth data", scheme: () => crankNicolson },
  {
    name: "rannacher",
    summary: "Crank-Nicolson after four Euler half steps, order 2",
    scheme: () => startedBy(crankNicolson, 2, halved(euler)),
  },
  { name: "bdf", parameters: { q: [1, 6] }, summary: "backward differences, order q", scheme: bdf },
  { name: "radau", parameters: { s: [1, 7] }, summary: "Radau IIA, order 2s - 1", scheme: radau },
];

export const signatureOf = ({ name, parameters }: Family): string =>
  parameters ? `${name}(${Object.keys(parameters).join(", ")})` : name;

export interface Method extends Scheme {
  /** In its standard spelling. */
  readonly name: string;
}

export function methodNamed(text: string): Method {
  const [, word = text, list] = /^\s*([^\s()]+)\s*(?:\((.*)\))?\s*$/.exec(text.toLowerCase()) ?? [];
  const family = FAMILIES.find(({ name }) => name === word);
  if (!family) {
    throw new InputError(`unknown method "${text}"`, {
      hint: suggest(word, ["auto", ...FAMILIES.map(signatureOf)]),
    });
  }
  const args = list?.trim() ? list.split(",").map((arg) => (arg.trim() ? Number(arg) : Number.NaN)) : [];
  const ranges = Object.entries(family.parameters ?? {});
  const fits = ranges.every(
    ([, [least, most]], i) => Number.isInteger(args[i]) && args[i] >= least && args[i] <= most,
  );
  if (args.length !== ranges.length || !fits) {
    const limits = ranges.map(([name, [least, most]]) => `, ${name} from ${least} to ${most}`).join("");
    throw new InputError(`there is no method ${text}`, { hint: `Write ${signatureOf(family)}${limits}.` });
  }
  return { ...family.scheme(...args), name: args.length > 0 ? `${word}(${args.join(", ")})` : word };
}
