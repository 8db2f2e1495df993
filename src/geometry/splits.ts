import { bisect, distance, minimise, pointOn } from "./arc.js";
import { extent } from "./box.js";
import type { Edge, PlanarGraph } from "./graph.js";

/** A condition on the boundary, which must not change within an edge of the mesh. */
export interface Split {
  test(x: number, y: number): boolean;
  /** Functions whose zeros are the places where `test` may change. They reveal very short pieces. */
  readonly levels: readonly ((x: number, y: number) => number)[];
}

/** Samples along a line as long as the domain is wide. */
const SAMPLES = 512;
/** A change this close to the end of an edge, as in `y < 1e-6`, is taken to mean the end. */
const END_MARGIN = 2e-6;

/** Puts a vertex on the boundary wherever one of the conditions changes along it. */
export function splitBoundary(graph: PlanarGraph, splits: readonly Split[]): PlanarGraph {
  if (splits.length === 0) return graph;
  return splitEdges(graph, (edge) => {
    if (edge.left >= 0 && edge.right >= 0) return [];
    const { points } = graph;
    const share = distance(points[edge.a], points[edge.b]) / extent(graph.box);
    const samples = edge.straight ? Math.max(8, Math.ceil(SAMPLES * share)) : SAMPLES;
    return splits.flatMap((split) => changes(edge, split, samples)).sort((p, q) => p - q);
  });
}

/** Cuts each edge at rising fractions of its range. */
export function splitEdges(graph: PlanarGraph, fractionsOf: (edge: Edge) => readonly number[]): PlanarGraph {
  const points = [...graph.points];
  const edges = graph.edges.flatMap((edge) => {
    const parts: Edge[] = [];
    let rest = edge;
    for (const t of fractionsOf(edge)) {
      const point = pointOn(edge, t);
      const clearance = Math.min(distance(point, points[rest.a]), distance(point, points[rest.b]));
      if (t < END_MARGIN || t > 1 - END_MARGIN || clearance < 10 * graph.tolerance) continue;
      const vertex = points.push(point) - 1;
      const s = edge.from + t * (edge.to - edge.from);
      parts.push({ ...rest, b: vertex, to: s });
      rest = { ...rest, a: vertex, from: s };
    }
    return [...parts, rest];
  });
  return { ...graph, points, edges };
}

/** The fractions of the edge's range at which the condition changes. */
function changes(edge: Edge, split: Split, samples: number): number[] {
  const holds = (t: number) => split.test(...pointOn(edge, t));
  const grid = Array.from({ length: samples + 1 }, (_, i) => i / samples);
  const roots = split.levels.flatMap((level) => zeros((t) => level(...pointOn(edge, t)), grid));
  // The condition is probed between the candidates and never at one, where rounding would decide.
  const marks = [...grid, ...roots].sort((p, q) => p - q);
  const probes = marks.flatMap((t, i) => (i > 0 && t - marks[i - 1] > 1e-8 ? [(marks[i - 1] + t) / 2] : []));
  const values = probes.map(holds);
  return probes.flatMap((t, i) => {
    if (i === 0 || values[i] === values[i - 1]) return [];
    const change = bisect((s) => holds(s) === values[i], t, probes[i - 1]);
    // A condition may allow for rounding; the zero of its level is then the place that was meant.
    return [roots.find((root) => Math.abs(root - change) < 1e-7) ?? change];
  });
}

/** The zeros of f: where it changes sign on the grid, and pairs that hide in a dip between grid points. */
function zeros(f: (t: number) => number, grid: readonly number[]): number[] {
  const values = grid.map(f);
  const found: number[] = [];
  values.forEach((value, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, grid.length - 1)];
    const sign = Math.sign(value);
    const sameSign = (t: number) => sign * f(t) > 0;
    const [left, here, right] = [sign * values[before], sign * value, sign * values[after]];
    if (value === 0) found.push(grid[i]);
    else if (right < 0) found.push(bisect(sameSign, grid[i], grid[after]));
    else if (here <= Math.min(left, right) && here < Math.max(left, right)) {
      const dip = minimise((t) => sign * f(t), grid[before], grid[after], 1e-10);
      if (!sameSign(dip)) found.push(bisect(sameSign, grid[before], dip), bisect(sameSign, grid[after], dip));
    }
  });
  return found;
}
