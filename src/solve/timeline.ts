import { InputError } from "../errors.js";
import { Coefficient } from "../fem/coefficient.js";
import { Points } from "../fem/geometry.js";
import { standardRule } from "../fem/quadrature.js";
import { partial } from "../formula/algebra.js";
import { compileUnchecked } from "../formula/compile.js";
import { dependsOn, type Expression, isCall, namesIn, nodesOf, print } from "../formula/expression.js";
import type { Interval } from "../formula/interval.js";
import { levelsOf, separate, signalsOf } from "../formula/structure.js";
import { boxAround } from "../geometry/box.js";
import { partition } from "../linalg/roots.js";
import type { Facet, Mesh } from "../mesh/mesh.js";
import { facetVertices } from "../mesh/select.js";
import { wholeFormula } from "../problem/boundary.js";
import { formulasOf } from "../problem/equation.js";
import type { Break, Timeline } from "../time/run.js";
import type { Setup } from "./discretisation.js";
import { feltMarks, pulsesOf } from "./pulses.js";

const SAMPLES = { first: 2048, most: 2 ** 21 };
const MOST_LISTED = 5000;
const SLOTS = ["t", "x", "y"];

const ofTimeAlone = (e: Expression): boolean => namesIn(e).join() === "t";
const isSum = (e: Expression): boolean => isCall(e, "-") || isCall(e, "+");
const distinct = (formulas: readonly Expression[]): Expression[] => [
  ...new Map(formulas.map((e) => [print(e), e])).values(),
];
const ascending = (times: readonly number[]): number[] =>
  times.toSorted((a, b) => a - b).filter((t, i, all) => i === 0 || t > all[i - 1] * (1 + 1e-9));

/** The zeros in (0, end) of formulas at a point; the sampling is refined until it is much finer than they are. */
function zerosOf(formulas: readonly Expression[], end: number, point: readonly number[] = [0, 0]): number[] {
  const slots = Float64Array.of(0, ...point);
  const curves = formulas.map((e) => {
    const evaluate = compileUnchecked(e, SLOTS);
    return (t: number): number => {
      slots[0] = t;
      return evaluate(slots);
    };
  });
  for (let samples = SAMPLES.first; ; samples *= 4) {
    const zeros = partition(curves, 0, end, samples);
    if (zeros.length < samples / 8 || samples >= SAMPLES.most) return zeros;
  }
}

