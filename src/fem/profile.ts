// Looks for what the quadrature points of a cell miss, by branch and bound with interval arithmetic.
import { compileUnchecked, type Evaluator } from "../formula/compile.js";
import { dependsOn, type Expression, isCall, print } from "../formula/expression.js";
import { Enclosure, type Interval } from "../formula/interval.js";
import { levelsOf } from "../formula/structure.js";
import type { Points } from "./geometry.js";
import { CORNERS, Rule, standardRule } from "./quadrature.js";
import { halves, type Part } from "./subdivide.js";

const NAMES = ["x", "y", "t"];
/** The most boxes that one search opens, and the smallest of them beside the cell. */
const BOXES = 400;
const SMALLEST = 1e-12;
/** An exponent that may be so large is overestimated, as that of a tilted ellipse is, and gives false leads. */
const LOOSE = 30;
/** A search ends when no box can beat its best value by this part of the known variation. */
const SLACK = 0.5;

/** A cell (side -1), or one of its sides. */
export interface Site {
  readonly cell: number;
  readonly side: number;
}

/** Bounds of x and y on a part of a site, and a point of it. */
export interface Patch {
  readonly part: Part;
  readonly x: Interval;
  readonly y: Interval;
  readonly middle: readonly [x: number, y: number];
}

export const touch = (a: Pick<Patch, "x" | "y">, b: Pick<Patch, "x" | "y">): boolean =>
  a.x[0] <= b.x[1] && b.x[0] <= a.x[1] && a.y[0] <= b.y[1] && b.y[0] <= a.y[1];

export function patchOf(points: Points, { cell, side }: Site, piece?: Part): Patch {
  const { mesh, curved } = points.geometry;
  const part =
    piece ?? (side < 0 ? CORNERS.slice(0, mesh.dimension + 1) : [1, 2].map((i) => CORNERS[(side + i) % 3]));
  const n = part.length;
  const reference: number[] = [];
  const centre = [0, 0];
  for (const [xi, eta] of part) {
    reference.push(xi, eta);
    centre[0] += xi / n;
    centre[1] += eta / n;
  }
  reference.push(centre[0], centre[1]);
  for (let i = 0; curved[cell] && i < n; i++)
    reference.push(...[0, 1].map((axis) => (part[i][axis] + part[(i + 1) % n][axis]) / 2));
  points.move(cell, new Rule(reference, new Array(reference.length / 2).fill(1)));
  const span = (v: Float64Array): Interval => {
    let [low, high] = [v[0], v[0]];
    for (let i = 0; i < n; i++) {
      // A curved side stays near the control points of its parabola.
      const bulge = curved[cell] ? 2 * v[n + 1 + i] - (v[i] + v[(i + 1) % n]) / 2 : v[i];
      low = Math.min(low, v[i], bulge);
      high = Math.max(high, v[i], bulge);
    }
    return [low, high];
  };
  return { part, x: span(points.x), y: span(points.y), middle: [points.x[n], points.y[n]] };
}

/** What the points of two rules both see, so that a lucky hit does not count. */
export interface View {
  readonly low: number;
  readonly high: number;
  /** How far their means differ. */
  readonly gap: number;
  /** The side of each jump or kink on which all the points lie, or undefined if one runs between them. */
  readonly branch?: string;
}

/** About the highest or lowest value on a site. */
export interface Extreme {
  readonly value: number;
  readonly t: number;
  readonly at: Patch["middle"];
  /** The size of the patch on which it was found, over that of the site. */
  readonly size: number;
}

interface Box {
  readonly patch: Patch;
  readonly window: Interval;
  readonly size: number;
  readonly top: number;
  /** The bound of the exponents, which still tells boxes apart when `top` overflows. */
  readonly exponent: number;
}

const middleOf = ([a, b]: Interval): number => (a + b) / 2;
const point = (v: number): Interval => [v, v];

/** A formula of x, y and t that may have narrow peaks. */
export class Profile {
  readonly moves: boolean;
  private readonly enclosure: Enclosure;
  private readonly evaluate: Evaluator;
  private readonly levels: readonly Evaluator[];
  /** The parts of the formula in which space and time meet. */
  private readonly mixed: readonly number[];
  /** Those that are arguments of exp. */
  private readonly exponents: readonly number[];
  private readonly slots = new Float64Array(3);

  constructor(readonly formula: Expression) {
    this.moves = dependsOn(formula, "t");
    this.enclosure = new Enclosure(formula, NAMES);
    this.evaluate = compileUnchecked(formula, NAMES);
    this.levels = levelsOf(formula)
      .filter((level) => dependsOn(level, "x", "y"))
      .map((level) => compileUnchecked(level, NAMES));
    const { parts } = this.enclosure;
    const powers = parts.flatMap((e) => (e.kind === "call" && e.name === "exp" ? [print(e.args[0])] : []));
    this.exponents = parts.flatMap((e, i) => (powers.includes(print(e)) ? [i] : []));
    this.mixed = parts.flatMap((e, i) => (dependsOn(e, "t") && dependsOn(e, "x", "y") ? [i] : []));
  }

  bounds({ x, y }: Pick<Patch, "x" | "y">, window: Interval): Interval {
    return this.enclosure.over([x, y, window]);
  }

  /** The width of the bounds, which is infinite only at a pole, and not where an overestimated exponent overflows. */
  width(patch: Patch, window: Interval): number {
    const [low, high] = this.bounds(patch, window);
    if (Number.isFinite(high - low)) return high - low;
    const { parts, bounds } = this.enclosure;
    const first = parts[bounds.findIndex(([a, b]) => !Number.isFinite(b - a))];
    return first && isCall(first, "exp") ? Number.MAX_VALUE : Infinity;
  }

