import type { Point } from "../geometry/curve.js";
import type { PlanarGraph } from "../geometry/graph.js";
import type { Boundary } from "./boundary.js";
import { halfEdge } from "./constrained.js";
import type { Draft } from "./draft.js";
import { GRADING } from "./size.js";
import { type Triangulation, triangleOf } from "./triangulation.js";

const ROW = Math.sqrt(3) / 2;
/** The least distance from the vertices of the outline, in sizes. */
const CLEARANCE = 3;

/**
 * Equilateral triangles for the parts of a domain that are far from its outline. Their circumcircles are empty, so
 * they can be laid into a Delaunay triangulation of the outline and their rim without any search.
 *
 * Odd rows are shifted by half a size. Above node k, triangle 2k points down and triangle 2k + 1 points up.
 */
export class Lattice {
  /** The nodes that lack a neighbour, in order along the rim. */
  private readonly rim: number[] = [];
  private readonly columns: number;
  private readonly kept: Uint8Array;

  constructor(
    private readonly graph: PlanarGraph,
    private readonly boundary: Boundary,
    private readonly size: number,
  ) {
    const [x0, y0, x1, y1] = graph.box;
    const columns = Math.ceil((x1 - x0) / size);
    const rows = Math.ceil((y1 - y0) / (ROW * size));
    const kept = new Uint8Array(columns * rows);
    [this.columns, this.kept] = [columns, kept];
    for (let j = 1; j < rows - 1; j++) kept.fill(1, j * columns + 1, (j + 1) * columns - 1);
    boundary.points.forEach(([x, y], v) => {
      const radius = CLEARANCE + (1 - boundary.sizes[v] / size) / GRADING;
      const [u, w] = [(x - x0) / size, (y - y0) / size];
      for (let j = Math.max(0, Math.ceil((w - radius) / ROW)); j < rows && j * ROW < w + radius; j++) {
        const half = Math.sqrt(Math.max(0, radius ** 2 - (j * ROW - w) ** 2));
        const node = (at: number) =>
          j * columns + Math.max(0, Math.min(columns, Math.ceil(at - (j & 1) / 2)));
        kept.fill(0, node(u - half), node(u + half));
      }
    });
    // No outline crosses a run of kept nodes.
    for (let k = kept.indexOf(1); k >= 0; ) {
      const end = kept.indexOf(0, k);
      if (!graph.contains([this.x(k), this.y(k)])) kept.fill(0, k, end);
      k = kept.indexOf(1, end);
    }
    this.traceRim();
  }

  /** The boundary with the rim's nodes as further points. */
  get outline(): Boundary {
    const { points, sizes, segments } = this.boundary;
    return {
      points: points.concat(this.rim.map((k): Point => [this.x(k), this.y(k)])),
      sizes: sizes.concat(this.rim.map(() => this.size)),
      segments,
    };
  }

  /** Replaces the triangles within the rim, in a new draft of `outline`. */
  layInto({ mesh, sizes }: Draft): void {
    const { kept, columns } = this;
    const vertexOf = new Int32Array(kept.length).fill(-1);
    this.rim.forEach((k, i) => {
      vertexOf[k] = this.boundary.points.length + i;
    });
    const whole = new Uint8Array(2 * kept.length);
    for (let k = columns; k < kept.length; k++) {
      if (!kept[k]) continue;
      const above = this.above(k);
      whole[2 * k] = kept[above] & kept[above - 1];
      whole[2 * k + 1] = kept[above] & kept[k + 1];
      if (vertexOf[k] >= 0) continue;
      vertexOf[k] = mesh.addVertex(this.x(k), this.y(k));
      sizes.push(this.size);
    }

    const { seams, vacant } = this.hollow(mesh, whole, vertexOf);
    const numbers = new Int32Array(whole.length).fill(-1);
    for (let t = 0; t < whole.length; t++) if (whole[t]) numbers[t] = vacant.pop() ?? mesh.triangles++;
    const { origin, twin, segment, zone, leaving } = mesh;
    const lay = (t: number) => {
      for (let i = 0; i < 3; i++) {
        const e = 3 * numbers[t] + i;
        const neighbour = numbers[this.across(t, i)];
        const seam = neighbour < 0 ? seams.get(3 * t + i) : undefined;
        origin[e] = vertexOf[this.corner(t, i)];
        leaving[origin[e]] = e;
        segment[e] = -1;
        if (seam) mesh.link(e, seam.outer, -1);
        else twin[e] = 3 * neighbour + ((i + 2 - (t & 1)) % 3);
        // Side 2 is on the left.
        if (i === 2) zone[numbers[t]] = seam ? seam.zone : zone[neighbour];
      }
    };
    for (let t = 0; t < whole.length; t++) if (whole[t]) lay(t);
  }

