import { InputError } from "../../errors.js";
import { Coefficient } from "../../fem/coefficient.js";
import { dependsOn, type Expression } from "../../formula/expression.js";
import type { Model } from "../../problem/model.js";
import { leastConductivity, violation } from "../checks.js";
import type { Setup } from "../discretisation.js";

/** The method does not apply. The cause follows its name, as in "needs an interval". */
export function refusal({ space }: Model, cause: string, hint = "Use galerkin or mixed."): InputError {
  return new InputError(`the method ${space.method} ${cause}`, {
    place: { path: ["space", "method"] },
    hint,
  });
}

/** Equally spaced times from the start to the end, or the start alone if the formulas do not depend on t. */
export function sampleTimes({ time }: Model, formulas: readonly Expression[], intervals: number): number[] {
  if (!time || !formulas.some((formula) => dependsOn(formula, "t"))) return [0];
  return Array.from({ length: intervals + 1 }, (_, i) => (time.end * i) / intervals);
}

export function requireDiffusion({ model, geometry }: Setup): void {
  const least = leastConductivity(model.equation);
  const coefficient = new Coefficient(least, geometry, model.equation.place);
  const found = violation(coefficient, sampleTimes(model, [least], 16), (value) => value > 0);
  if (found) throw refusal(model, `needs a positive conductivity, but it is ${found}`, "Use galerkin.");
}
