import { InputError } from "../errors.js";
import { suggest } from "../spelling.js";
import type { Problem } from "./problem.js";
import { checkShape } from "./schema.js";

/** Refuses a name that cannot be varied: one that is not defined, or whose definition does not `fit`. */
export function checkParameter(
  problem: Problem,
  name: string,
  fits: (value: number | string) => boolean,
): void {
  const { define = {} } = checkShape(problem);
  if (!Object.hasOwn(define, name)) {
    throw new InputError(`the parameter "${name}" is not a name under "define"`, {
      place: problem.define && { path: ["define"], ofKey: true },
      hint: suggest(String(name), Object.keys(define)),
    });
  }
  const value = define[name];
  if (typeof value === "object" || !fits(value)) {
    throw new InputError(`the parameter "${name}" is not a plain number`, {
      place: { path: ["define", name] },
      hint: "Define it as a number, or vary one of the numbers that it is made of.",
    });
  }
}
