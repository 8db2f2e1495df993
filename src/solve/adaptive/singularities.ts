// Near a corner, a junction of materials or a change of condition, a solution holds terms r^λ f(θ). In each wedge
// f'' + λ² f = 0, and f and k f' are continuous between wedges (Kellogg 1975; Grisvard 1985).
import { Coefficient } from "../../fem/coefficient.js";
import { Geometry } from "../../fem/geometry.js";
import { compileUnchecked } from "../../formula/compile.js";
import { dependsOn, type Expression, isZero, namesIn } from "../../formula/expression.js";
import { inflowName } from "../../formula/symbols.js";
import { pointOn } from "../../geometry/arc.js";
import { type Fan, fansOf } from "../../mesh/fans.js";
import type { Facet, Mesh } from "../../mesh/mesh.js";
import { facetVertices } from "../../mesh/select.js";
import type { Model, Unknown } from "../../problem/model.js";
import { leastConductivity } from "../checks.js";
import { type Applied, applyConditions } from "../meshing.js";

/** Terms of a higher power are left to the order of the elements. */
const HIGHEST = 2;

export interface Singularity {
  /** Of the base mesh, whose vertices keep their numbers when it is refined. */
  readonly vertex: number;
  /** The power of r in the solution; 0 where boundary values jump. */
  readonly own: number;
  /** That in the Green's functions of the results; 0 where a side ends whose heat flow may be reported. */
  readonly dual: number;
}

interface Wedge {
  readonly angle: number;
  readonly conductivity: number;
}

/** The least positive λ. `held` tells for each of two walls whether the value is given there; without, the wedges close. */
export function leastExponent(wedges: readonly Wedge[], held?: readonly boolean[]): number {
  const across = (power: number, start: readonly number[]): readonly number[] =>
    wedges.reduce(([f, flow], { angle, conductivity: k }) => {
      const [c, s] = [Math.cos(power * angle), Math.sin(power * angle)];
      return [c * f + (s * flow) / k, c * flow - k * s * f];
    }, start);
  const defect = (power: number): number =>
    held
      ? across(power, held[0] ? [0, 1] : [1, 0])[held[1] ? 0 : 1]
      : across(power, [1, 0])[0] + across(power, [0, 1])[1] - 2;
  const first = Math.sign(defect(1e-3));
  for (let low = 1e-3; low < HIGHEST; low *= 1.05) {
    let high = 1.05 * low;
    if (Math.sign(defect(high)) === first) continue;
    for (let i = 0; i < 20; i++) {
      const middle = (low + high) / 2;
      [low, high] = Math.sign(defect(middle)) === first ? [middle, high] : [low, middle];
    }
    return Math.min(low, HIGHEST);
  }
  // A double root, as where the wedges close and are nearly alike, is no change of sign.
  return held ? HIGHEST : 1;
}

/** A formula as a function of a cell and a point of it, at the end of the run. It is NaN if it holds an unknown. */
function sampler(
  formula: Expression,
  geometry: Geometry,
  { time }: Model,
): (cell: number, at: readonly number[]) => number {
  const coefficient = new Coefficient(formula, geometry);
  const t = time && Number.isFinite(time.end) ? 0.999 * time.end : 1;
  const byZone = geometry.mesh.zoneNames.map((_, zone) => {
    const local = coefficient.in(zone).formula;
    const names = [...new Set(["x", "y", "t", ...namesIn(local)])];
    const [evaluate, slots] = [
      compileUnchecked(local, names),
      new Float64Array(names.length).fill(Number.NaN),
    ];
    return (at: readonly number[]): number => {
      slots.set([...at, t]);
      return evaluate(slots);
    };
  });
  return (cell, at) => byZone[geometry.mesh.zones[cell]](at);
}

const pointOf = ({ points }: Mesh, vertex: number): number[] => [points[2 * vertex], points[2 * vertex + 1]];

/** The point of a facet at a fraction of the way from one of its vertices. */
function along(mesh: Mesh, facet: Facet, vertex: number, fraction: number): readonly number[] {
  const [a, b] = facetVertices(mesh, facet);
  const s = a === vertex ? fraction : 1 - fraction;
  return facet.arc
    ? pointOn(facet.arc, s)
    : pointOf(mesh, a).map((x, axis) => x + s * (pointOf(mesh, b)[axis] - x));
}

