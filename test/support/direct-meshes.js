/** Meshes for trying the direct solver, made without Caloric's mesher. */
import Delaunator from "delaunator";

/** A repeatable sequence, uniform on [0, 1). */
export function randomSequence(seed = 1) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** A grid of cells cut by diagonals. `place` maps the unit square onto the domain. */
export function grid(across, up = across, place = (x, y) => [x, y]) {
  const points = [];
  const groups = [];
  for (let j = 0; j <= up; j++) {
    for (let i = 0; i <= across; i++) {
      const a = j * (across + 1) + i;
      const b = a + across + 1;
      points.push(...place(i / across, j / up));
      if (i < across && j < up) groups.push(a, a + 1, b + 1, a, b + 1, b);
    }
  }
  return mesh(2, points, groups, 3);
}

/** The Delaunay mesh of a jittered grid, mapped by `place`, with the triangles whose centroid is `inside`. */
export function unstructured(cells, { place = (x, y) => [x, y], inside = () => true } = {}) {
  const random = randomSequence();
  const jitter = (t) => (t > 0 && t < 1 ? t + (0.7 * (random() - 0.5)) / cells : t);
  const all = grid(cells, cells, (x, y) => place(jitter(x), jitter(y))).points;
  const { triangles } = new Delaunator(all);
  const builder = new NodeTable();
  for (let t = 0; t < triangles.length; t += 3) {
    const corners = [...triangles.subarray(t, t + 3)];
    const centroid = (axis) => corners.reduce((sum, v) => sum + all[2 * v + axis] / 3, 0);
    if (inside(centroid(0), centroid(1))) for (const v of corners) builder.add(v, all[2 * v], all[2 * v + 1]);
  }
  return mesh(2, builder.points, builder.groups, 3);
}

/** The nodes of Lagrange elements of degree k on a mesh of triangles. */
export function withDegree({ size, points, groups }, k) {
  const builder = new NodeTable();
  for (let v = 0; v < size; v++) builder.add(`${v}*${k} `, points[2 * v], points[2 * v + 1]);
  builder.groups = [];
  for (let t = 0; t < groups.length; t += 3) {
    const corners = [...groups.subarray(t, t + 3)].sort((a, b) => a - b);
    for (let a = 0; a <= k; a++) {
      for (let b = 0; a + b <= k; b++) {
        const weights = [a, b, k - a - b];
        const at = (axis) => corners.reduce((sum, v, c) => sum + (weights[c] * points[2 * v + axis]) / k, 0);
        builder.add(corners.map((v, c) => (weights[c] ? `${v}*${weights[c]} ` : "")).join(""), at(0), at(1));
      }
    }
  }
  const nodes = mesh(2, builder.points, builder.groups, ((k + 1) * (k + 2)) / 2);
  return { ...nodes, skeleton: { vertices: size, cells: groups, dofs: nodes.groups } };
}

/** Elements of degree k on an interval, with the vertices numbered first. */
export function interval(cells, k = 1) {
  const points = Array.from({ length: cells + 1 }, (_, i) => i / cells);
  const groups = [];
  for (let i = 0; i < cells; i++) {
    groups.push(i, i + 1);
    for (let a = 1; a < k; a++) groups.push(points.push((i + a / k) / cells) - 1);
  }
  return mesh(1, points, groups, k + 1);
}

/** Domains that are hard for cuts by coordinates, with about `cells`² vertices each. */
export const awkwardDomains = {
  "graded to a point": (cells) => {
    const place = (x, y) => {
      const shrink = Math.hypot(x - 0.5, y - 0.5) ** 3;
      return [(x - 0.5) * shrink, (y - 0.5) * shrink];
    };
    return unstructured(cells, { place });
  },
  "boundary layer": (cells) => grid(cells, cells, (x, y) => [x + y ** 5, y ** 5]),
  "perforated plate": (cells) =>
    unstructured(Math.round(1.4 * cells), {
      inside: (x, y) => Math.hypot(((7 * x) % 1) - 0.5, ((7 * y) % 1) - 0.5) > 0.4,
    }),
  spiral: (cells) =>
    unstructured(Math.round(1.6 * cells), {
      inside: (x, y) => {
        const radius = Math.hypot(x - 0.5, y - 0.5);
        return radius < 0.5 && (16 * radius + Math.atan2(y - 0.5, x - 0.5) / (2 * Math.PI) + 1) % 1 < 0.5;
      },
    }),
  comb: (cells) =>
    unstructured(Math.round(1.35 * cells), { inside: (x, y) => y < 0.1 || (12 * x) % 1 < 0.5 }),
};

/** Each `width` consecutive entries of `groups` are the nodes of an element. */
function mesh(dimension, points, groups, width) {
  const size = points.length / dimension;
  return { size, dimension, points: Float64Array.from(points), groups: Int32Array.from(groups), width };
}

/** Numbers nodes as they are first met. */
class NodeTable {
  numbers = new Map();
  points = [];
  groups = [];

  add(key, x, y) {
    if (!this.numbers.has(key)) this.numbers.set(key, this.points.push(x, y) / 2 - 1);
    this.groups.push(this.numbers.get(key));
  }
}
