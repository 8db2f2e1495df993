// What a problem leaves open, and how each run of a ladder settles it.
import type { Mesh } from "../../mesh/mesh.js";
import { givenMesh, isLinear, type Model } from "../../problem/model.js";
import { orderOf } from "../caputo.js";
import { chosenMethod, isFractional } from "../choice.js";
import { meshOf } from "../meshing.js";
import { baseMesh } from "./base.js";
import { fitData } from "./data.js";
import { Refiner } from "./refiner.js";

/** By dimension: the orders, the first threshold and grace, and the factors by which they fall from rung to rung. */
const RUNGS = {
  1: { orders: [6, 7, 8, 8, 8, 8, 8], loosest: 1e-3, tighter: 30, sooner: 10, grace: 1e-3 },
  2: { orders: [4, 5, 6, 7, 7, 7], loosest: 1e-2, tighter: 10, sooner: 1.3, grace: 0.5 },
};
const FINEST = 1e-13;
/** For a mesh from a file: the most triangles from which to adapt, and the unknowns of the first and the last rung. */
const GIVEN = { cells: 30_000, first: 10_000, last: 500_000 };

const givenCells = ({ domain }: Pick<Model, "domain">): number => givenMesh(domain)?.zones.length ?? 0;

const leavesSteps = ({ time }: Model): boolean => time?.steps === undefined && !time?.step;

function estimatesErrors(model: Model): boolean {
  const method = model.time ? chosenMethod(model, model.time) : "auto";
  return typeof method === "string"
    ? method === "auto"
    : !isFractional(method) && method.estimateOrder !== undefined;
}

const leavesMesh = ({ domain, space }: Model): boolean =>
  domain.size === undefined &&
  domain.cells === undefined &&
  givenCells({ domain }) <= GIVEN.cells &&
  space.method === "galerkin" &&
  space.mass === "consistent";

/** A memory, a power of the Laplacian and the past of a scheme cannot be carried to another mesh. */
export const followsMesh = (model: Model): boolean =>
  leavesMesh(model) &&
  leavesSteps(model) &&
  estimatesErrors(model) &&
  orderOf(model.equation) === 1 &&
  !model.equation.powers &&
  model.time?.solver !== "multigrid" &&
  model.time?.cycles === undefined;

/** Whether the problem is solved by a ladder. */
export function climbs(model: Model): boolean {
  const hard = !isLinear(model) || model.equations.length > 1 || model.equation.nonlocal !== undefined;
  return (model.until.length > 0 && leavesSteps(model)) || (hard && followsMesh(model));
}

/** The sources of error that all rungs share, so that no estimate holds them. */
export function unestimated(model: Model): ("mesh" | "steps")[] {
  const refines = climbs(model) && (followsMesh(model) || (leavesMesh(model) && model.space.orderOpen));
  return [...(refines ? [] : ["mesh" as const]), ...(leavesSteps(model) ? [] : ["steps" as const])];
}

/** How much of a singularity's time may be left when it is extrapolated. */
export const depthOf = ({ domain, tolerance, equation }: Model): number =>
  Math.max(1e-13, Math.min(tolerance / 10, domain.dimension === 1 && orderOf(equation) === 1 ? 1e-11 : 1e-5));

export interface Rung {
  /** Its tolerance is the error allowed in a step and in a cell. Results are far more accurate than that. */
  readonly model: Model;
  readonly mesh: Mesh;
  readonly refiner?: Refiner;
  readonly grace: number;
}

/** Each rung differs from the last in its mesh or its order, so that the two cannot agree by being the same. */
export function* rungsOf(model: Model): Generator<Rung> {
  const { domain, space, time } = model;
  const { orders, loosest, tighter, sooner, grace } = RUNGS[domain.dimension];
  const adapts = followsMesh(model);
  const chooses = time && orderOf(model.equation) === 1 && chosenMethod(model, time) === "auto";
  // A mesh from a file may be far finer than a base of ours, and then starts at a lower order.
  const cells = givenCells(model);
  const lower =
    cells && Math.max(0, orders[0] - Math.max(2, Math.floor(Math.sqrt((2 * GIVEN.first) / cells))));
  let [base, previous, doublings] = [adapts ? baseMesh(model) : meshOf(domain), 0, 0];
  for (const [rung, usual] of orders.entries()) {
    const tolerance = Math.min(loosest, model.tolerance ** 0.6) / tighter ** rung;
    if (tolerance < FINEST) return;
    const order =
      space.orderOpen && leavesMesh(model)
        ? adapts
          ? usual - lower
          : Math.min(10, space.order + rung)
        : space.order;
    if (order === previous && adapts) base = baseMesh(model, 1.7 ** ++doublings);
    if (cells > 0 && rung > 1 && leavesMesh(model) && (base.zones.length * order ** 2) / 2 > GIVEN.last)
      return;
    previous = order;
    const own = {
      ...model,
      tolerance,
      space: { ...space, order },
      time: chooses ? { ...time, method: `radau(${Math.min(5, 3 + rung)})` } : time,
    };
    const refiner = adapts ? new Refiner(own, base, tolerance) : undefined;
    if (refiner) fitData(refiner);
    yield { model: own, mesh: refiner?.mesh ?? base, refiner, grace: grace / sooner ** rung };
  }
}
