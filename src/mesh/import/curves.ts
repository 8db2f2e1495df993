// The curved sides of cells of second and higher order.
import { distance, offset } from "../../geometry/arc.js";
import type { Curve, Point } from "../../geometry/curve.js";
import { showNode } from "./raw.js";
import { cellOf, next, type Triangles } from "./triangles.js";

/** The polynomial through points at equal steps from s = 0 to 1. */
function through(points: readonly Point[]): Curve {
  const order = points.length - 1;
  const [x0, y0] = points[0];
  return {
    at(s) {
      let [x, y] = [0, 0];
      for (let i = 1; i <= order; i++) {
        let weight = 1;
        for (let j = 0; j <= order; j++) if (j !== i) weight *= (order * s - j) / (i - j);
        x += weight * (points[i][0] - x0);
        y += weight * (points[i][1] - y0);
      }
      return [x0 + x, y0 + y];
    },
  };
}

/** The curve that the file gives a side, unless it is straight. */
function curveOf(
  { raw: { cells }, points, nodes, vertices, sources }: Triangles,
  slot: number,
): Curve | undefined {
  const at = sources[cellOf(slot)];
  const [corners, order] = [cells[at], cells[at + 1]];
  if (order === 1) return undefined;
  const point = (v: number): Point => [points[2 * v], points[2 * v + 1]];
  const sides = Array.from({ length: corners }, (_, k) => {
    const first = at + 3 + corners + k * (order - 1);
    return [
      cells[at + 3 + k],
      ...cells.subarray(first, first + order - 1),
      cells[at + 3 + ((k + 1) % corners)],
    ];
  });
  const [a, b] = [point(vertices[slot]), point(vertices[next(slot)])];
  const own = sides
    .flatMap((side) => [side, side.toReversed()])
    .find((side) => side[0] === nodes[slot] && side[order] === nodes[next(slot)]);
  // A diagonal bends by half the sum of what the sides do.
  const centre = (axis: number): number =>
    sides.reduce(
      (sum, side) => {
        const path = side.map(point);
        return sum + (through(path).at(0.5)[axis] - (path[0][axis] + path[order][axis]) / 2) / 2;
      },
      (a[axis] + b[axis]) / 2,
    );
  const inner: Point[] = own ? own.slice(1, -1).map(point) : [[centre(0), centre(1)]];
  return inner.some((p) => Math.abs(offset(a, b, p)) > 1e-9 * distance(a, b))
    ? through([a, ...inner, b])
    : undefined;
}

const SAMPLES = 6;
const STEP = 1e-4;

/** Whether the map of a triangle, blended from its sides as the elements do it, turns over at a point of a lattice. */
function folds({ points, vertices }: Triangles, t: number, curves: ReadonlyMap<number, Curve>): boolean {
  const corner = (i: number, axis: number): number => points[2 * vertices[3 * t + (i % 3)] + axis];
  const map = (xi: number, eta: number): number[] => {
    const shares = [1 - xi - eta, xi, eta];
    const p = [0, 1].map((k) => xi * (corner(1, k) - corner(0, k)) + eta * (corner(2, k) - corner(0, k)));
    for (let i = 0; i < 3; i++) {
      const [a, b] = [shares[i], shares[(i + 1) % 3]];
      const s = (1 + b - a) / 2;
      const q = curves.get(3 * t + i)?.at(s);
      for (let k = 0; q && k < 2; k++)
        p[k] += (a * b * (q[k] - (1 - s) * corner(i, k) - s * corner(i + 1, k))) / (s * (1 - s));
    }
    return p;
  };
  for (let i = 0; i <= SAMPLES; i++) {
    for (let j = 0; i + j <= SAMPLES; j++) {
      const [xi, eta] = [i, j].map((k) => STEP + (k / SAMPLES) * (1 - 4 * STEP));
      const [p, q, r] = [map(xi, eta), map(xi + STEP, eta), map(xi, eta + STEP)];
      if (!((q[0] - p[0]) * (r[1] - p[1]) > (q[1] - p[1]) * (r[0] - p[0]))) return true;
    }
  }
  return false;
}

/**
 * The curves of the given sides and their twins, by slot. A triangle that would fold gets the curves of its other
 * sides too, as in a boundary layer. If that does not help, it is made straight.
 */
export function curvesOf(mesh: Triangles, slots: readonly number[]): Map<number, Curve> {
  const curves = new Map<number, Curve>();
  const tried = new Set<number>();
  const waiting = new Set<number>();
  const set = (slot: number, curve?: Curve): void => {
    for (const side of [slot, mesh.twins[slot]].filter((own) => own >= 0)) {
      tried.add(side);
      waiting.add(cellOf(side));
      if (!curve) curves.delete(side);
      else curves.set(side, side === slot ? curve : { at: (s) => curve.at(1 - s) });
    }
  };
  const bend = (slot: number): boolean => {
    const curve = tried.has(slot) ? undefined : curveOf(mesh, slot);
    if (curve) set(slot, curve);
    return curve !== undefined;
  };
  slots.forEach(bend);
  const straightened: number[] = [];
  for (const t of waiting) {
    waiting.delete(t);
    const sides = [3 * t, 3 * t + 1, 3 * t + 2];
    if (!sides.some((slot) => curves.has(slot)) || !folds(mesh, t, curves)) continue;
    if (sides.map(bend).includes(true)) continue;
    for (const slot of sides) set(slot);
    straightened.push(t);
  }
  if (straightened.length > 0) {
    mesh.raw.warn(
      `Curved cells that fold over were made straight (${straightened.length} in all, the first at ${showNode(mesh.points, mesh.vertices[3 * straightened[0]])}).`,
    );
  }
  return curves;
}
