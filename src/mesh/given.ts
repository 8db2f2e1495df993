// A mesh as a shape of the domain.
import { distance, offset, pointOn, projection } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import { Partition } from "../geometry/partition.js";
import { type Drawing, type DrawingLine, ownNames, type Shape, type ShapeOf } from "../geometry/shape.js";
import { meshEdges } from "./edges.js";
import { measuresOf } from "./measures.js";
import type { Mesh } from "./mesh.js";
import { curvedCells, facetVertices } from "./select.js";

/** The shape, if the domain is one mesh and nothing else. */
export function loneMesh(shapes: readonly Shape[]): ShapeOf<"mesh"> | undefined {
  const [shape] = shapes;
  return shapes.length === 1 && shape.kind === "mesh" && !shape.cut ? shape : undefined;
}

/** The mesh with the shape's scale and name. */
export function placedMesh(shape: ShapeOf<"mesh">): Mesh {
  const { mesh, scale = 1 } = shape;
  const named = (names: readonly string[]): string[] => [...new Set([...ownNames(shape), ...names])];
  const scaled = ([x, y]: Point): Point => [scale * x, scale * y];
  return {
    ...mesh,
    points: mesh.points.map((x) => scale * x),
    zoneNames: mesh.zoneNames.map(named),
    facets: mesh.facets.map(({ arc, ...facet }) => ({
      ...facet,
      names: facet.neighbour < 0 ? named(facet.names) : facet.names,
      ...(arc && { arc: { ...arc, curve: { at: (s: number) => scaled(arc.curve.at(s)) } } }),
    })),
  };
}

/** A mesh becomes the drawing of its outline, interfaces and named lines. Other shapes stay. */
export function outlined(shape: Shape): Shape {
  if (shape.kind !== "mesh") return shape;
  const { mesh, ...common } = shape;
  return { ...common, kind: "drawing", drawing: drawingOf(mesh) };
}

function drawingOf(mesh: Mesh): Drawing {
  const { points, cells, zones, zoneNames } = mesh;
  const point = (v: number): Point => [points[2 * v], points[2 * v + 1]];
  const drawn = mesh.facets.filter(
    ({ cell, neighbour, names }) => neighbour < 0 || names.length > 0 || zones[cell] !== zones[neighbour],
  );
  const lines = drawn.map((facet): DrawingLine => {
    const [start, end] = facetVertices(mesh, facet).map(point);
    return { names: facet.names, ...(facet.arc ?? { start, end }) };
  });

  // Each face gets a point in the middle of its largest cell.
  const { count, ofCell } = meshEdges(mesh);
  const walls = new Set(drawn.map(({ cell, side }) => ofCell[3 * cell + side]));
  const faces = new Partition(zones.length);
  const met = new Int32Array(count).fill(-1);
  ofCell.forEach((edge, slot) => {
    if (met[edge] < 0) met[edge] = Math.floor(slot / 3);
    else if (!walls.has(edge)) faces.join(met[edge], Math.floor(slot / 3));
  });
  const areas = measuresOf(mesh);
  const largest = new Map<number, number>();
  areas.forEach((area, cell) => {
    if (area >= areas[largest.get(faces.find(cell)) ?? cell]) largest.set(faces.find(cell), cell);
  });
  const curved = curvedCells(mesh);
  const regions = Array.from(largest.values(), (cell) => {
    const middle = (axis: number): number =>
      [0, 1, 2].reduce((sum, i) => {
        const arc = curved.get(cell)?.[i];
        const [a, m, b] = [0, 0.5, 1].map((t) => (arc ? pointOn(arc, t)[axis] : 0));
        return sum + points[2 * cells[3 * cell + i] + axis] / 3 + (4 / 9) * (m - (a + b) / 2);
      }, 0);
    return { at: [middle(0), middle(1)] as const, names: zoneNames[zones[cell]] };
  });
  return { lines: straightened(lines), holes: [], regions, onlyRegions: true };
}

/** Joins straight lines that continue each other, so that the new mesh may be coarser than the old. */
function straightened(lines: readonly DrawingLine[]): DrawingLine[] {
  const meeting = new Map<string, number[]>();
  const endsOf = (line: DrawingLine): Point[] =>
    "curve" in line ? [pointOn(line, 0), pointOn(line, 1)] : [line.start, line.end];
  const ends = lines.map(endsOf);
  ends.flat().forEach((point, i) => {
    meeting.set(String(point), [...(meeting.get(String(point)) ?? []), i]);
  });
  const taken = new Uint8Array(lines.length);
  return lines.flatMap((line, first): DrawingLine[] => {
    if (taken[first]) return [];
    if ("curve" in line) return [line];
    taken[first] = 1;
    const [start, end] = [0, 1].map((side) => {
      const origin = ends[first][1 - side];
      for (let tip = ends[first][side]; ; ) {
        const here = meeting.get(String(tip)) ?? [];
        const other = here.length === 2 ? here.find((i) => !taken[i >> 1]) : undefined;
        if (other === undefined) return tip;
        const [following, far] = [lines[other >> 1], ends[other >> 1][1 - (other & 1)]];
        const continues =
          !("curve" in following) &&
          String(following.names) === String(line.names) &&
          projection(origin, tip, far) > 1 &&
          Math.abs(offset(origin, far, tip)) <= 1e-10 * distance(tip, far);
        if (!continues) return tip;
        taken[other >> 1] = 1;
        tip = far;
      }
    });
    return [{ start, end, names: line.names }];
  });
}