function slopeOf(e: Expression): Expression[] {
  try {
    return [partial(e, "t")].filter((slope) => dependsOn(slope, "t"));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function breaksOf(formulas: readonly Expression[], end: number): Break[] {
  const levels = distinct(formulas.flatMap((e) => levelsOf(e)).filter(ofTimeAlone));
  const vanishes = (t: number): boolean =>
    levels.some(
      (level) => Math.abs(compileUnchecked(level, SLOTS)(Float64Array.of(t))) < 1e-14 * Math.min(1, end),
    );
  const breaks: Break[] = [];
  for (const t of [...[0].filter(vanishes), ...zerosOf(levels, end), ...[end].filter(vanishes)]) {
    // A little to each side, rounding cannot pick the wrong branch.
    const margin = Math.max(4e-14 * t, 1e-18 * end);
    const last = breaks.at(-1);
    const joins = last !== undefined && t - 2 * margin <= last.after;
    if (joins) breaks.pop();
    breaks.push({ before: joins ? last.before : Math.max(0, t - margin), after: t + margin });
  }
  return breaks;
}

/** The outermost points of a zone or of its facets along each axis, and one between them. */
function lookouts({ geometry }: Setup, zone: number, over?: readonly Facet[]): number[][] {
  const { dimension, zones } = geometry.mesh;
  const points = new Points(geometry);
  const middles: number[][] = [];
  for (let i = 0; i < (over?.length ?? geometry.cellCount); i++) {
    const cell = over?.[i].cell ?? i;
    if (zones[cell] !== zone) continue;
    points.move(cell, standardRule(dimension, 1, over?.[i].side));
    middles.push([points.x[0], points.y[0]]);
  }
  return [0, 1].slice(0, middles.length > 0 ? dimension : 0).flatMap((axis) => {
    middles.sort((p, q) => p[axis] - q[axis]);
    return [0, 0.5, 1].map((part) => middles[Math.round(part * (middles.length - 1))]);
  });
}

/** The ranges of x and y over a mesh, or over some of its facets. */
function boxOf(mesh: Mesh, over?: readonly Facet[]): Interval[] {
  const { points, dimension, cells } = mesh;
  const vertices = over?.flatMap((facet) => facetVertices(mesh, facet)) ?? new Set(cells);
  const [x0, y0, x1, y1] = boxAround(
    Array.from(vertices, (v) => [points[dimension * v], dimension === 2 ? points[2 * v + 1] : 0]),
  );
  return [
    [x0, x1],
    [y0, y1],
  ];
}

/** When something that travels passes some points: a difference such as x - t vanishes, or a window is half open. */
function passages(formula: Expression, end: number, points: () => number[][]): number[] {
  const travels = (e: Expression): boolean =>
    dependsOn(e, "t") && !ofTimeAlone(e) && namesIn(e).every((name) => SLOTS.includes(name));
  const moving = separate(formula).map(({ rest }) => rest);
  const sums = distinct(moving.flatMap(nodesOf).filter((e) => isSum(e) && travels(e)));
  const levels = distinct(moving.flatMap((e) => levelsOf(e)).filter(travels));
  if (sums.length + levels.length === 0) return [];
  return points().flatMap((point) => {
    const edges = zerosOf(levels, end, point);
    return [
      ...edges,
      ...edges.slice(1).map((t, i) => (edges[i] + t) / 2),
      ...sums.flatMap((e) => zerosOf([e], end, point)),
    ];
  });
}

/** Reads from the formulas when the data jump, bend or peak. */
export function timelineOf(setup: Setup, end: number): Timeline {
  return Number.isFinite(end) ? timelineUpTo(setup, end) : endlessTimeline(setup);
}

/** Decade by decade, until the data have done more than can be listed. */
function endlessTimeline(setup: Setup): Timeline {
  const [breaks, marks]: [Break[], number[]] = [[], []];
  for (let [from, end] = [-1, 1e-9]; end < 1e16; [from, end] = [end, 10 * end]) {
    const window = timelineUpTo(setup, end);
    if (window.breaks.length + window.marks.length > MOST_LISTED) return { breaks, marks, known: 0.9 * from };
    // A break at the very end of a window is left to the next, which sees both of its sides.
    breaks.push(...window.breaks.filter(({ after }) => after > 0.9 * from && after <= 0.9 * end));
    marks.push(...window.marks.filter((t) => t > 0.9 * from && t <= 0.9 * end));
  }
  return { breaks, marks };
}

function timelineUpTo(setup: Setup, end: number): Timeline {
  const { model, geometry, conditions } = setup;
  const inside = model.equations.flatMap(formulasOf);
  const data = [
    ...inside.map((formula) => ({ formula, facets: undefined })),
    ...conditions.map((condition) => ({ formula: wholeFormula(condition), facets: condition.facets })),
  ];
  const pieces = data
    .filter(({ formula }) => dependsOn(formula, "t"))
    .flatMap(({ formula, facets }) => {
      const coefficient = new Coefficient(formula, geometry);
      return geometry.mesh.zoneNames.map((_, zone) => ({
        formula: coefficient.in(zone).formula,
        zone,
        facets,
      }));
    });
  const formulas = distinct(pieces.map(({ formula }) => formula));
  // A pulse peaks where a part of its formula does, or where a difference such as t - 5 vanishes.
  const parts = distinct(formulas.flatMap(signalsOf).flatMap(nodesOf).filter(ofTimeAlone));
  const peaks = [
    ...[...parts.filter(isSum), ...parts.flatMap(slopeOf)].flatMap((e) => zerosOf([e], end)),
    ...pieces.flatMap(({ formula, zone, facets }) =>
      passages(formula, end, () => lookouts(setup, zone, facets)),
    ),
  ];
  const products = formulas.flatMap(separate);
  const separable = products.every(({ rest }) => !dependsOn(rest, "t"));
  const signals = products.map(({ time }) => time);
  const known = {
    breaks: breaksOf(formulas, end),
    marks:
      separable && peaks.length > MOST_LISTED ? feltMarks(signals, ascending(peaks), end) : ascending(peaks),
  };
  const pulses = pieces.flatMap(({ formula, facets }) =>
    pulsesOf(formula, boxOf(geometry.mesh, facets), known, end),
  );
  return { ...known, marks: ascending([...known.marks, ...pulses]) };
}
