// A state as it is shown. The artefacts of a mesh that is not the user's are of no interest.
import { fieldOf } from "../fem/field.js";
import { type Expression, symbol } from "../formula/expression.js";
import { writtenEquations } from "../problem/model.js";
import { planOf } from "./adaptive/plan.js";
import { cellsAtJumps } from "./adaptive/singularities.js";
import { blockOf, type Setup } from "./discretisation.js";
import type { Snapshot } from "./prepare.js";
import { withInitialData } from "./reporter.js";
import type { Frame } from "./result.js";

/** The formula to show at t = 0 for an unknown or its derivative, in place of the projection, which rings at a jump. */
export function givenAtStart({ model }: Setup, name: string): Expression | undefined {
  if (!model.time || planOf(model).mesh === "fixed") return undefined;
  const given = withInitialData(model, symbol(name));
  return given.kind === "name" && given.name === name ? undefined : given;
}

/** The tiny cells in which polynomials overshoot, because boundary values jump there. */
export const overshooting = ({ model, geometry }: Setup): ReadonlySet<number> =>
  planOf(model).mesh === "fixed" ? new Set() : cellsAtJumps(model, geometry.mesh);

export function frameOf({ t, u, on: { setup, discretisation } }: Snapshot): Frame {
  const { space } = discretisation;
  const fields = writtenEquations(setup.model).map(({ unknown }, block) => [
    unknown,
    fieldOf(space, blockOf(space, u, block), {
      given: t === 0 ? givenAtStart(setup, unknown) : undefined,
      overshooting: () => overshooting(setup),
    }),
  ]);
  return { time: t, fields: Object.fromEntries(fields) };
}
