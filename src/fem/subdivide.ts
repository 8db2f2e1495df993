import type { Coefficient, Context } from "./coefficient.js";
import { Points } from "./geometry.js";
import { CORNERS, Rule, standardRule } from "./quadrature.js";

/** The corners of a part of the reference cell. */
type Part = readonly (readonly number[])[];

const PARTS_PER_CELL = 100;
/** Once this many parts are made, only cells with gross errors are subdivided. */
const PARTS_PER_MESH = 20_000;
const MAX_DEPTH = 36;

function halves([a, b, c]: Part): Part[] {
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

function onParts({ points, weights }: Rule, parts: readonly Part[]): Rule {
  const [mapped, scaled]: number[][] = [[], []];
  for (const [a, b, c = [a[0], 1]] of parts) {
    const size = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]));
    weights.forEach((weight, q) => {
      const [xi, eta] = [points[2 * q], points[2 * q + 1]];
      for (const i of [0, 1]) mapped.push(a[i] + xi * (b[i] - a[i]) + eta * (c[i] - a[i]));
      scaled.push(weight * size);
    });
  }
  return new Rule(mapped, scaled);
}

/**
 * Gives a composite rule for each cell in which the coefficient is singular or steep: the part on which the
 * rules of two degrees disagree most is split, until they agree.
 */
export function subdivider(
  coefficient: Coefficient,
  context: Context,
): (cell: number, degree: number) => Rule | undefined {
  const { geometry } = coefficient;
  const { dimension } = geometry.mesh;
  const points = new Points(geometry);
  const sum = (cell: number, rule: Rule): number => {
    const values = coefficient.values(points.move(cell, rule), context);
    let total = 0;
    for (let q = 0; q < rule.count; q++) total += rule.weights[q] * values[q];
    return total;
  };
  let magnitude: number | undefined;
  const largestMean = (): number => {
    const rule = standardRule(dimension, 2);
    let largest = 0;
    for (let cell = 0; cell < geometry.cellCount; cell++)
      largest = Math.max(largest, Math.abs(sum(cell, rule)));
    return largest;
  };
  let made = 0;

  return (cell, degree) => {
    const [fine, coarse] = [standardRule(dimension, degree), standardRule(dimension, degree - 2)];
    magnitude ??= largestMean();
    const tolerance = (made < PARTS_PER_MESH ? 1e-6 : 1e-2) * magnitude;
    if (made > 10 * PARTS_PER_MESH || Math.abs(sum(cell, fine) - sum(cell, coarse)) <= tolerance)
      return undefined;
    const assess = (part: Part, depth: number): { part: Part; depth: number; error: number } => {
      const error = Math.abs(sum(cell, onParts(fine, [part])) - sum(cell, onParts(coarse, [part])));
      return { part, depth, error: depth < MAX_DEPTH ? error : 0 };
    };
    const parts = [assess(CORNERS.slice(0, dimension + 1), 0)];
    while (parts.length < PARTS_PER_CELL && parts[0].error > tolerance) {
      const { part, depth } = parts[0];
      parts.splice(0, 1, ...halves(part).map((half) => assess(half, depth + 1)));
      parts.sort((p, q) => q.error - p.error);
    }
    made += parts.length;
    return onParts(
      fine,
      parts.map(({ part }) => part),
    );
  };
}
