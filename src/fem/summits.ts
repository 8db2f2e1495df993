import { Partition } from "../geometry/partition.js";
import { meshEdges } from "../mesh/edges.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Spot } from "./bernstein.js";
import { CellMap } from "./cell-map.js";
import { islandsOf } from "./islands.js";
import type { Peak } from "./peaks.js";
import { Relief } from "./relief.js";
import type { LagrangeSpace } from "./space.js";

export interface Summit extends Peak {
  /** The diameter of the component's bounding box. */
  readonly spread: number;
  /** The number of cells that the component touches. */
  readonly cells: number;
}

/** An island in the domain; `value` is its height above the floor. */
interface Part extends Peak {
  readonly cell: number;
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** One peak for each connected component of { sign·u_h ≥ floor }, in the order of x and then of y. */
export function summits(space: LagrangeSpace, u: Float64Array, sign: 1 | -1, floor: number): Summit[] {
  const { geometry, element } = space;
  const relief = Relief.of(element);
  const map = new CellMap(geometry);
  const meet = meetings(geometry.mesh);
  const parts: Part[] = [];
  const links: [number, number][] = [];
  for (let cell = 0; cell < geometry.cellCount; cell++) {
    if (!relief.load(space, u, sign, floor, cell, 0)) continue;
    const place = ({ xi, eta }: Spot): number[] => map.move(cell, xi, eta).point();
    for (const { spots, shore } of islandsOf(relief, element.dimension)) {
      for (const spot of spots) {
        const other = meet(cell, spot, parts.length);
        if (other !== parts.length) links.push([parts.length, other]);
      }
      const top = highestOf(spots);
      const points = spots.concat(shore).map(place);
      parts.push({ cell, value: top.value, point: place(top), ...boxOf(points) });
    }
  }

  const partition = new Partition(parts.length);
  for (const [a, b] of links) partition.join(a, b);
  const components = parts.map((): Part[] => []);
  for (const [i, part] of parts.entries()) components[partition.find(i)].push(part);
  const found = components
    .filter((members) => members.length > 0)
    .map((members): Summit => {
      const { value, point } = highestOf(members);
      const { low, high } = boxOf(members.flatMap((part) => [part.low, part.high]));
      const spread = Math.hypot(...high.map((c, axis) => c - low[axis]));
      return { value: floor + value, point, spread, cells: new Set(members.map(({ cell }) => cell)).size };
    });
  return byPosition(found, geometry.mesh);
}

function highestOf<T extends { readonly value: number }>(items: readonly T[]): T {
  return items.reduce((best, item) => (item.value > best.value ? item : best));
}

function boxOf(points: readonly (readonly number[])[]): Pick<Part, "low" | "high"> {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    points[0].map((first, axis) => points.reduce((bound, point) => pick(bound, point[axis]), first)),
  );
  return { low, high };
}

/** Gives a function that tells which part first came to a point on the rim of a cell; else it is `part`. */
function meetings(mesh: Mesh): (cell: number, spot: Spot, part: number) => number {
  const { dimension, cells } = mesh;
  const { ofCell } = meshEdges(mesh);
  const atVertex = new Map<number, number>();
  const onEdge = new Map<number, { along: number; part: number }[]>();
  return (cell, { xi, eta }, part) => {
    const lambda = [1 - xi - eta, xi, eta];
    const corner = lambda.findIndex((value) => value > 1 - 1e-12);
    if (corner >= 0) {
      const vertex = cells[(dimension + 1) * cell + corner];
      const first = atVertex.get(vertex) ?? part;
      atVertex.set(vertex, first);
      return first;
    }
    const side = lambda.findIndex((value) => value < 1e-12);
    if (dimension === 1 || side < 0) return part;
    const [a, b] = [(side + 1) % 3, (side + 2) % 3];
    const along = lambda[cells[3 * cell + a] < cells[3 * cell + b] ? a : b];
    const visits = onEdge.get(ofCell[3 * cell + side]) ?? [];
    onEdge.set(ofCell[3 * cell + side], visits);
    const first = visits.find((visit) => Math.abs(visit.along - along) < 1e-5);
    if (!first) visits.push({ along, part });
    return first?.part ?? part;
  };
}

/** Peaks whose x differ by less than a millionth of the domain's width stand in one column. */
function byPosition(peaks: Summit[], { dimension, points }: Mesh): Summit[] {
  peaks.sort((a, b) => a.point[0] - b.point[0]);
  if (dimension === 1) return peaks;
  const xs = points.filter((_, i) => i % 2 === 0);
  const near = 1e-6 * (xs.reduce((a, b) => Math.max(a, b)) - xs.reduce((a, b) => Math.min(a, b)));
  const columns: Summit[][] = [];
  peaks.forEach((peak, i) => {
    if (i === 0 || peak.point[0] - peaks[i - 1].point[0] > near) columns.push([]);
    columns[columns.length - 1].push(peak);
  });
  return columns.flatMap((column) => column.sort((a, b) => a.point[1] - b.point[1]));
}
