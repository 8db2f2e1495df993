import type { Facet } from "../mesh/mesh.js";
import type { Coefficient, Context } from "./coefficient.js";
import { Points } from "./geometry.js";
import { CORNERS, onSide, piecewiseGauss, Rule, standardRule } from "./quadrature.js";

/** The corners of a part of the reference cell, or of one of its sides. */
export type Part = readonly (readonly number[])[];

/** How far two rules may differ, relative to the coefficient's size, and how many parts that may cost. */
const EFFORT = {
  adaptive: { difference: 1e-6, parts: 20_000 },
  guarded: { difference: 1e-3, parts: 1000 },
};
const PARTS_PER_CELL = 100;
const MAX_DEPTH = 36;
const STRIPS = [0, ...Array.from({ length: 16 }, (_, i) => 4 ** (i - 15))];

export function halves([a, b, c]: Part): Part[] {
  const middle = (p: readonly number[], q: readonly number[]): number[] => p.map((x, i) => (x + q[i]) / 2);
  const ab = middle(a, b);
  if (!c) return [a, b].map((end) => [end, ab]);
  const [bc, ca] = [middle(b, c), middle(c, a)];
  return [
    [a, ab, ca],
    [b, bc, ab],
    [c, ca, bc],
    [ab, bc, ca],
  ];
}

function onParts({ points, weights }: Rule, parts: readonly Part[], side: number): Rule {
  const [mapped, scaled]: number[][] = [[], []];
  for (const [a, b, c = [a[0], 1]] of parts) {
    const size = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]));
    weights.forEach((weight, q) => {
      const [xi, eta] = [points[2 * q], points[2 * q + 1]];
      const x = a[0] + xi * (b[0] - a[0]) + eta * (c[0] - a[0]);
      if (side < 0) mapped.push(x, a[1] + xi * (b[1] - a[1]) + eta * (c[1] - a[1]));
      else mapped.push(...onSide(side, x));
      scaled.push(weight * size);
    });
  }
  return new Rule(mapped, scaled, side);
}

/** A rule on the triangle in strips that narrow geometrically towards one side. */
function towards(side: number, degree: number): Rule {
  const [points, weights]: number[][] = [[], []];
  const count = Math.floor(degree / 2) + 1;
  for (const [height, outer] of piecewiseGauss(STRIPS, count + 1))
    for (const [s, inner] of piecewiseGauss([0, 1], count)) {
      points.push(...onSide(side, s).map((foot, axis) => foot + height * (CORNERS[side][axis] - foot)));
      weights.push(outer * inner * (1 - height));
    }
  return new Rule(points, weights);
}

/**
 * Gives a composite rule for each cell or facet on which the coefficient is singular or steep: the part on
 * which the rules of two degrees disagree most is split, until they agree. It takes the values at the usual rule.
 */
export function subdivider(
  coefficient: Coefficient,
  context: Context,
  effort: keyof typeof EFFORT,
  over?: readonly Facet[],
): (usual: Points, values: Float64Array, degree: number) => Rule | undefined {
  const { geometry } = coefficient;
  const { dimension } = geometry.mesh;
  const { difference, parts: budget } = EFFORT[effort];
  const points = new Points(geometry);
  const sum = (cell: number, rule: Rule): number => {
    const needsMap = context.lookup || rule.side >= 0;
    const values = coefficient.values(needsMap ? points.move(cell, rule) : points.place(cell, rule), context);
    let total = 0;
    for (let q = 0; q < rule.count; q++) total += rule.weights[q] * values[q];
    return total;
  };
  const largestMean = (): number => {
    let largest = 0;
    for (let i = 0; i < (over?.length ?? geometry.cellCount); i++) {
      largest = Math.max(
        largest,
        Math.abs(sum(over?.[i].cell ?? i, standardRule(dimension, 2, over?.[i].side))),
      );
    }
    return largest;
  };
  let magnitude: number | undefined;
  let made = 0;

  const composite = (cell: number, side: number, degree: number, tolerance: number): Rule => {
    const own = side < 0 ? dimension : 1;
    const assess = (part: Part, depth: number): { part: Part; depth: number; error: number } => {
      const [fine, coarse] = [degree, degree - 2].map((d) =>
        sum(cell, onParts(standardRule(own, d), [part], side)),
      );
      return { part, depth, error: depth < MAX_DEPTH ? Math.abs(fine - coarse) : 0 };
    };
    const parts = [assess(CORNERS.slice(0, own + 1), 0)];
    while (parts.length < PARTS_PER_CELL && parts[0].error > tolerance) {
      const { part, depth } = parts[0];
      parts.splice(0, 1, ...halves(part).map((half) => assess(half, depth + 1)));
      parts.sort((p, q) => q.error - p.error);
    }
    made += parts.length;
    // Halving gains little on a singularity along a whole side.
    for (let edge = 0; own === 2 && effort === "adaptive" && parts[0].error > tolerance && edge < 3; edge++) {
      const rules = [degree, degree - 2].map((d) => towards(edge, d));
      const [fine, coarse] = rules.map((rule) => {
        const raw = coefficient.in(geometry.mesh.zones[cell]).raw(points.move(cell, rule), context);
        return rule.weights.reduce((total, weight, q) => total + weight * raw[q], 0);
      });
      if (Math.abs(fine - coarse) < parts[0].error) return rules[0];
    }
    return onParts(
      standardRule(own, degree),
      parts.map(({ part }) => part),
      side,
    );
  };

  return ({ cell, rule: { side, weights } }, values, degree) => {
    magnitude ??= largestMean();
    // Past the budget only gross errors are mended, and at last none: the integrand is then mere noise.
    const tolerance = (made < budget ? difference : 1e-2) * magnitude;
    if (made > 5 * budget) return undefined;
    let gap = -sum(cell, standardRule(dimension, degree - 2, side));
    for (let q = 0; q < weights.length; q++) gap += weights[q] * values[q];
    return Math.abs(gap) <= tolerance ? undefined : composite(cell, side, degree, tolerance);
  };
}
