import { CellMap, ShapesAt } from "./cell-map.js";
import { leftDivided, lobattoNodes, perElement, rowTimes } from "./lattice.js";
import { NearestCell } from "./nearest.js";
import type { LagrangeSpace } from "./space.js";

/** The points at which an element interpolates, and the matrix from values there to values at its nodes. */
const interpolation = perElement((element) => {
  const { width } = element;
  const rule = lobattoNodes(element);
  const identity = new Float64Array(width * width).map((_, i) => (i % (width + 1) === 0 ? 1 : 0));
  const toNodes = leftDivided(width, element.tabulate(rule)[0], identity);
  // A node on a side depends on that side alone. Differences are taken from the nearest vertex, its anchor.
  const anchors = element.indices.map((index) => index.indexOf(Math.max(...index)));
  element.indices.forEach((own, i) => {
    element.indices.forEach((other, j) => {
      if (own.some((m, d) => m === 0 && other[d] > 0)) toNodes[i * width + j] = 0;
    });
  });
  return { points: rule.points, toNodes, anchors };
});

/**
 * Interpolation from one continuous space to another on any mesh of the same domain. It takes place at
 * Lobatto points, which unlike the equally spaced nodes have a small Lebesgue constant. Constants, and the
 * values at vertices that both meshes have, are kept exactly.
 */
export function transfer(from: LagrangeSpace, to: LagrangeSpace): (u: Float64Array) => Float64Array {
  const sample = sampler(from, to);
  if (to.order <= 2) return sample;
  const { toNodes, anchors } = interpolation(to.element);
  const { width, dofs } = to;
  const corners = to.element.dimension + 1;
  const differences = Array.from({ length: corners }, () => new Float64Array(width));
  return (u) => {
    const samples = sample(u);
    const result = samples.slice();
    for (let first = 0; first < dofs.length; first += width) {
      for (let corner = 0; corner < corners; corner++) {
        const anchor = samples[dofs[first + corner]];
        for (let i = 0; i < width; i++) differences[corner][i] = samples[dofs[first + i]] - anchor;
      }
      for (let i = corners; i < width; i++) {
        const anchor = anchors[i];
        result[dofs[first + i]] = samples[dofs[first + anchor]] + rowTimes(toNodes, i, differences[anchor]);
      }
    }
    return result;
  };
}

/** Transfers each of the functions that stand one after another in u. */
export function transferBlocks(from: LagrangeSpace, to: LagrangeSpace, u: Float64Array): Float64Array {
  const move = transfer(from, to);
  const count = u.length / from.size;
  const moved = new Float64Array(count * to.size);
  for (let block = 0; block < count; block++)
    moved.set(move(u.subarray(block * from.size, (block + 1) * from.size)), block * to.size);
  return moved;
}

/** Evaluates a function of `from` at the Lobatto point of each unknown of `to`. */
function sampler(from: LagrangeSpace, to: LagrangeSpace): (u: Float64Array) => Float64Array {
  const { points } = interpolation(to.element);
  const { width, dofs } = from;
  const { size } = to;
  const { dimension } = to.element;
  const map = new CellMap(to.geometry);
  // A polynomial of degree p stays of its own size within 1/p² of its cell.
  const nearest = new NearestCell(from.geometry, 1 / from.order ** 2);
  const shapes = new ShapesAt(from.element);
  const cells = new Int32Array(size).fill(-1);
  const anchors = new Int32Array(size);
  const weights = new Float64Array(size * width);
  const [before, after] = [from, to].map((space) => space.geometry.mesh.points);
  for (let slot = 0; slot < to.dofs.length; slot++) {
    const dof = to.dofs[slot];
    if (cells[dof] >= 0) continue;
    const i = slot % to.width;
    map.move((slot - i) / to.width, points[2 * i], points[2 * i + 1]);
    if (i <= dimension) {
      map.x0 = after[dimension * dof];
      map.y0 = dimension === 2 ? after[2 * dof + 1] : 0;
      map.dx = map.dy = 0;
    }
    const { cell, xi, eta } = nearest.find(map);
    const anchor = dofs[cell * width + (1 - xi - eta >= Math.max(xi, eta) ? 0 : xi >= eta ? 1 : 2)];
    cells[dof] = cell;
    anchors[dof] = anchor;
    const shared =
      i <= dimension &&
      before[dimension * anchor] === map.x0 &&
      (dimension === 1 || before[2 * anchor + 1] === map.y0);
    if (!shared) weights.set(shapes.move(xi, eta).value, dof * width);
  }
  return (u) => {
    const samples = new Float64Array(size);
    for (let dof = 0; dof < size; dof++) {
      const anchor = u[anchors[dof]];
      const first = cells[dof] * width;
      let sum = 0;
      for (let i = 0; i < width; i++) sum += weights[dof * width + i] * (u[dofs[first + i]] - anchor);
      samples[dof] = anchor + sum;
    }
    return samples;
  };
}
