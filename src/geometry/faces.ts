import { foot, offset, reach } from "./arc.js";
import type { Arrangement } from "./arrangement.js";
import { boxAround, extent } from "./box.js";
import { BoxTree } from "./box-tree.js";
import type { Point } from "./curve.js";
import { Partition } from "./partition.js";

/**
 * The faces into which the chords of an arrangement cut the plane; face 0 is the unbounded one.
 * Half-edge 2i runs along link i, and 2i + 1 against it.
 */
export class Faces {
  readonly count: number;
  /** The face on the left of each half-edge. */
  readonly leftOf: Int32Array;
  private readonly tree: BoxTree;
  private readonly left: number;
  private readonly stride: number;

  constructor(private readonly arrangement: Arrangement) {
    const { points, links } = arrangement;
    this.tree = BoxTree.of(
      links.map((link) => boxAround([points[link.a], points[link.b]], link.straight ? 0 : reach(link))),
    );
    const box = boxAround(points);
    this.left = box[0];
    this.stride = extent(box) / (links.length + 1);
    const leaving = points.map((): number[] => []);
    const angles = new Float64Array(2 * links.length);
    const pieces = new Partition(points.length);
    links.forEach(({ a, b }, i) => {
      leaving[a].push(2 * i);
      leaving[b].push(2 * i + 1);
      angles[2 * i] = Math.atan2(points[b][1] - points[a][1], points[b][0] - points[a][0]);
      angles[2 * i + 1] = Math.atan2(points[a][1] - points[b][1], points[a][0] - points[b][0]);
      pieces.join(a, b);
    });

    // Member h + 1 is the left of half-edge h, and member 0 is the outside.
    const sides = new Partition(2 * links.length + 1);
    const leftmost = new Map<number, number>();
    leaving.forEach((fan, v) => {
      if (fan.length === 0) return;
      fan.sort((g, h) => angles[g] - angles[h]);
      for (let k = 0; k < fan.length; k++) sides.join(fan[k] + 1, (fan[(k + 1) % fan.length] ^ 1) + 1);
      const best = leftmost.get(pieces.find(v));
      if (best === undefined || points[v][0] < points[best][0]) leftmost.set(pieces.find(v), v);
    });
    for (const v of leftmost.values())
      sides.join(leaving[v][leaving[v].length - 1] + 1, this.facing(points[v]) + 1);

    const numbers = new Map([[0, 0]]);
    this.leftOf = new Int32Array(2 * links.length).map((_, h) => {
      const side = sides.find(h + 1);
      const face = numbers.get(side) ?? numbers.size;
      numbers.set(side, face);
      return face;
    });
    this.count = numbers.size;
  }

  /** The face that holds the point, as bounded by the true curves. */
  at(point: Point): number {
    const { points, links } = this.arrangement;
    let half = this.facing(point);
    let nearest = Infinity;
    this.tree.search([...point, ...point], (i) => {
      const link = links[i];
      if (link.straight) return;
      const { along, gap } = foot(link, point);
      const betweenChordAndArc =
        along > 0 && along < 1 && gap * offset(points[link.a], points[link.b], point) <= 0;
      if (betweenChordAndArc && Math.abs(gap) < nearest)
        [half, nearest] = [gap > 0 ? 2 * i : 2 * i + 1, Math.abs(gap)];
    });
    return half < 0 ? 0 : this.leftOf[half];
  }

  /** The downward half-edge that a ray to the left, from just above the point, meets first; or -1. */
  private facing(point: Point): number {
    // Short rays come first, so that a row of holes does not take quadratic time.
    for (let length = this.stride; length > 0 && length < point[0] - this.left; length *= 8) {
      const found = this.facingFrom(point[0] - length, point);
      if (found >= 0) return found;
    }
    return this.facingFrom(-Infinity, point);
  }

  /** The same for a ray that ends at the abscissa `end`. */
  private facingFrom(end: number, [x, y]: Point): number {
    const { points, links } = this.arrangement;
    let [found, nearest, steepest] = [-1, end, Infinity];
    this.tree.search([end, y, x, y], (i) => {
      const [a, b] = [points[links[i].a], points[links[i].b]];
      const [low, high] = a[1] < b[1] ? [a, b] : [b, a];
      if (!(low[1] <= y && y < high[1])) return;
      const slope = (high[0] - low[0]) / (high[1] - low[1]);
      const hit = Math.max(low[0] + slope * (y - low[1]), Math.min(a[0], b[0]));
      if (hit < x && (hit > nearest || (hit === nearest && slope > steepest))) {
        [found, nearest, steepest] = [high === a ? 2 * i : 2 * i + 1, hit, slope];
      }
    });
    return found;
  }
}
