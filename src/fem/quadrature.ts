import { gauss } from "../linalg/legendre.js";

/** Points of the reference cell, [0, 1] or the triangle (0,0) (1,0) (0,1), with weights. */
export class Rule {
  /** Shape functions at these points, kept by their element. */
  readonly tables: (readonly Float64Array[] | undefined)[] = [];

  /**
   * @param points ξ, η for each point; η = 0 in one dimension.
   * @param side The side that the points lie on, for an integral over a facet; the weights then sum to 1.
   * @param lumped The points are the vertices, and each stands for the volume that is nearest to it.
   */
  constructor(
    readonly points: readonly number[],
    readonly weights: readonly number[],
    readonly side = -1,
    readonly lumped = false,
  ) {}

  get count(): number {
    return this.weights.length;
  }
}

export const pointRule = (xi: number, eta: number, side = -1): Rule => new Rule([xi, eta], [1], side);

export const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
] as const;

/** The point at fraction s of a side of the reference triangle. */
export function onSide(side: number, s: number): [number, number] {
  const [a, b] = [CORNERS[(side + 1) % 3], CORNERS[(side + 2) % 3]];
  return [a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])];
}

/** The fraction of the way along its side at which a point of a rule on a side of the triangle lies. */
export function positionOnSide({ points, side }: Rule, q: number): number {
  return side === 2 ? points[2 * q] : side === 0 ? points[2 * q + 1] : 1 - points[2 * q + 1];
}

/** Gauss points between consecutive cuts, as pairs of position and weight. */
export function piecewiseGauss(cuts: readonly number[], n: number): [number, number][] {
  const { nodes, weights } = gauss(n);
  return cuts.slice(1).flatMap((to, i) => {
    const length = to - cuts[i];
    return nodes.map((s, q): [number, number] => [cuts[i] + s * length, weights[q] * length]);
  });
}

/** A rule along an interval (side -1) or along a side of the triangle. */
export function lineRule(cuts: readonly number[], degree: number, side: number): Rule {
  const pairs = piecewiseGauss(cuts, Math.floor(degree / 2) + 1);
  const points = pairs.flatMap(([s]) => (side < 0 ? [s, 0] : onSide(side, s)));
  return new Rule(
    points,
    pairs.map(([, weight]) => weight),
    side,
  );
}

/** Gauss rules on lines of constant η (Duffy 1982); the two lowest degrees have smaller rules. */
function triangleRule(degree: number): Rule {
  if (degree <= 1) return new Rule([1 / 3, 1 / 3], [1 / 2]);
  if (degree === 2) return new Rule([1 / 6, 1 / 6, 2 / 3, 1 / 6, 1 / 6, 2 / 3], [1 / 6, 1 / 6, 1 / 6]);
  const points: number[] = [];
  const weights: number[] = [];
  for (const [eta, outer] of piecewiseGauss([0, 1], Math.floor((degree + 1) / 2) + 1)) {
    for (const [xi, inner] of piecewiseGauss([0, 1 - eta], Math.floor(degree / 2) + 1)) {
      points.push(xi, eta);
      weights.push(outer * inner);
    }
  }
  return new Rule(points, weights);
}

const standard = new Array<Rule | undefined>(512).fill(undefined);

/** A rule that is exact for polynomials of the degree, over the cell or over one side. */
export function standardRule(dimension: 1 | 2, degree: number, side = -1): Rule {
  const key = 8 * degree + 4 * (dimension - 1) + side + 1;
  let rule = standard[key];
  if (!rule) {
    if (dimension === 1 && side >= 0) rule = pointRule(1 - side, 0, side);
    else rule = dimension === 2 && side < 0 ? triangleRule(degree) : lineRule([0, 1], degree, side);
    standard[key] = rule;
  }
  return rule;
}

const LUMPED = [
  new Rule([0, 0, 1, 0], [1 / 2, 1 / 2], -1, true),
  new Rule(CORNERS.flat(), [1 / 6, 1 / 6, 1 / 6], -1, true),
  ...[0, 1, 2].map((side) => new Rule([...onSide(side, 0), ...onSide(side, 1)], [1 / 2, 1 / 2], side, true)),
];

/** The trapezoid rule, which makes the mass matrix of linear elements diagonal. */
export function lumpedRule(dimension: 1 | 2, side = -1): Rule {
  if (dimension === 2) return LUMPED[side + 2];
  return side < 0 ? LUMPED[0] : standardRule(1, 0, side);
}

/** The same points, moved towards the middle of the cell by a fraction of the way. */
export function shrunk(rule: Rule, dimension: 1 | 2, fraction: number): Rule {
  const middle = dimension === 1 ? [1 / 2, 0] : [1 / 3, 1 / 3];
  const points = rule.points.map((c, i) => c + fraction * (middle[i % 2] - c));
  return new Rule(points, rule.weights, rule.side, rule.lumped);
}
