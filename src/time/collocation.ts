import { lagrangeSlopes, lagrangeValues } from "../linalg/lagrange.js";
import { legendre } from "../linalg/legendre.js";
import { zerosOf } from "../linalg/roots.js";
import { type Sample, stageScheme } from "./stages.js";
import type { Scheme } from "./stepper.js";

/** The right Radau points of (0, 1]: the zeros of P_s - P_(s-1). */
function radauNodes(s: number): number[] {
  const difference = (c: number): number => {
    const [p, previous] = legendre(s, 2 * c - 1);
    return p - previous;
  };
  return [...zerosOf(difference, 0, 1 - 1e-3, 40 * s), 1];
}

/** The slope at c of the polynomial that is 0 at 0 and Z_j at the nodes, as weights of the Z_j. */
const slopeWeights = (nodes: readonly number[], c: number): number[] =>
  lagrangeSlopes([0, ...nodes], c).slice(1);

/** The equation holds at each node. */
function collocated(nodes: readonly number[]): Sample[] {
  return nodes.map((c) => {
    const unit = lagrangeValues(nodes, c);
    return { c, value: unit, slope: slopeWeights(nodes, c), test: unit };
  });
}

/** Radau IIA with s stages (Ehle 1969). */
export function radau(s: number): Scheme {
  const nodes = radauNodes(s);
  return { ...stageScheme({ nodes, samples: collocated(nodes) }), order: 2 * s - 1 };
}
