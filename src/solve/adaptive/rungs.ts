// How each run of a ladder settles what the problem leaves open.

import { adaptiveMesh } from "../../mesh/adaptive.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Model } from "../../problem/model.js";
import { orderOf } from "../caputo.js";
import { chosenMethod } from "../choice.js";
import { meshOf } from "../meshing.js";
import { checkUnknowns } from "../size.js";
import { baseMesh } from "./base.js";
import { fitData } from "./data.js";
import { Influence } from "./influence.js";
import { givenCells, mostUnknowns, planOf, unknownsOn } from "./plan.js";
import { Refiner } from "./refiner.js";
import { Survey } from "./survey.js";

/** By dimension: the orders, the first threshold and grace, and the factors by which they fall from rung to rung. */
const FOLLOWING = {
  1: { orders: [6, 7, 8, 8, 8, 8, 8], loosest: 1e-3, tighter: 30, sooner: 10, grace: 1e-3 },
  2: { orders: [4, 5, 6, 7, 7, 7], loosest: 1e-2, tighter: 10, sooner: 1.3, grace: 0.5 },
};
const FINEST = 1e-13;
const HIGHEST = 9;
const MAX_RUNGS = 10;
/** The unknowns of the first rung on a mesh from a file, which may be far finer than a base of ours. */
const FIRST = 10_000;

/** How much of a singularity's time may be left when it is extrapolated. */
export const depthOf = ({ domain, tolerance, equation }: Model): number =>
  Math.max(1e-13, Math.min(tolerance / 10, domain.dimension === 1 && orderOf(equation) === 1 ? 1e-11 : 1e-5));

export interface Rung {
  /** Its tolerance is the error allowed in a step. */
  readonly model: Model;
  readonly mesh: Mesh;
  /** Changes the mesh during the run. */
  readonly refiner?: Refiner;
  readonly grace?: number;
  /** Why its mesh cannot see the data. */
  readonly blind?: string;
  /** Changes it between runs. */
  readonly survey?: Survey;
}

const withOrder = (model: Model, order: number): Model => ({ ...model, space: { ...model.space, order } });

const affordable = (order: number, cells: number): number =>
  Math.min(order, Math.max(2, Math.floor(Math.sqrt((2 * FIRST) / cells))));

function isTooLarge(model: Model, mesh: Mesh): boolean {
  const { space, equations } = model;
  // The mixed method has a discontinuous field and a flux, and its indefinite matrices cost twice as much.
  const mixed = 4 * mesh.zones.length * (space.order + 1) ** mesh.dimension * equations.length;
  return (space.method === "mixed" ? mixed : unknownsOn(model, mesh)) > 2 * mostUnknowns(model);
}

/** Errors in steps hardly show at their ends, so results are far more accurate than this threshold. */
function steppedModel(model: Model, rung: number): Model {
  const { domain, time, equation } = model;
  const { loosest, tighter } = FOLLOWING[domain.dimension];
  const chooses = time && orderOf(equation) === 1 && chosenMethod(model, time) === "auto";
  return {
    ...model,
    tolerance: Math.min(loosest, model.tolerance ** 0.6) / tighter ** rung,
    time: chooses ? { ...time, method: `radau(${Math.min(5, 3 + rung)})` } : time,
  };
}

function* onFixedMesh(model: Model): Generator<Rung> {
  const mesh = meshOf(model.domain, 0, (cells) => checkUnknowns(model, cells));
  for (const rung of FOLLOWING[mesh.dimension].orders.keys())
    yield { model: steppedModel(model, rung), mesh };
}

function* following(model: Model): Generator<Rung> {
  const { space, domain } = model;
  const { orders, sooner, grace } = FOLLOWING[domain.dimension];
  const lower = orders[0] - affordable(orders[0], givenCells(model));
  let [base, previous, doublings] = [baseMesh(model), 0, 0];
  for (const [rung, usual] of orders.entries()) {
    const order = space.orderOpen ? usual - lower : space.order;
    if (order === previous) base = baseMesh(model, 1.7 ** ++doublings);
    previous = order;
    const own = withOrder(steppedModel(model, rung), order);
    if (rung > 1 && isTooLarge(own, base)) return;
    const threshold = own.tolerance;
    const thresholds = { threshold, direct: Math.min(threshold, (3 * model.tolerance) / 10 ** rung) };
    const refiner = new Refiner(own, adaptiveMesh(base), new Influence(model, base, false), thresholds);
    const blind = fitData(refiner, false);
    yield { model: own, mesh: refiner.mesh, refiner, blind, grace: grace / sooner ** rung };
  }
}

/** For a run on one mesh. Steps that are counted keep the tolerance, since their order may be low. */
function settledModel(model: Model, rung: number, threshold: number): Model {
  const { steps } = planOf(model);
  if (steps !== "controlled" && steps !== "paced") return model;
  return model.until.length > 0
    ? steppedModel(model, rung)
    : { ...model, tolerance: Math.max(FINEST, threshold) };
}

function* refined(model: Model): Generator<Rung> {
  const { space, domain, tolerance } = model;
  const base = baseMesh(model);
  const digits = -Math.log10(tolerance);
  const wanted = Math.min(
    HIGHEST - 2,
    Math.max(3, Math.round(domain.dimension === 1 ? 2 + digits / 2 : 1.6 + digits / 2)),
  );
  let order = space.orderOpen ? affordable(wanted, base.zones.length) : space.order;
  let [threshold, survey]: [number, Survey?] = [Math.min(tolerance, 1e-2)];
  for (let rung = 0; rung < MAX_RUNGS; rung++) {
    const own = withOrder(settledModel(model, rung, threshold), order);
    const thresholds = { threshold, direct: threshold };
    const refiner: Refiner = survey
      ? survey.refiner.successor(own, thresholds, survey.excess)
      : new Refiner(own, adaptiveMesh(base), new Influence(model, base, true), thresholds);
    if (rung > 1 && isTooLarge(own, refiner.mesh)) return;
    const blind = fitData(refiner, true);
    survey = new Survey(refiner);
    yield { model: own, mesh: refiner.mesh, survey, blind };
    const rises = space.orderOpen && order < HIGHEST;
    [order, threshold] = rises ? [order + 1, threshold / 8] : [order, threshold / 4];
    if (rung > 0 && threshold < FINEST / 10) return;
  }
}

/** Without grading, a reentrant corner would hold every order down to that of its singularity. */
function* halved(model: Model): Generator<Rung> {
  const { domain, space } = model;
  const graded = givenCells(model) > 0 ? domain : { ...domain, gradedFor: space.order };
  for (let rung = 0; rung < MAX_RUNGS; rung++) {
    const mesh = meshOf(graded, rung);
    if (rung > 1 && isTooLarge(model, mesh)) return;
    yield { model: settledModel(model, rung, model.tolerance / 4 ** (rung + 1)), mesh };
  }
}

/** Each rung differs from the last in its mesh or its order, so that the two cannot agree by being the same. */
export function* rungsOf(model: Model): Generator<Rung> {
  const ladder = { fixed: onFixedMesh, follows: following, refined, halved }[planOf(model).mesh];
  for (const rung of ladder(model)) {
    if (rung.model.tolerance < FINEST) return;
    yield rung;
  }
}

/** The rung of that number in the ladder of a model, if there is one. Each is built on those before it. */
export function rungOf(model: Model, index: number): Rung | undefined {
  let count = 0;
  for (const rung of rungsOf(model)) if (count++ === index) return rung;
  return undefined;
}
