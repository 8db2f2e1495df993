/** The spaces that are nested in a Lagrange space, each as the interpolation into the one before. */
import type { LagrangeSpace } from "../fem/space.js";
import { type Pattern, patternOf } from "../linalg/sparse.js";
import { type Transfer, transferOf } from "../linalg/transfer.js";
import type { Mesh } from "../mesh/mesh.js";

/** From the functions that are linear on each reference cell. */
export function fromLinear({
  geometry: { mesh },
  element,
  dofs,
  width,
  size,
  order,
}: LagrangeSpace): Transfer {
  const slotOf = new Int32Array(size);
  for (let slot = 0; slot < dofs.length; slot++) slotOf[dofs[slot]] = slot;
  const vertices = new Int32Array(mesh.points.length / mesh.dimension).map((_, v) => v);
  return transferOf(size, vertices, (i, add) => {
    const node = slotOf[i] % width;
    element.indices[node].forEach((share, corner) => {
      if (share > 0) add(dofs[slotOf[i] - node + corner], share / order);
    });
  });
}

/**
 * From linear elements on the mesh of which this one is the uniform refinement, and so on while there is one.
 * The nesting is read from the mesh itself, whatever made it.
 */
export function* fromNested({ dimension, points, cells }: Mesh): Generator<Transfer> {
  let graph = patternOf(points.length / dimension, cells, dimension + 1);
  let vertices = new Int32Array(graph.size).map((_, v) => v);
  for (;;) {
    const at = vertices;
    const parents = parentsOf(graph, (v, axis) => (axis < dimension ? points[dimension * at[v] + axis] : 0));
    if (!parents) return;
    const all = at.map((_, v) => v);
    const kept = all.filter((v) => parents[2 * v] === v);
    const numbers = new Int32Array(graph.size);
    kept.forEach((v, number) => {
      numbers[v] = number;
    });
    const edges = parents.map((v) => numbers[v]);
    yield transferOf(graph.size, kept, (v, add) => {
      if (parents[2 * v] === v) add(numbers[v], 1);
      else for (let end = 0; end < 2; end++) add(edges[2 * v + end], 1 / 2);
    });
    graph = patternOf(kept.length, edges, 2);
    vertices = kept.map((v) => at[v]);
  }
}

/**
 * For each vertex the ends of the coarse edge that it halves, or itself twice if it is coarse; undefined if the
 * graph is no refinement. The first vertex of each piece is taken as coarse. Every neighbour of a coarse vertex
 * must then be a midpoint, with another coarse vertex as far again beyond it, give or take the bend of a curve.
 */
function parentsOf(
  { size, rowStart, columns }: Pattern,
  coordinate: (v: number, axis: number) => number,
): Int32Array | undefined {
  const beyond = (v: number, middle: number): number => {
    const dx = coordinate(middle, 0) - coordinate(v, 0);
    const dy = coordinate(middle, 1) - coordinate(v, 1);
    let [best, least] = [-1, (dx * dx + dy * dy) / 9];
    for (let k = rowStart[middle]; k < rowStart[middle + 1]; k++) {
      const w = columns[k];
      const miss =
        (coordinate(w, 0) - coordinate(middle, 0) - dx) ** 2 +
        (coordinate(w, 1) - coordinate(middle, 1) - dy) ** 2;
      if (miss < least) [best, least] = [w, miss];
    }
    return best;
  };
  const parents = new Int32Array(2 * size).fill(-1);
  const waiting: number[] = [];
  const makeCoarse = (v: number): void => {
    parents.fill(v, 2 * v, 2 * v + 2);
    waiting.push(v);
  };
  for (let seed = 0; seed < size; seed++) {
    if (parents[2 * seed] < 0) makeCoarse(seed);
    for (let v = waiting.pop(); v !== undefined; v = waiting.pop()) {
      for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
        const middle = columns[k];
        if (middle === v || parents[2 * middle + 1] === v) continue;
        const end = parents[2 * middle] < 0 ? beyond(v, middle) : -1;
        if (end < 0) return undefined;
        if (parents[2 * end] < 0) makeCoarse(end);
        if (parents[2 * end] !== end) return undefined;
        parents[2 * middle] = v;
        parents[2 * middle + 1] = end;
      }
    }
  }
  return parents;
}
