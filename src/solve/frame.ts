// A state as it is shown. The artefacts of a mesh that is not the user's are of no interest.

import { fieldOf } from "../fem/field.js";
import type { Space } from "../fem/space.js";
import { type Expression, symbol } from "../formula/expression.js";
import type { Mesh } from "../mesh/mesh.js";
import { type Model, writtenEquations } from "../problem/model.js";
import type { State } from "../time/system.js";
import { planOf } from "./adaptive/plan.js";
import { cellsAtJumps } from "./adaptive/singularities.js";
import { blockOf, type Setup } from "./discretisation.js";
import type { Snapshot } from "./prepare.js";
import { withInitialData } from "./reporter.js";
import type { Frame, Result } from "./result.js";

/** The formula to show at t = 0 for an unknown or its derivative, in place of the projection, which rings at a jump. */
export function givenAtStart({ model }: Pick<Setup, "model">, name: string): Expression | undefined {
  if (!model.time || planOf(model).mesh === "fixed") return undefined;
  const given = withInitialData(model, symbol(name));
  return given.kind === "name" && given.name === name ? undefined : given;
}

/** The tiny cells in which polynomials overshoot, because boundary values jump there. */
export const overshooting = ({ model, geometry }: Pick<Setup, "model" | "geometry">): ReadonlySet<number> =>
  planOf(model).mesh === "fixed" ? new Set() : cellsAtJumps(model, geometry.mesh);

/** What the fields of a frame were made from, and the reports of that state if they were taken. */
interface Origin extends State {
  readonly mesh: Mesh;
  readonly order: number;
  readonly report?: Result["report"];
}

const origins = new WeakMap<Frame["fields"], Origin>();

export const originOf = (fields: Frame["fields"]): Origin | undefined => origins.get(fields);

export function frameOn(model: Model, space: Space, { t, u }: State, report?: Result["report"]): Frame {
  const { geometry } = space;
  const fields = Object.fromEntries(
    writtenEquations(model).map(({ unknown }, block) => [
      unknown,
      fieldOf(space, blockOf(space, u, block), {
        given: t === 0 ? givenAtStart({ model }, unknown) : undefined,
        overshooting: () => overshooting({ model, geometry }),
      }),
    ]),
  );
  origins.set(fields, { t, u, mesh: geometry.mesh, order: model.space.order, report });
  return { time: t, fields };
}

export const frameOf = (snapshot: Snapshot, report?: Result["report"]): Frame =>
  frameOn(snapshot.on.setup.model, snapshot.on.discretisation.space, snapshot, report);