function singularitiesFor(
  equation: Unknown,
  model: Model,
  geometry: Geometry,
  applied: readonly Applied[],
): Singularity[] {
  const { mesh } = geometry;
  const own = applied.filter(({ unknown }) => unknown === equation.unknown);
  const conditionOn = new Map(
    own.flatMap((condition) => condition.facets.map((facet) => [facet, condition] as const)),
  );
  const values = new Map(
    own.filter(({ kind }) => kind === "value").map((one) => [one, sampler(one.formula, geometry, model)]),
  );
  const valueOn = (facet: Facet) => values.get(conditionOn.get(facet) as Applied);
  const conductivity = sampler(leastConductivity(equation), geometry, model);
  const flows = [...model.quantities.values()].some(({ of }) => dependsOn(of, inflowName(equation.unknown)));

  const wedgesOf = ({ cells, angles }: Fan): Wedge[] =>
    cells.map((cell, i) => {
      const corners = [0, 1, 2].map((j) => pointOf(mesh, mesh.cells[3 * cell + j]));
      const k = conductivity(
        cell,
        [0, 1].map((axis) => corners.reduce((sum, point) => sum + point[axis] / 3, 0)),
      );
      return { angle: angles[i], conductivity: k > 0 ? k : 1 };
    });
  const jumps = (vertex: number, walls: readonly Facet[]): boolean => {
    const [near, far] = [1e-9, 0.5].map((fraction) =>
      walls.map((wall) => valueOn(wall)?.(wall.cell, along(mesh, wall, vertex, fraction)) ?? Number.NaN),
    );
    const slope = Math.abs(far[0] - near[0]) + Math.abs(far[1] - near[1]);
    return Math.abs(near[0] - near[1]) > 0.01 * slope + 1e-10 * Math.abs(near[0]);
  };
  return fansOf(mesh, (facet) => valueOn(facet) !== undefined).flatMap((fan) => {
    const { vertex, walls, lines, angles } = fan;
    const held = walls?.map((wall) => valueOn(wall) !== undefined);
    const straight = (angle: number): boolean => Math.abs(angle - Math.PI) < 1e-3;
    const sum = (some: readonly number[]): number => some.reduce((a, b) => a + b, 0);
    if (!walls && lines.length === 2 && straight(sum(angles.slice(lines[0], lines[1])))) return [];
    const jump = walls !== undefined && jumps(vertex, walls);
    const ends = flows && walls && held?.every(Boolean) && String(walls[0].names) !== String(walls[1].names);
    const alike = walls && conditionOn.get(walls[0]) === conditionOn.get(walls[1]);
    if (alike && lines.length === 0 && straight(sum(angles)) && !jump && !ends) return [];
    const power = leastExponent(wedgesOf(fan), held);
    return { vertex, own: jump ? 0 : power, dual: ends && !jump ? 0 : power };
  });
}

/** The vertices of a base mesh at which an unknown may fail to be smooth, with the lowest powers there. */
export function singularitiesOf(model: Model, base: Mesh): readonly Singularity[] {
  if (base.dimension === 1) return [];
  const geometry = new Geometry(base, 1, model.symmetry);
  const applied = applyConditions(model, base);
  const worst = new Map<number, Singularity>();
  for (const equation of model.equations.filter(
    ({ flux, nonlinearFlux }) => nonlinearFlux || !flux.every(isZero),
  )) {
    for (const { vertex, own, dual } of singularitiesFor(equation, model, geometry, applied)) {
      const other = worst.get(vertex) ?? { own, dual };
      worst.set(vertex, { vertex, own: Math.min(own, other.own), dual: Math.min(dual, other.dual) });
    }
  }
  return [...worst.values()];
}

/** The cells that touch a point where boundary values jump. */
export function cellsAtJumps(model: Model, mesh: Mesh): Set<number> {
  const jumps = new Set(singularitiesOf(model, mesh).flatMap(({ vertex, own }) => (own === 0 ? vertex : [])));
  const cells = new Set<number>();
  mesh.cells.forEach((vertex, slot) => {
    if (jumps.has(vertex)) cells.add(Math.floor(slot / 3));
  });
  return cells;
}
