// What VTK's legacy and XML formats share: the types of cells, and tags in the cell data.
import type { RawMesh } from "../../mesh/import/raw.js";
import { labeller } from "./tags.js";

export interface Field {
  readonly integer: boolean;
  values(): Float64Array;
}

export interface Grid {
  readonly points: Float64Array;
  readonly connectivity: Float64Array;
  /** Where each cell ends in `connectivity`. */
  readonly ends: ArrayLike<number>;
  readonly types: ArrayLike<number>;
  /** The cell data with one component. */
  readonly fields: ReadonlyMap<string, Field>;
}

export const [VERTICES, POLYLINE, STRIP, POLYGON] = [2, 4, 6, 7];
const [TRIANGLE, PIXEL, LAGRANGE_TRIANGLE, LAGRANGE_QUAD] = [5, 8, 69, 70];
const LINES = [3, 21, 35, 68];
const SOLIDS = [10, 11, 12, 13, 14, 15, 16, 24, 25, 26, 27, 29, 31, 32, 33, 37, 41, 42, 71, 72, 73, 74];
/** Corners, order and nodes. */
const FIXED = new Map([
  [PIXEL, [4, 1, 4]],
  [9, [4, 1, 4]],
  [22, [3, 2, 6]],
  [34, [3, 2, 7]],
  [23, [4, 2, 8]],
  [28, [4, 2, 9]],
]);

function layoutOf(type: number, nodes: number): number[] | undefined {
  if (type === POLYGON) return nodes === 3 || nodes === 4 ? [nodes, 1, nodes] : undefined;
  // Gmsh writes triangles of high order under the plain type.
  if (type !== TRIANGLE && type !== LAGRANGE_TRIANGLE && type !== LAGRANGE_QUAD) return FIXED.get(type);
  const order = type === LAGRANGE_QUAD ? Math.sqrt(nodes) - 1 : (Math.sqrt(8 * nodes + 1) - 3) / 2;
  return Number.isInteger(order) && order > 0 ? [type === LAGRANGE_QUAD ? 4 : 3, order, nodes] : undefined;
}

/** Names of fields that hold tags, the best first. */
const TAGS = [
  /^regions?$/i,
  /physical/i,
  /^mat(erial)?s?[_ ]?(ids?)?$/i,
  /^CellEntityIds$|:ref$|^(zone|attribute)$/i,
];
const NO_TAGS = /^vtk|^gmsh:|^boundary$|global|original|^(cell|element)[_ ]?ids?$|partition|rank/i;
const MOST_TAGS = 1000;

/** The name of the field that gives the regions. */
function tagField(raw: RawMesh, grids: readonly Grid[]): string | undefined {
  const fields = [...(grids[0]?.fields ?? [])];
  for (const pattern of TAGS) {
    const known = fields.find(
      ([name, field]) => pattern.test(name) && field.values().every(Number.isInteger),
    );
    if (known) return known[0];
  }
  const [name, other] = fields
    .filter(
      ([own, field]) => field.integer && !NO_TAGS.test(own) && new Set(field.values()).size <= MOST_TAGS,
    )
    .map(([own]) => own);
  if (other) raw.warn(`The regions are taken from the cell field "${name}", and not from "${other}".`);
  return name;
}

/** Adds the pieces of a file. `data` are the arrays of the whole file: rows of [tag, dimension] get its name. */
export function addGrids(
  raw: RawMesh,
  grids: readonly Grid[],
  data: ReadonlyMap<string, Float64Array>,
): void {
  const names = new Map<string, string[]>();
  for (const [name, values] of data) {
    if (values.length % 2 === 1 || !values.every(Number.isInteger)) continue;
    for (let i = 0; i < values.length; i += 2) {
      const key = `${values[i + 1]} ${values[i]}`;
      names.set(key, [...(names.get(key) ?? []), name]);
    }
  }
  const chosen = tagField(raw, grids) ?? "";
  const tagged = grids.some(({ fields }) =>
    fields
      .get(chosen)
      ?.values()
      .some((tag) => tag > 0),
  );
  const labelOf = labeller(raw, tagged && names.size === 0 && !/^gmsh:/.test(chosen), names);
  for (const { points, connectivity, ends, types, fields } of grids) {
    const [regions, boundaries = regions, ghosts] = [chosen, "boundary", "vtkGhostType"].map((name) => {
      const values = fields.get(name)?.values();
      if (!values || values.length === types.length) return values;
      throw raw.error(`the cell field "${name}" has ${values.length} values for ${types.length} cells`);
    });
    if (ends.length !== types.length)
      throw raw.error(`the file has ${ends.length} cells, but ${types.length} cell types`);
    const first = raw.nodes.length / 3;
    for (const x of points) raw.nodes.push(x);
    for (let cell = 0; cell < types.length; cell++) {
      const [start, end] = [cell > 0 ? ends[cell - 1] : 0, ends[cell]];
      if (!(Number.isInteger(end) && start <= end && end <= connectivity.length))
        throw raw.error(`the offset of cell ${cell} is out of range`);
      const nodes: number[] = [];
      for (let i = start; i < end; i++) {
        const node = connectivity[i];
        if (!(Number.isInteger(node) && node >= 0 && 3 * node < points.length))
          throw raw.error(`cell ${cell} has the point ${node}, which is out of range`);
        nodes.push(first + node);
      }
      if (ghosts && ghosts[cell] & 1) continue;
      const isLine = types[cell] === POLYLINE || LINES.includes(types[cell]);
      const tag = (isLine ? boundaries : regions)?.[cell] ?? -1;
      addCell(raw, types[cell], nodes, tag < 0 ? 0 : labelOf(isLine ? 1 : 2, tag));
    }
  }
}

function addCell(raw: RawMesh, type: number, nodes: number[], label: number): void {
  if (type <= VERTICES) return;
  if (type === POLYLINE || type === STRIP || LINES.includes(type)) {
    const corners = type === STRIP ? 3 : 2;
    const path = LINES.includes(type) ? nodes.slice(0, 2) : nodes;
    for (let i = 0; i + corners <= path.length; i++) {
      const part = path.slice(i, i + corners);
      // A strip turns by repeating a point.
      if (new Set(part).size === corners) raw.add(corners, 1, label, part);
    }
    return;
  }
  const layout = layoutOf(type, nodes.length);
  if (layout?.[2] !== nodes.length) {
    throw raw.error(
      SOLIDS.includes(type)
        ? `this is a 3D mesh: it has ${type === 10 ? "tetrahedra" : `volume cells of VTK's type ${type}`}`
        : `${type === POLYGON ? "a polygon" : `a cell of VTK's type ${type}`} with ${nodes.length} points is not supported`,
      "Give a plane mesh of triangles or quadrilaterals.",
    );
  }
  const [corners, order] = layout;
  if (type === PIXEL) [nodes[2], nodes[3]] = [nodes[3], nodes[2]];
  // The last two sides of this type run along the axes, and so against the way round.
  for (let side = 2; type === LAGRANGE_QUAD && side < 4; side++) {
    const at = 4 + side * (order - 1);
    nodes.splice(at, order - 1, ...nodes.slice(at, at + order - 1).reverse());
  }
  raw.add(corners, order, label, nodes);
}
