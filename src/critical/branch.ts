// Follows steady states to a fold. There the least eigenvalue λ passes through zero, and the parameter is a smooth
// function of it with p'(0) = 0, so p(0) is extrapolated from regular states. Neither p nor λ depends on the mesh
// beyond its error, so each state may have a mesh and a domain of its own.
import { lagrangeSlopes, lagrangeValues } from "../linalg/lagrange.js";
import { rungOf } from "../solve/adaptive/rungs.js";
import type { Snapshot } from "../solve/prepare.js";
import { type Equilibrium, equilibriumNear } from "./equilibrium.js";
import type { Family } from "./family.js";

const MAX_TRIES = 200;
/** The number of states in an extrapolation. */
const NODES = 5;
/** The part of the way to the expected fold that a step takes. */
const APPROACH = 0.9;

export interface Anchor extends Snapshot {
  readonly value: number;
}

type Node = Anchor & Equilibrium;

export interface Fold {
  readonly value: number;
  readonly error: number;
  /** The last states before it. */
  readonly nodes: readonly Node[];
}

/** What a branch comes to: a fold, or else the last value that it was followed to. */
export type Course = Fold | number;

/** The value at the fold of a function of the state. */
export function atFold({ nodes }: Fold, read: (state: Snapshot) => number): number {
  const rates = nodes.map(({ rate }) => rate);
  return lagrangeValues(rates, 0).reduce((sum, weight, i) => sum + weight * read(nodes[i]), 0);
}

/** p(0) of the polynomial through the nodes, with the condition p'(0) = 0 and without it. */
function limitsOf(nodes: readonly Node[]): [flat: number, free: number] {
  const rates = nodes.map(({ rate }) => rate);
  const last = nodes[nodes.length - 1].value;
  const [free, slope] = [lagrangeValues, lagrangeSlopes].map((basis) =>
    basis(rates, 0).reduce((sum, weight, i) => sum + weight * (nodes[i].value - last), 0),
  );
  return [last + free + slope / rates.reduce((sum, rate) => sum + 1 / rate, 0), last + free];
}

/** The error is taken from polynomials of two lower degrees, since one may agree by chance. */
function extrapolated(nodes: readonly Node[]): Fold {
  const [value, free] = limitsOf(nodes);
  const [shorter] = limitsOf(nodes.slice(2 - NODES));
  return { value, error: Math.max(Math.abs(value - free), Math.abs(value - shorter)), nodes };
}

/** Follows the branch on one rung, from a steady state towards `end`. `goal` is the relative error to aim at. */
export async function follow(
  family: Family,
  start: Anchor,
  end: number,
  { rung, goal }: { rung: number; goal: number },
): Promise<Course> {
  const nodeAt = (value: number, known: Snapshot): Promise<Node | undefined> =>
    family.at(value, (model) => {
      const own = rungOf(model, rung);
      const state = own && equilibriumNear(known, own);
      return state && { ...state, value };
    });
  let last = await nodeAt(start.value, start);
  if (!last) return start.value;
  const [direction, span] = [Math.sign(end - start.value), Math.abs(end - start.value)];
  let [nodes, stride, ahead] = [[last], span / 8, Infinity];
  let best: Fold | undefined;
  for (let tries = 0; tries < MAX_TRIES && last.value !== end; tries++) {
    const step = Math.min(stride, APPROACH * ahead);
    if (step < 1e-3 * goal * family.sizeOf(last.value)) break;
    const value: number = step < Math.abs(end - last.value) ? last.value + direction * step : end;
    const next: Node | undefined = await nodeAt(value, last);
    if (!next || !(next.rate * last.rate > 0)) {
      stride = Math.abs(value - last.value) / 3;
      continue;
    }
    const falls = Number.isFinite(last.rate) && next.rate / last.rate < 1 - 1e-6;
    nodes = falls ? [...nodes.slice(1 - NODES), next] : [next];
    [last, stride] = [next, Math.max(stride, 2 * step)];
    const fold = nodes.length > 1 ? extrapolated(nodes) : undefined;
    const distance = fold ? direction * (fold.value - value) : 0;
    ahead = distance > 0 ? distance : Infinity;
    // Where λ passes through zero and the branch goes on, p'(0) is not zero, and the error is like the distance.
    if (fold && nodes.length === NODES && fold.error < distance / 10) {
      if (fold.error <= goal * family.sizeOf(fold.value) && direction * (end - fold.value) > 0) return fold;
      best = fold;
    }
  }
  // Very near a fold, the differences between the meshes can stop the approach.
  const miss = best ? Math.abs(best.value - last.value) : Infinity;
  if (!best || last.value === end || miss > 20 * best.error) return last.value;
  return { ...best, error: best.error + miss };
}
