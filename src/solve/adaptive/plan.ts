// What a problem leaves open, and by what means the tolerance steers it.
import { dependsOn } from "../../formula/expression.js";
import { separate } from "../../formula/structure.js";
import type { Mesh } from "../../mesh/mesh.js";
import { wholeFormula } from "../../problem/boundary.js";
import { givenMesh, isLinear, type Model } from "../../problem/model.js";
import { orderOf } from "../caputo.js";
import { type Choice, chosenMethod, isFractional } from "../choice.js";
import type { Result } from "../result.js";

/** The most triangles of a mesh from a file that is changed during a run, and between runs. */
const GIVEN = { follows: 30_000, refined: 100_000 };

export interface Plan {
  /** Changed during each run, refined where the last run was rough, halved everywhere, or left as it is. */
  readonly mesh: "follows" | "refined" | "halved" | "fixed";
  /**
   * Steered by an estimate of the method's own, paced by the approach to a level, counted by comparing with another
   * method, or the user's.
   */
  readonly steps?: "controlled" | "paced" | "counted" | "fixed";
}

export const givenCells = ({ domain }: Model): number => givenMesh(domain)?.zones.length ?? 0;

/** Whether a source or a boundary value changes its shape in time. */
export const dataMove = ({ equations, conditions }: Model): boolean =>
  [...equations.map(({ source }) => source), ...conditions.map(wholeFormula)]
    .flatMap(separate)
    .some(({ rest }) => dependsOn(rest, "t"));

function stepsOf({ time, until }: Model, method: Choice): Plan["steps"] {
  if (!time) return undefined;
  if (time.steps !== undefined || time.step) return "fixed";
  if (typeof method === "string" || (!isFractional(method) && method.estimateOrder)) return "controlled";
  return until.length > 0 ? "paced" : "counted";
}

/** Steps that are unstable on small cells, or that are a formula of the mesh and the state, tie the mesh down. */
function tiesMesh({ time, until }: Model, method: Choice): boolean {
  if (!time) return false;
  if (time.cycles !== undefined || (time.step && time.step.formula.kind !== "number")) return true;
  if (until.length > 0 && (time.step || time.steps !== undefined)) return true;
  if (typeof method === "string" || isFractional(method)) return false;
  return (
    /explicit|pade\(1, 0\)/.test(method.name) ||
    method.needs === "directions" ||
    method.needs === "linear diffusion"
  );
}

function meshPlanOf(model: Model, method: Choice, steps: Plan["steps"]): Plan["mesh"] {
  const { domain, space, time, equation, equations, until } = model;
  // A mesh from a file and an order together name a space.
  const given =
    domain.size !== undefined || domain.cells !== undefined || (givenCells(model) > 0 && !space.orderOpen);
  if (given || givenCells(model) > GIVEN.refined || tiesMesh(model, method)) return "fixed";
  if (space.method !== "galerkin") return "halved";
  // A memory, a power of the Laplacian and the past of a scheme cannot be carried to another mesh.
  const carries =
    (!steps || (steps === "controlled" && (typeof method !== "string" || method === "auto"))) &&
    orderOf(equation) === 1 &&
    !equation.powers &&
    time?.solver !== "multigrid" &&
    space.mass === "consistent" &&
    givenCells(model) <= GIVEN.follows;
  const lively =
    until.length > 0 || !isLinear(model) || equations.length > 1 || equation.nonlocal || dataMove(model);
  return carries && lively ? "follows" : "refined";
}

export function planOf(model: Model): Plan {
  const method = model.time ? chosenMethod(model, model.time) : "auto";
  const steps = stepsOf(model, method);
  return { mesh: meshPlanOf(model, method, steps), steps };
}

/** Whether the problem is solved by a ladder of runs. On a fixed mesh only the time of an event needs one. */
export function climbs(model: Model): boolean {
  const { mesh, steps } = planOf(model);
  return mesh !== "fixed" || (model.until.length > 0 && steps !== "fixed");
}

/** The errors that the estimates hold. */
export function coverageOf(model: Model): NonNullable<Result["covers"]> {
  const { mesh, steps } = planOf(model);
  return [
    ...(mesh === "fixed" ? [] : ["space" as const]),
    ...(steps && steps !== "fixed" ? ["time" as const] : []),
  ];
}

/** The most unknowns to which a mesh is refined. A memory in controlled steps holds some forty vectors for each. */
export function mostUnknowns(model: Model): number {
  if (model.domain.dimension === 1) return 40_000;
  if (!isLinear(model) || dataMove(model)) return orderOf(model.equation) < 1 ? 50_000 : 250_000;
  return model.equation.powers ? 150_000 : 500_000;
}

/** About how many unknowns Lagrange elements have on a mesh. */
export const unknownsOn = ({ space, equations }: Model, { zones, dimension }: Mesh): number =>
  (zones.length * space.order ** dimension * equations.length) / dimension;
