// The moving grid of Beauregard and Sheng (2014): its nodes divide the graph of an exponential, which is fitted
// to the solution, into arcs of equal length.
import { InputError } from "../errors.js";
import { splineThrough } from "../linalg/spline.js";
import { dot } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Model } from "../problem/model.js";
import { rangeOf } from "../range.js";
import type { Watch } from "../time/events/watch.js";
import type { Guide } from "../time/run.js";
import { orderOf } from "./caputo.js";
import { blockOf } from "./discretisation.js";
import type { Prepared, Snapshot } from "./prepare.js";

/** The parts of the way to the level at which the grid first moves, and after which it moves again. */
const MOVES = { first: 0.1, every: 0.005 };

/** Refuses `mesh.adapt` where there is no such grid. */
export function checkMovingGrid({ domain, space, time, until, equation }: Model): void {
  if (!domain.adapt) return;
  const [fault] = [
    domain.shapes.length > 1 || domain.dimension > 1 ? "the domain is not one interval" : [],
    typeof domain.cells !== "number" || domain.cells < 2 ? "it needs mesh.cells, at least 2" : [],
    space.order !== 1 || space.method !== "galerkin" ? "it needs linear Galerkin elements" : [],
    !time?.step ? "it needs time.step" : [],
    !Number.isFinite(until[0]?.value)
      ? "it moves on the way to a finite level, which must be the first of until"
      : [],
    orderOf(equation) < 1 || equation.powers ? "the equation is fractional" : [],
    time?.solver === "multigrid" || time?.cycles !== undefined ? "multigrid needs a mesh that stays" : [],
  ].flat();
  if (fault) {
    throw new InputError(`the arc-length grid does not apply: ${fault}`, {
      place: { path: ["mesh", "adapt"] },
      hint: "With no mesh and no steps given, both adapt by themselves.",
    });
  }
}

/** The least squares fit of κ exp(γr) to the logarithms of the positive values; flat if there are too few. */
function exponentialFit(r: Float64Array, values: Float64Array): { κ: number; γ: number } {
  const places = r.filter((_, i) => values[i] > 1e-9);
  const logarithms = values.filter((value) => value > 1e-9).map(Math.log);
  if (places.length < 2) return { κ: 0, γ: 0 };
  const mean = (v: Float64Array): number => v.reduce((a, b) => a + b) / v.length;
  const middle = mean(places);
  const offsets = places.map((place) => place - middle);
  const γ = dot(offsets, logarithms) / dot(offsets, offsets);
  return { κ: Math.exp(mean(logarithms) - γ * middle), γ };
}

/** `count` points from 0 to 1 at equal increments of ∫ √(1 + slope²). */
function equalArcs(count: number, slope: (r: number) => number): Float64Array {
  const fine = 16 * count;
  const arcs = new Float64Array(fine + 1);
  for (let i = 0; i < fine; i++) arcs[i + 1] = arcs[i] + Math.hypot(1, slope((i + 0.5) / fine));
  let i = 0;
  return new Float64Array(count).map((_, j) => {
    const wanted = arcs[fine] * (j / (count - 1));
    while (arcs[i + 1] < wanted) i++;
    return (i + (wanted - arcs[i]) / (arcs[i + 1] - arcs[i])) / fine;
  });
}

/** Breaks a run off whenever the grid is to move. Lengths count in units of the interval, and u in those of its way. */
export class MovingGrid {
  /** Where to go on, once the grid has moved. */
  resume?: Snapshot;
  private readonly way: number;
  private next = MOVES.first;

  constructor(
    public mesh: Mesh,
    private readonly watch: Watch,
  ) {
    this.way = watch.approaches[0].gap;
  }

  guide({ on }: Snapshot): Guide {
    const { guide, approaches } = this.watch;
    const end = on.setup.model.time?.end ?? 0;
    this.resume = undefined;
    const judge: Guide["judge"] = (stride) => {
      const verdict = guide.judge(stride);
      const gone = 1 - approaches[0].gap / this.way;
      if (verdict !== "accept" || gone < this.next || stride.after.t >= end * (1 - 1e-9)) return verdict;
      while (this.next <= gone) this.next += MOVES.every;
      if (this.next > 1 - MOVES.every / 2) this.next = Number.POSITIVE_INFINITY;
      this.resume = { ...stride.after, on };
      this.move(this.resume);
      return 1;
    };
    return { ...guide, judge };
  }

  private move({ u, on }: Snapshot): void {
    const { points } = this.mesh;
    const [a, b] = [points[0], points[points.length - 1]];
    const { part, side, value } = this.watch.approaches[0].target;
    const { κ, γ } = exponentialFit(
      points.map((x) => (x - a) / (b - a)),
      blockOf(on.discretisation.space, u, part).map((own) => 1 - (side * (value - own)) / this.way),
    );
    // A fit to a few values may be far too steep beyond them.
    const moved = equalArcs(points.length, (r) => γ * Math.min(2, κ * Math.exp(γ * r) || 0));
    this.mesh = { ...this.mesh, points: moved.map((r) => (1 - r) * a + r * b) };
  }
}

/** A state on the moved grid, by cubic splines that are kept within the range of their values. */
export function splined({ u, on }: Snapshot, to: Prepared): Float64Array {
  const [from, { nodes, size }] = [on.discretisation.space, to.discretisation.space];
  const moved = new Float64Array(u.length);
  for (const block of on.setup.model.equations.keys()) {
    const values = blockOf(from, u, block);
    const [spline, [low, high]] = [splineThrough(from.nodes, values), rangeOf(values)];
    moved.set(
      nodes.map((x) => Math.min(high, Math.max(low, spline(x)))),
      block * size,
    );
  }
  return moved;
}
