import { gauss } from "../linalg/legendre.js";
import { partition } from "../linalg/roots.js";
import { lineRule, onSide, piecewiseGauss, Rule } from "./quadrature.js";

// Quadrature for integrands that are smooth except along the zeros of some level functions. As in
// Saye (2015), the triangle is swept by lines; each line is split at its zeros, and the sweep is split
// wherever the pattern of pieces on a line changes.

/** A function on the reference cell. */
export type Level = (xi: number, eta: number) => number;

/** Zeros this close to the outline of the cell lie on it. */
const MARGIN = 1e-11;
const SAMPLES = 6;

/** A rule along an interval (side -1) or a side of the triangle; undefined if no level cuts it. */
export function cutLineRule(levels: readonly Level[], degree: number, side: number): Rule | undefined {
  const zeros = zerosAlong(levels, side, 4 * SAMPLES);
  return zeros.length > 0 ? lineRule([0, ...zeros, 1], degree, side) : undefined;
}

function zerosAlong(levels: readonly Level[], side: number, samples: number): number[] {
  const along = levels.map((level) => (s: number) => {
    if (side < 0) return level(s, 0);
    const [xi, eta] = onSide(side, s);
    return level(xi + MARGIN * (1 - 3 * xi), eta + MARGIN * (1 - 3 * eta));
  });
  return partition(along, MARGIN, 1 - MARGIN, samples);
}

interface Line {
  /** The ends of the pieces, from 0 to 1 - η. */
  readonly cuts: readonly number[];
  /** The signs of all levels on each piece. */
  readonly pattern: string;
}

function lineAt(levels: readonly Level[], eta: number): Line {
  const length = 1 - eta;
  const along = levels.map((level) => (xi: number) => level(xi, eta));
  const zeros = partition(along, MARGIN * length, (1 - MARGIN) * length, SAMPLES);
  // Two levels may have the same zeros, but for rounding.
  const cuts = [0, ...zeros.filter((xi, i) => i === 0 || xi - zeros[i - 1] > 1e-10), length];
  const signs = cuts.slice(1).map((to, i) => along.map((f) => +(f((cuts[i] + to) / 2) > 0)).join(""));
  return { cuts, pattern: signs.join() };
}

/** The η of a point where the level has the other sign than in the middle: a compass search finds islands. */
function islandOf(level: Level): number[] {
  let [xi, eta] = [1 / 3, 1 / 3];
  const sign = level(xi, eta) > 0 ? 1 : -1;
  let least = sign * level(xi, eta);
  for (let step = 1 / 4, tries = 0; step > 1e-6 && tries < 80 && least >= 0; tries++) {
    const before = least;
    for (const [dXi, dEta] of COMPASS) {
      const [a, b] = [xi + step * dXi, eta + step * dEta];
      const value = a > MARGIN && b > MARGIN && a + b < 1 - MARGIN ? sign * level(a, b) : least;
      if (value < least) [xi, eta, least] = [a, b, value];
    }
    if (least === before) step /= 3;
  }
  return least < 0 ? [eta] : [];
}

/** The directions of the sides of the reference triangle. */
export const COMPASS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
  [1, -1],
  [-1, 1],
] as const;

/** A rule on the triangle; undefined if no level cuts it. */
export function cutTriangleRule(levels: readonly Level[], degree: number): Rule | undefined {
  const crossings = [0, 1, 2].map((side) => zerosAlong(levels, side, SAMPLES));
  const islands = levels.flatMap(islandOf);
  if (islands.length + crossings.flat().length === 0) return undefined;

  const lines = new Map<number, Line>();
  const line = (eta: number): Line => {
    const found = lines.get(eta) ?? lineAt(levels, eta);
    lines.set(eta, found);
    return found;
  };
  const n = Math.max(4, Math.floor(degree / 2) + 2);
  const { nodes, weights: gaussWeights } = gauss(n);
  const points: number[] = [];
  const weights: number[] = [];
  let budget = 400;

  const emit = (a: number, b: number): void => {
    nodes.forEach((s, q) => {
      const eta = a + s * (b - a);
      for (const [xi, inner] of piecewiseGauss(line(eta).cuts, Math.floor(degree / 2) + 1)) {
        points.push(xi, eta);
        weights.push(inner * gaussWeights[q] * (b - a));
      }
    });
  };
  /** A smooth function of the cuts, whose integral shows whether the sweep follows them. */
  const moment = (a: number, b: number): number =>
    nodes.reduce((sum, s, q) => {
      const squares = line(a + s * (b - a)).cuts.reduce((total, xi, i) => total + i * xi * (1 + xi), 0);
      return sum + squares * gaussWeights[q] * (b - a);
    }, 0);
  const changeIn = (a: number, b: number): number | undefined => {
    const inside = islands.filter((eta) => a < eta && eta < b);
    const probes = [a + 1e-8, ...nodes.map((s) => a + s * (b - a)), ...inside, b - 1e-8].sort(
      (p, q) => p - q,
    );
    const i = probes.findIndex((eta) => line(eta).pattern !== line(probes[0]).pattern);
    if (i < 0) return undefined;
    let [low, high] = [probes[i - 1], probes[i]];
    while (high - low > 1e-10) {
      const middle = (low + high) / 2;
      if (lineAt(levels, middle).pattern === line(probes[0]).pattern) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  };
  const sweep = (a: number, b: number): void => {
    if (b - a > 1e-6 && budget-- > 0) {
      const middle = (a + b) / 2;
      const change = changeIn(a, b);
      if (change !== undefined || Math.abs(moment(a, b) - moment(a, middle) - moment(middle, b)) > 1e-10) {
        sweep(a, change ?? middle);
        sweep(change ?? middle, b);
        return;
      }
    }
    if (b > a) emit(a, b);
  };
  const ends = [0, ...crossings[0], ...crossings[1].map((s) => 1 - s), 1].sort((p, q) => p - q);
  for (let i = 1; i < ends.length; i++) sweep(ends[i - 1], ends[i]);
  return new Rule(points, weights);
}
