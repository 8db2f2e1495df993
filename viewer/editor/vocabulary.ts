import { BUILTINS } from "../../src/formula/functions.js";

/** The built-in keys, by the key that they stand under; "" is the top level. */
export const KEYS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    "": "version domain symmetry define equation initial boundary time until mesh space tolerance exact report",
    domain: "interval rectangle circle ellipse polygon path file name cut scale",
    boundary: "all left right bottom top",
    time: "end method steps grading step save solver cycles",
    mesh: "size cells corners",
    space: "order mass projection method penalty",
  }).map(([parent, keys]) => [parent, keys.split(" ")]),
);

export const FUNCTIONS: readonly string[] = [
  ..."dt dx dy grad div lap dot caputo fraclap nonlocal flux dn integral".split(" "),
  ...[...BUILTINS.keys()].filter((name) => /^(?!(neg|and|or|not)$)[a-z]/.test(name)),
];
