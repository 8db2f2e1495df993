import { meshEdges } from "./edges.js";
import { HalfEdges, withRoom } from "./half-edges.js";
import { checkCellCount } from "./limits.js";
import type { Facet, Mesh } from "./mesh.js";
import { curvedCells } from "./select.js";
import { bentLike, isSteep } from "./slivers.js";
import { quality } from "./triangle.js";

// A triangle's fields: its three sides, of which the first is the next to be halved, and then these.
const DEPTH = 3;
const CHILD = 4;
const FIELDS = 5;

/**
 * The cells of a base mesh, which keep their numbers, and their descendants under newest-vertex bisection
 * (Mitchell 1991), starting from the longest sides. A sliver between curves would fold if it were bisected,
 * so it is quartered as by `refineMesh`, which counts as two bisections.
 */
export class Forest {
  readonly edges: HalfEdges;
  count = 0;
  private leafCount: number;
  private data: Int32Array;
  private readonly slivers = new Set<number>();
  /** The edges whose parts are facets. */
  private readonly lines: { edge: number; names: readonly string[] }[];

  /** `expected` is a guess at the final number of triangles, ancestors included. */
  constructor(
    private readonly base: Mesh,
    expected: number,
  ) {
    this.edges = new HalfEdges(base.points, 6 * expected);
    this.data = new Int32Array(FIELDS * expected);
    this.leafCount = base.zones.length;
    const { count, ofCell } = meshEdges(base);
    const curved = curvedCells(base);
    const made = new Int32Array(count).fill(-1);
    const sides = ofCell.map((edge, slot) => {
      if (made[edge] >= 0) return made[edge] ^ 1;
      const side = slot % 3;
      const a = base.cells[slot - side + ((side + 1) % 3)];
      const b = base.cells[slot - side + ((side + 2) % 3)];
      made[edge] = this.edges.add(a, b, curved.get((slot - side) / 3)?.[side]);
      return made[edge];
    });
    for (let cell = 0; cell < base.zones.length; cell++) {
      this.plant(sides[3 * cell], sides[3 * cell + 1], sides[3 * cell + 2], 0, curved.has(cell));
    }
    this.lines = base.facets.map(({ cell, side, names }) => ({ edge: sides[3 * cell + side], names }));
  }

  side(triangle: number, side: number): number {
    return this.data[FIELDS * triangle + side];
  }

  depth(triangle: number): number {
    return this.data[FIELDS * triangle + DEPTH];
  }

  /** The first of its children, which are consecutive, or 0 for a leaf. */
  child(triangle: number): number {
    return this.data[FIELDS * triangle + CHILD];
  }

  /** The number of children of a triangle that has been split. */
  brood(triangle: number): number {
    return 2 * (this.depth(this.child(triangle)) - this.depth(triangle));
  }

  /** Gives a leaf children, and adds to `pending` the neighbours that are left with a hanging vertex. */
  split(triangle: number, pending: number[]): void {
    const { edges } = this;
    const sliver = this.slivers.has(triangle);
    for (let side = 0; side < (sliver ? 3 : 1); side++) {
      const edge = this.side(triangle, side);
      if (edges.first(edge)) continue;
      edges.halve(edge);
      if (edges.owner(edge ^ 1) >= 0) pending.push(edges.owner(edge ^ 1));
    }
    this.data[FIELDS * triangle + CHILD] = this.count;
    this.leafCount += sliver ? 3 : 1;
    checkCellCount(this.leafCount);
    if (sliver) this.quarter(triangle);
    else this.bisect(triangle);
  }

  private bisect(triangle: number): void {
    const { edges } = this;
    const cut = this.side(triangle, 0);
    const depth = this.depth(triangle) + 1;
    const median = edges.add(edges.origin(edges.second(cut)), edges.origin(this.side(triangle, 2)));
    this.add(this.side(triangle, 2), edges.first(cut), median, depth);
    this.add(this.side(triangle, 1), median ^ 1, edges.second(cut), depth);
  }

