import type { Ray, Vector3 } from "three";
import { clamp } from "./scale.js";
import { memo, type Sheet } from "./sheet.js";

/** A sheet's triangles sorted into a square grid, so that a ray meets about √n of n. All is in the sheet's fractions. */
export class Bins {
  private readonly side: number;
  private readonly starts: Int32Array;
  private readonly members: Int32Array;

  constructor(private readonly sheet: Sheet) {
    this.side = Math.ceil(Math.sqrt(sheet.triangles.length / 3 / 16)) || 1;
    const starts = new Int32Array(this.side ** 2 + 1);
    this.visit((bin) => starts[bin]++);
    for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
    const members = new Int32Array(starts[starts.length - 1]);
    this.visit((bin, at) => {
      members[--starts[bin]] = at;
    });
    this.starts = starts;
    this.members = members;
  }

  /** Where a ray first meets the surface with the given height at each point. */
  cast(ray: Ray, height: (point: number) => number): Vector3 | undefined {
    const { origin, direction } = ray;
    const { side, starts, members } = this;
    let nearest = Number.POSITIVE_INFINITY;
    for (let column = 0; column < side; column++) {
      // The y of the ray where it enters and leaves this column.
      const ys = [column, column + 1].map(
        (x) => origin.y + direction.y * ((x / side - origin.x) / direction.x),
      );
      if (direction.x === 0) {
        if (column !== this.binOf(origin.x)) continue;
        [ys[0], ys[1]] = direction.y === 0 ? [origin.y, origin.y] : [0, 1];
      }
      const [low, high] = [Math.min(...ys), Math.max(...ys)];
      if (high < 0 || low > 1) continue;
      const end = starts[column * side + this.binOf(high) + 1];
      for (let k = starts[column * side + this.binOf(low)]; k < end; k++) {
        nearest = Math.min(nearest, this.meet(ray, members[k], height));
      }
    }
    return Number.isFinite(nearest) ? ray.at(nearest, origin.clone()) : undefined;
  }

  /** The ray's parameter at a triangle, or infinity (Möller and Trumbore 1997). */
  private meet({ origin, direction: d }: Ray, at: number, height: (point: number) => number): number {
    const { points, triangles } = this.sheet;
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    const [x, y, z] = [points[2 * a], points[2 * a + 1], height(a)];
    const [x1, y1, z1] = [points[2 * b] - x, points[2 * b + 1] - y, height(b) - z];
    const [x2, y2, z2] = [points[2 * c] - x, points[2 * c + 1] - y, height(c) - z];
    const [sx, sy, sz] = [origin.x - x, origin.y - y, origin.z - z];
    const [px, py, pz] = [d.y * z2 - d.z * y2, d.z * x2 - d.x * z2, d.x * y2 - d.y * x2];
    const [qx, qy, qz] = [sy * z1 - sz * y1, sz * x1 - sx * z1, sx * y1 - sy * x1];
    const determinant = x1 * px + y1 * py + z1 * pz;
    const u = (sx * px + sy * py + sz * pz) / determinant;
    const v = (d.x * qx + d.y * qy + d.z * qz) / determinant;
    const t = (x2 * qx + y2 * qy + z2 * qz) / determinant;
    // The slack covers the rounding of the points, so that a point on a border is found.
    return u >= -1e-4 && v >= -1e-4 && u + v <= 1 + 1e-4 && t >= 0 ? t : Number.POSITIVE_INFINITY;
  }

  private binOf(fraction: number): number {
    return clamp(Math.floor(fraction * this.side), 0, this.side - 1);
  }

  /** Calls back for each triangle with each bin that its bounding box touches. */
  private visit(touch: (bin: number, at: number) => void): void {
    const { points, triangles } = this.sheet;
    for (let at = 0; at < triangles.length; at += 3) {
      const a = 2 * triangles[at];
      const b = 2 * triangles[at + 1];
      const c = 2 * triangles[at + 2];
      const right = this.binOf(Math.max(points[a], points[b], points[c]));
      const low = this.binOf(Math.min(points[a + 1], points[b + 1], points[c + 1]));
      const high = this.binOf(Math.max(points[a + 1], points[b + 1], points[c + 1]));
      for (let column = this.binOf(Math.min(points[a], points[b], points[c])); column <= right; column++) {
        for (let row = low; row <= high; row++) touch(column * this.side + row, at);
      }
    }
  }
}

export const binsOf = memo((sheet: Sheet) => new Bins(sheet));