  /** What lies beyond each outer side of the lattice's triangles, and the mesh's triangles within those sides. */
  private hollow(mesh: Triangulation, whole: Uint8Array, vertexOf: Int32Array) {
    const { twin, zone } = mesh;
    const seams = new Map<number, { outer: number; zone: number }>();
    const inner = new Set<number>();
    for (const k of this.rim) {
      const below = this.above(k) - 2 * this.columns;
      for (const t of [2 * k - 1, 2 * k, 2 * k + 1, 2 * below - 2, 2 * below - 1, 2 * below]) {
        for (let i = 0; whole[t] && i < 3; i++) {
          if (this.corner(t, i) !== k || whole[this.across(t, i)]) continue;
          const e = halfEdge(mesh, vertexOf[k], vertexOf[this.corner(t, (i + 1) % 3)]);
          seams.set(3 * t + i, { outer: twin[e], zone: zone[triangleOf(e)] });
          inner.add(e);
        }
      }
    }
    const within = new Set([...inner].map(triangleOf));
    for (const t of within) {
      for (let e = 3 * t; e < 3 * t + 3; e++) if (!inner.has(e)) within.add(triangleOf(twin[e]));
    }
    return { seams, vacant: [...within] };
  }

  private x(k: number): number {
    return this.graph.box[0] + this.size * ((k % this.columns) + ((k / this.columns) & 1) / 2);
  }

  private y(k: number): number {
    return this.graph.box[1] + this.size * ROW * Math.floor(k / this.columns);
  }

  /** The neighbour up and to the right. */
  private above(k: number): number {
    return k + this.columns + ((k / this.columns) & 1);
  }

  private corner(t: number, i: number): number {
    const k = t >> 1;
    if (i === 0) return k;
    return t & 1 && i === 1 ? k + 1 : this.above(k) - (t & 1 ? 0 : i - 1);
  }

  /** The triangle beyond the side that starts at corner i. */
  private across(t: number, i: number): number {
    if (i === 2) return t - 1;
    if (i === (t & 1)) return t + 1;
    const above = this.above(t >> 1);
    return t & 1 ? 2 * (above - 2 * this.columns) : 2 * above - 1;
  }

  private traceRim(): void {
    const { kept, columns } = this;
    const waiting = kept.map((keeps, k) => {
      if (!keeps) return 0;
      const up = this.above(k);
      const down = up - 2 * columns;
      return 1 ^ (kept[k - 1] & kept[k + 1] & kept[up] & kept[up - 1] & kept[down] & kept[down - 1]);
    });
    for (let seed = waiting.indexOf(1); seed >= 0; seed = waiting.indexOf(1, seed)) {
      const stack = [seed];
      for (let k = stack.pop(); k !== undefined; k = stack.pop()) {
        if (!waiting[k]) continue;
        waiting[k] = 0;
        this.rim.push(k);
        const up = this.above(k);
        stack.push(k - 1, k + 1, up, up - 1, up - 2 * columns, up - 2 * columns - 1);
      }
    }
  }
}
