// Where the data of a problem jump or bend, as far as that depends neither on t nor on the unknowns.
import { partial } from "../../formula/algebra.js";
import { branchAt } from "../../formula/branch.js";
import { compileUnchecked } from "../../formula/compile.js";
import { type Expression, isZero, namesIn, print, ZERO } from "../../formula/expression.js";
import { levelsOf } from "../../formula/structure.js";
import { inZone } from "../../formula/symbols.js";
import { type Arc, pointOn, tangent } from "../../geometry/arc.js";
import { type Box, extent } from "../../geometry/box.js";
import { type Contour, contoursOf, flanks, type Jet, type Piecewise } from "../../geometry/contours.js";
import type { Point } from "../../geometry/curve.js";
import type { Edge, InnerLines, PlanarGraph } from "../../geometry/graph.js";
import { partition } from "../../linalg/roots.js";
import { wholeFormula } from "../../problem/boundary.js";
import { wholeFlux } from "../../problem/equation.js";
import type { Model } from "../../problem/model.js";

/** More contours than this are not followed. */
const MAX_LINES = 100;
/** By dimension: the samples along an interval or an edge. Breaks on more than a quarter of them are not followed. */
const SAMPLES = { 1: 2048, 2: 256 };

const isFixed = (level: Expression): boolean => namesIn(level).every((name) => name === "x" || name === "y");
const distinct = (formulas: readonly Expression[]): Expression[] => [
  ...new Map(formulas.map((e) => [print(e), e])).values(),
];
const fixedLevels = (formulas: readonly Expression[]): Expression[] =>
  distinct(formulas.flatMap((e) => levelsOf(e)).filter(isFixed));

/** Equal at two points if the formulas take the same branches there. */
const branchesAt = (formulas: readonly Expression[], point: Point): string =>
  formulas.map((e) => print(branchAt(e, ...point))).join();

/** The coefficients, sources and initial data that have levels. */
export function innerData({ equations }: Model): Expression[] {
  return equations
    .flatMap((equation) => {
      const { capacity, coupled = [], nonlocal = [], source, reaction = ZERO, initial } = equation;
      const factors = [
        capacity,
        ...coupled.map((term) => term.capacity),
        ...nonlocal.map((term) => term.factor),
      ];
      return [
        ...wholeFlux(equation),
        ...factors,
        source,
        reaction,
        isZero(capacity) ? ZERO : initial.formula,
      ];
    })
    .filter((e) => levelsOf(e).length > 0);
}

/** The formulas of the conditions that may apply on an edge. */
export function edgeData({ conditions }: Model, graph: PlanarGraph, edge: Edge): Expression[] {
  const outer = edge.left < 0 || edge.right < 0;
  const own = [...edge.names, ...(outer ? ["all"] : [])].map((name) => name.toLowerCase());
  const zone = graph.zoneNames[Math.max(edge.left, edge.right)];
  return conditions
    .filter(({ selector: { names, where } }) =>
      where
        ? outer && where.test(...pointOn(edge, 0.5), extent(graph.box))
        : names.some((name) => own.includes(name.toLowerCase())),
    )
    .map((condition) => inZone(wholeFormula(condition), zone));
}

function evaluator(e: Expression): (point: Point) => number {
  const evaluate = compileUnchecked(e, ["x", "y"]);
  const slots = new Float64Array(2);
  return (point) => {
    slots[0] = point[0];
    slots[1] = point[1];
    return evaluate(slots);
  };
}

/** The parameters, in order, at which a formula changes its branch along the arc. */
export function breaksAlong(
  { curve, from, to }: Arc,
  formulas: readonly Expression[],
  dimension: 1 | 2,
): number[] {
  const samples = SAMPLES[dimension];
  const near = 1e-11 * Math.max(to - from, Math.abs(from), Math.abs(to));
  const apart = (s: number, i: number, all: readonly number[]) =>
    s - (all[i - 1] ?? from) > near && to - s > near;
  const breaks = formulas.flatMap((e) => {
    const levels = fixedLevels([e]).map(evaluator);
    const along = levels.map((level) => (s: number) => level(curve.at(s)));
    const zeros = partition(along, from, to, samples).filter(apart);
    if (zeros.length === 0 || zeros.length > samples / 4) return [];
    // Off the middle, where a level may touch zero.
    const branches = [from, ...zeros].map((s, i) =>
      branchesAt([e], curve.at(s + 0.43 * ((zeros[i] ?? to) - s))),
    );
    return zeros.filter((_, i) => branches[i] !== branches[i + 1]);
  });
  return breaks.sort((p, q) => p - q).filter(apart);
}

function piecewise(level: Expression): Piecewise {
  const jetOf = (e: Expression): Jet => {
    const [value, dx, dy] = [e, partial(e, "x"), partial(e, "y")].map(evaluator);
    return (point) => [value(point), dx(point), dy(point)];
  };
  return { jet: jetOf(level), pieceAt: (point) => jetOf(branchAt(level, ...point)) };
}

/** The curves in the domain across which a formula changes its branch; undefined if none is to be followed. */
export function creasesOf(formulas: readonly Expression[], graph: PlanarGraph): InnerLines | undefined {
  const byZone = graph.zoneNames.map((names) => formulas.map((e) => inZone(e, names)));
  const [x0, y0, x1, y1] = graph.box;
  const margin = 0.03 * extent(graph.box);
  const box: Box = [x0 - margin, y0 - margin, x1 + margin, y1 + margin];
  const gap = 10 * graph.tolerance;
  const beside = (arc: Arc, share: number): Point[] => {
    const s = arc.from + share * (arc.to - arc.from);
    return flanks(arc.curve.at(s), tangent(arc, s), gap);
  };
  const contours: Contour[] = [];
  for (const level of fixedLevels(byZone.flat())) {
    // A branch of a level may be narrow, but it starts at the contour of an inner one.
    const hints =
      levelsOf(level).length > 0
        ? contours.flatMap((arc) => [0.26, 0.47, 0.74].flatMap((share) => beside(arc, share)))
        : [];
    contours.push(...contoursOf(piecewise(level), box, graph.contains, hints));
    if (contours.length > MAX_LINES) return undefined;
  }
  if (contours.length === 0) return undefined;
  const keeps = (arc: Arc, zone: readonly string[]): boolean => {
    const own = byZone[graph.zoneNames.findIndex((names) => String(names) === String(zone))];
    const [left, right] = beside(arc, 0.47).map((point) => branchesAt(own, point));
    return left !== right;
  };
  return { contours, keeps };
}