  /** Each inner edge bends like the side parallel to it, as under the quadratic map of the cell. */
  private quarter(triangle: number): void {
    const { edges } = this;
    const depth = this.depth(triangle) + 2;
    const [a, b, c] = [0, 1, 2].map((i) => {
      const [parallel, before, after] = [0, 1, 2].map((k) => this.side(triangle, (i + k) % 3));
      const [p, q] = [after, before].map((edge) => edges.origin(edges.second(edge)));
      const arc = edges.arc(parallel);
      const edge = edges.add(p, q, arc && bentLike(arc, edges.point(p), edges.point(q)));
      if (arc) this.lines.push({ edge, names: [] });
      this.plant(edge, edges.second(before), edges.first(after), depth, true);
      return edge ^ 1;
    });
    this.plant(a, b, c, depth, true);
  }

  /** Adds a triangle whose longest side is the first to be halved. */
  private plant(a: number, b: number, c: number, depth: number, curved: boolean): void {
    const { edges } = this;
    if (curved && isSliver(edges, [a, b, c])) this.slivers.add(this.count);
    const longest = Math.max(edges.chord(a), edges.chord(b), edges.chord(c));
    if (edges.chord(a) === longest) this.add(a, b, c, depth);
    else if (edges.chord(b) === longest) this.add(b, c, a, depth);
    else this.add(c, a, b, depth);
  }

  private add(a: number, b: number, c: number, depth: number): void {
    const triangle = this.count++;
    const data = withRoom(this.data, FIELDS * this.count);
    this.data = data;
    data[FIELDS * triangle] = a;
    data[FIELDS * triangle + 1] = b;
    data[FIELDS * triangle + 2] = c;
    data[FIELDS * triangle + DEPTH] = depth;
    for (let side = 0; side < 3; side++) this.edges.own(data[FIELDS * triangle + side], triangle);
  }

  /** The mesh of the leaves, which must be conforming, and the triangle that each of its cells is. */
  harvest(): { mesh: Mesh; leaves: Int32Array } {
    const { base, edges, leafCount } = this;
    if (this.count === base.zones.length) return { mesh: base, leaves: base.zones.map((_, cell) => cell) };
    const [leaves, zones, cells] = [1, 1, 3].map((width) => new Int32Array(width * leafCount));
    const cellOf = new Int32Array(this.count);
    let cell = 0;
    const gather = (triangle: number, zone: number): void => {
      const child = this.child(triangle);
      if (child) {
        for (let k = 0; k < this.brood(triangle); k++) gather(child + k, zone);
        return;
      }
      for (let i = 0; i < 3; i++) cells[3 * cell + i] = edges.origin(this.side(triangle, (i + 2) % 3));
      leaves[cell] = triangle;
      zones[cell] = zone;
      cellOf[triangle] = cell++;
    };
    for (let root = 0; root < base.zones.length; root++) gather(root, base.zones[root]);

    const facets: Facet[] = [];
    const follow = (edge: number, names: readonly string[]): void => {
      if (edges.first(edge)) {
        follow(edges.first(edge), names);
        follow(edges.second(edge), names);
        return;
      }
      const [own, other] = [edges.owner(edge), edges.owner(edge ^ 1)];
      const side = [0, 1, 2].findIndex((i) => this.side(own, i) === edge);
      const facet = { cell: cellOf[own], side, neighbour: other < 0 ? -1 : cellOf[other], names };
      const arc = edges.arc(edge);
      facets.push(arc ? { ...facet, arc } : facet);
    };
    for (const { edge, names } of this.lines) follow(edge, names);
    const points = new Float64Array(edges.points);
    return { mesh: { dimension: 2, points, cells, zones, zoneNames: base.zoneNames, facets }, leaves };
  }
}

function isSliver(edges: HalfEdges, sides: readonly number[]): boolean {
  const corners = Float64Array.from(sides.flatMap((edge) => edges.point(edges.origin(edge))));
  return sides.some((edge) => isSteep(edges.arc(edge), quality(corners, 0, 1, 2)));
}
