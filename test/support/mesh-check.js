// The invariants of a triangle mesh, checked without the mesher's own geometry.

const DEGREES = 180 / Math.PI;

export const vertex = (mesh, v) => [mesh.points[2 * v], mesh.points[2 * v + 1]];
export const cornersOf = (mesh, cell) => [0, 1, 2].map((i) => vertex(mesh, mesh.cells[3 * cell + i]));
export const length = (p, q) => Math.hypot(q[0] - p[0], q[1] - p[1]);
const minus = (p, q) => [p[0] - q[0], p[1] - q[1]];
const cross = (u, v) => u[0] * v[1] - u[1] * v[0];
/** The signed angle from u to v, in degrees. */
const angle = (u, v) => Math.atan2(cross(u, v), u[0] * v[0] + u[1] * v[1]) * DEGREES;

export function anglesOf(mesh, cell) {
  const p = cornersOf(mesh, cell);
  return [0, 1, 2].map((i) => angle(minus(p[(i + 1) % 3], p[i]), minus(p[(i + 2) % 3], p[i])));
}

/** The lengths and midpoints of the sides of all cells. */
export function sidesOf(mesh) {
  return Array.from(mesh.cells, (v, i) => {
    const [p, q] = [vertex(mesh, v), vertex(mesh, mesh.cells[i % 3 === 2 ? i - 2 : i + 1])];
    return { length: length(p, q), x: (p[0] + q[0]) / 2, y: (p[1] + q[1]) / 2 };
  });
}

/** The direction in which an arc leaves its start. */
function departure({ curve, from, to }) {
  const [p, q, r] = [0, 1, 2].map((k) => curve.at(from + (k * (to - from)) / 256));
  return [0, 1].map((axis) => 4 * (q[axis] - p[axis]) - (r[axis] - p[axis]));
}

const reversed = (arc) => arc && { curve: arc.curve, from: arc.to, to: arc.from };

/**
 * Throws unless the mesh is positive, conforming and unfolded, and has exactly the facets that it should.
 * With `quality`, it must also be Delaunay, with no obtuse angle facing a facet, and no angle under 28°
 * except beside a corner where facets meet at less than that; if they are straight, none under their angle.
 * Returns the number of such skinny cells.
 */
export function checkMesh(mesh, { quality = true } = {}) {
  const { cells, zones, facets } = mesh;
  const count = mesh.points.length / 2;
  const fail = (what, cell) => {
    throw new Error(`${what}: cell ${cell} at ${JSON.stringify(cornersOf(mesh, cell))}`);
  };
  if (new Set(cells).size !== count) throw new Error("unused vertices");
  if (new Set(zones).size !== mesh.zoneNames.length) throw new Error("unused zones");
  const ends = (slot) => [1, 2].map((k) => cells[slot - (slot % 3) + ((slot + k) % 3)]);
  const cellOf = (slot) => (slot === undefined ? -1 : Math.floor(slot / 3));
  const angles = Array.from(zones, (_, cell) => anglesOf(mesh, cell)).flat();
  const largest = mesh.points.reduce((most, z) => Math.max(most, Math.abs(z)), 0);

  const slots = new Map();
  for (let slot = 0; slot < cells.length; slot++) {
    const [a, b] = ends(slot);
    if (!(angles[slot] > 0)) fail("not anticlockwise", cellOf(slot));
    if (slots.has(a * count + b)) fail("overlap", cellOf(slot));
    slots.set(a * count + b, slot);
  }
  const twin = (slot) => slots.get(ends(slot)[1] * count + ends(slot)[0]);

  const arcs = new Map();
  for (const { cell, side, neighbour, arc } of facets) {
    const slot = 3 * cell + side;
    if (arcs.has(slot)) fail("facet listed twice", cell);
    if (cellOf(twin(slot)) !== neighbour) fail("wrong neighbour", cell);
    arcs.set(slot, arc);
    if (neighbour >= 0) arcs.set(twin(slot), reversed(arc));
    if (!arc) continue;
    const [p, q] = ends(slot).map((v) => vertex(mesh, v));
    const miss = Math.max(length(p, arc.curve.at(arc.from)), length(q, arc.curve.at(arc.to)));
    if (miss > 1e-8 * largest) fail("vertex off its curve", cell);
  }

  const sharpCorners = [];
  for (let slot = 0; slot < cells.length; slot++) {
    const cell = cellOf(slot);
    const other = twin(slot);
    if (arcs.has(slot)) {
      if (quality && angles[slot] > 90.001) fail("obtuse angle facing a facet", cell);
    } else if (other === undefined || zones[cell] !== zones[cellOf(other)]) fail("facet missing", cell);
    else if (quality && angles[slot] + angles[other] > 180.001) fail("not Delaunay", cell);

    // The true angle at this vertex, between the tangents of the two sides that meet there.
    const [after, before] = [2, 1].map((k) => 3 * cell + ((slot + k) % 3));
    const here = vertex(mesh, cells[slot]);
    const [u, v] = [arcs.get(after), reversed(arcs.get(before))].map((arc, k) =>
      arc ? departure(arc) : minus(vertex(mesh, ends(slot)[k]), here),
    );
    const isCorner = arcs.has(after) && arcs.has(before);
    if (angle(u, v) < (isCorner ? -0.01 : 0)) fail("folded", cell);
    if (isCorner && angle(u, v) < 28.1) {
      const straight = !arcs.get(after) && !arcs.get(before);
      sharpCorners.push({ at: here, opening: straight ? angles[slot] : 0 });
    }
  }

  const skinny = [...zones.keys()].filter((cell) => Math.min(...angles.slice(3 * cell, 3 * cell + 3)) < 28);
  if (quality && skinny.length > 0) {
    const reach = sidesOf(mesh).reduce((most, side) => Math.max(most, side.length), 0);
    for (const cell of skinny) {
      const smallest = Math.min(...angles.slice(3 * cell, 3 * cell + 3));
      const forces = ({ at, opening }) =>
        smallest > 0.998 * opening && cornersOf(mesh, cell).every((p) => length(p, at) < 1.5 * reach);
      if (!sharpCorners.some(forces)) fail("small angle", cell);
    }
  }
  return skinny.length;
}
