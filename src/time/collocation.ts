import { inverse, Matrix } from "ml-matrix";
import { lagrangeSlopes, lagrangeValues } from "../linalg/lagrange.js";
import { gauss as gaussRule, radauNodes } from "../linalg/legendre.js";
import { type Sample, stageScheme } from "./stages.js";
import type { Scheme } from "./stepper.js";

/** The slope at c of the polynomial that is 0 at 0 and Z_j at the nodes, as weights of the Z_j. */
const slopeWeights = (nodes: readonly number[], c: number): number[] =>
  lagrangeSlopes([0, ...nodes], c).slice(1);

/** The equation holds at each node, with k u' = `slopes` Z there. */
function atNodes(nodes: readonly number[], slopes = nodes.map((c) => slopeWeights(nodes, c))): Sample[] {
  return nodes.map((c, i) => {
    const unit = nodes.map((_, j) => Number(i === j));
    return { c, value: unit, slope: slopes[i], test: unit };
  });
}

/** Radau IIA with s stages (Ehle 1969). */
export function radau(s: number): Scheme {
  const nodes = radauNodes(s);
  return { ...stageScheme({ nodes, samples: atNodes(nodes) }), order: 2 * s - 1 };
}

/**
 * Discontinuous Galerkin of degree q, in the Lagrange basis of the Radau points. The derivative and the jump
 * together are the derivative of the continuous polynomial of degree q + 1 through the same values
 * (Makridakis and Nochetto 2006). So it differs from Radau IIA only in integrating the data accurately.
 */
export function dg(q: number): Scheme {
  const nodes = radauNodes(q + 1);
  const rule = gaussRule(q + 3);
  const values = rule.nodes.map((c) => lagrangeValues(nodes, c));
  const norms = nodes.map((_, i) =>
    values.reduce((sum, value, p) => sum + rule.weights[p] * value[i] ** 2, 0),
  );
  const samples = rule.nodes.map((c, p) => ({
    c,
    value: values[p],
    slope: slopeWeights(nodes, c),
    test: values[p].map((value, i) => (rule.weights[p] * value) / norms[i]),
  }));
  return { ...stageScheme({ nodes, samples }), order: 2 * q + 1 };
}

/** Gauss collocation with s stages (Butcher 1964). */
export function gauss(s: number): Scheme {
  const { nodes } = gaussRule(s);
  const end = lagrangeValues([0, ...nodes], 1).slice(1);
  return { ...stageScheme({ nodes, samples: atNodes(nodes), end }), order: 2 * s, damps: false };
}

/** The A-stable singly diagonally implicit Runge-Kutta method of order s + 1, for s = 2, 3 (Crouzeix 1975). */
export function sdirk(s: number): Scheme {
  const g = 1 / 2 + (s === 2 ? Math.sqrt(3) / 6 : Math.cos(Math.PI / 18) / Math.sqrt(3));
  const outer = 1 / (6 * (2 * g - 1) ** 2);
  const [a, b] =
    s === 2
      ? [
          [
            [g, 0],
            [1 - 2 * g, g],
          ],
          [1 / 2, 1 / 2],
        ]
      : [
          [
            [g, 0, 0],
            [1 / 2 - g, g, 0],
            [2 * g, 1 - 4 * g, g],
          ],
          [outer, 1 - 2 * outer, outer],
        ];
  const slopes = inverse(new Matrix(a))
    .to2DArray()
    .map((row, i) => row.map((entry, j) => (j < i ? entry : j === i ? 1 / g : 0)));
  const nodes = a.map((row) => row.reduce((sum, entry) => sum + entry));
  const end = b.map((_, j) => b.reduce((sum, weight, i) => sum + weight * slopes[i][j], 0));
  return { ...stageScheme({ nodes, samples: atNodes(nodes, slopes), end }), order: s + 1 };
}
