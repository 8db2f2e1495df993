import { FAMILIES, type Family, FRACTIONAL_FAMILIES, STEPLESS } from "../../src/time/methods.js";

export interface MenuEntry {
  name: string;
  summary: string;
}

/** The arguments on offer, where the first few of a family's range are not the most useful. */
const PREFERRED: Readonly<Record<string, readonly number[][]>> = {
  bdf: [[2], [3], [4]],
  pade: [
    [0, 2],
    [1, 2],
    [2, 2],
  ],
  norsett: [[3]],
  laguerre: [[2], [3]],
  dg: [[1], [2]],
  radau: [[2], [3]],
  gauss: [[2], [3]],
};

function entriesOf({ name, summary, parameters, objection }: Family<unknown>): MenuEntry[] {
  if (!parameters) return [{ name, summary }];
  const ranges = Object.values(parameters);
  const lowest = [0, 1, 2].map((extra) => ranges.map(([least]) => least + extra));
  return (PREFERRED[name] ?? lowest)
    .filter((args) => ranges.every(([least, most], i) => args[i] >= least && args[i] <= most))
    .filter((args) => !objection?.(...args))
    .map((args) => {
      const given = Object.keys(parameters).map((letter, i) => `${letter} = ${args[i]}`);
      return { name: `${name}(${args.join(", ")})`, summary: `${summary} (${given.join(", ")})` };
    });
}

/** The method menu for an equation with `caputo`, or with `dt`. Only steps can find the level of an `until`. */
export function methodsFor(fractional: boolean, until = false): MenuEntry[] {
  const families: readonly Family<unknown>[] = fractional ? FRACTIONAL_FAMILIES : FAMILIES;
  return [
    ...Object.entries(STEPLESS)
      .filter(([name]) => !until || name === "auto")
      .map(([name, summary]) => ({ name, summary })),
    // The splitting needs a grid and an equation of its own kind.
    ...families.filter(({ name }) => name !== "splitting").flatMap(entriesOf),
  ];
}