  at(x: number, y: number, t: number): number {
    const { slots } = this;
    slots[0] = x;
    slots[1] = y;
    slots[2] = t;
    return this.evaluate(slots);
  }

  branchAt(x: number, y: number, t: number): string {
    if (this.levels.length === 0) return "";
    this.slots.set([x, y, t]);
    return this.levels.map((level) => Number(level(this.slots) > 0)).join("");
  }

  view(points: Points, site: Site, degree: number, t: number): View {
    const [a, b] = [degree, degree - 2].map((d) => this.sample(points, site, d, t));
    const [low, high] = [Math.max(a.low, b.low), Math.min(a.high, b.high)];
    return {
      low: Math.min(low, high),
      high: Math.max(low, high),
      gap: Math.abs(a.mean - b.mean),
      branch: a.branch === b.branch ? a.branch : undefined,
    };
  }

  private sample(
    points: Points,
    { cell, side }: Site,
    degree: number,
    t: number,
  ): Omit<View, "gap"> & { mean: number } {
    const { count, x, y, rule } = points.move(
      cell,
      standardRule(points.geometry.mesh.dimension, degree, side),
    );
    let [low, high, sum, total] = [Infinity, -Infinity, 0, 0];
    let branch: string | undefined = this.branchAt(x[0], y[0], t);
    for (let q = 0; q < count; q++) {
      const value = this.at(x[q], y[q], t);
      if (value < low) low = value;
      if (value > high) high = value;
      sum += rule.weights[q] * value;
      total += rule.weights[q];
      if (branch && branch !== this.branchAt(x[q], y[q], t)) branch = undefined;
    }
    return { low, high, mean: sum / total, branch };
  }

  /** The largest value of sign · formula on a site within a window, if it beats those `seen` by more than `floor`. */
  extreme(
    points: Points,
    site: Site & Patch,
    during: Interval,
    sign: number,
    seen: View,
    floor: number,
  ): Extreme | undefined {
    const [start, bottom] = sign > 0 ? [seen.high, seen.low] : [-seen.low, -seen.high];
    let [best, found]: [number, Extreme?] = [start];
    const boxOf = (patch: Patch, window: Interval, size: number): Box => {
      const bounds = this.bounds(patch, window);
      return { patch, window, size, exponent: this.exponent(), top: sign > 0 ? bounds[1] : -bounds[0] };
    };
    const open = [boxOf(site, during, 1)];
    const loose = open[0].exponent > LOOSE;
    for (let left = BOXES, box = open.pop(); box && left > 0; box = open.pop()) {
      const { patch, window, size, top } = box;
      if (!(top > best + SLACK * (best - bottom) + floor)) continue;
      left--;
      const t = middleOf(window);
      const value = this.at(patch.middle[0], patch.middle[1], t);
      if (sign * value > best && Number.isFinite(value))
        [best, found] = [sign * value, { value, t, at: patch.middle, size }];
      if (size < SMALLEST) continue;
      const children = this.changesInTime(box)
        ? [boxOf(patch, [window[0], t], size), boxOf(patch, [t, window[1]], size)]
        : halves(patch.part).map((half) => boxOf(patchOf(points, site, half), window, size / 2));
      const summit = loose ? this.summit(patch, t) : undefined;
      for (const child of children.sort((p, q) => p.top - q.top || p.exponent - q.exponent)) {
        if (summit && !touch(child.patch, summit)) open.unshift(child);
        else open.push(child);
      }
    }
    return found;
  }

  /** The upper bound of the sum of the exponents over the last box. */
  private exponent(): number {
    return this.exponents.reduce((sum, i) => sum + this.enclosure.bounds[i][1], 0);
  }

  /** Where the exponents peak, by a step of Newton's method, if they are concave around a patch. */
  private summit({ x, y, middle }: Patch, t: number): Pick<Patch, "x" | "y"> | undefined {
    const h = (x[1] - x[0] + y[1] - y[0]) / 4;
    const f = (i: number, j: number): number => {
      this.bounds({ x: point(middle[0] + i * h), y: point(middle[1] + j * h) }, point(t));
      return this.exponent();
    };
    const [here, east, west, north, south] = [f(0, 0), f(1, 0), f(-1, 0), f(0, 1), f(0, -1)];
    const [fx, fy] = [(east - west) / 2, (north - south) / 2];
    const [fxx, fyy, fxy] = [east - 2 * here + west, north - 2 * here + south, f(1, 1) - east - north + here];
    const determinant = fxx * fyy - fxy ** 2;
    if (!(fxx < 0 && determinant > 1e-9 * fxx * fyy)) return undefined;
    return {
      x: point(middle[0] - (h * (fyy * fx - fxy * fy)) / determinant),
      y: point(middle[1] - (h * (fxx * fy - fxy * fx)) / determinant),
    };
  }

  /** Whether the bounds on a box owe more to its length in time than to its size. */
  private changesInTime({ patch, window }: Box): boolean {
    if (!this.moves || window[1] - window[0] <= 1e-14 * window[1]) return false;
    const widths = (): number[] =>
      this.mixed.map((i) => this.enclosure.bounds[i][1] - this.enclosure.bounds[i][0]);
    this.bounds(patch, point(middleOf(window)));
    const inSpace = widths();
    this.bounds({ x: point(patch.middle[0]), y: point(patch.middle[1]) }, window);
    return widths().reduce((sum, w, i) => sum + ((w - inSpace[i]) / (w + inSpace[i]) || 0), 0) > 0;
  }
}
