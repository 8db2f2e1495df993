import { BufferAttribute, BufferGeometry, DynamicDrawUsage, Sphere } from "three";
import type { Point } from "./scene.js";
import { type Sheet, sumSlopes } from "./sheet.js";

function geometryOf(index: Uint32Array, attributes: Record<string, BufferAttribute>): BufferGeometry {
  const geometry = new BufferGeometry().setIndex(new BufferAttribute(index, 1));
  for (const [name, attribute] of Object.entries(attributes)) geometry.setAttribute(name, attribute);
  geometry.boundingSphere = new Sphere();
  return geometry;
}

const changing = (array: Float32Array, width: number): BufferAttribute =>
  new BufferAttribute(array, width).setUsage(DynamicDrawUsage);

/** Segments of a sheet as quadrilaterals: two corners at the first end, then two at the second. */
class Ribbons {
  readonly geometry: BufferGeometry;
  private readonly heights: Float32Array;
  private data?: Float32Array;

  constructor(
    sheet: Sheet,
    private readonly pairs: Int32Array,
  ) {
    const corners = 2 * pairs.length;
    const [ends, sides] = [new Float32Array(4 * corners), new Float32Array(3 * corners)];
    const index = new Uint32Array(3 * pairs.length);
    for (let corner = 0; corner < corners; corner++) {
      const end = corner >> 1;
      for (let k = 0; k < 4; k++) ends[4 * corner + k] = sheet.points[2 * pairs[end ^ (k >> 1)] + (k & 1)];
      sides[3 * corner] = (corner ^ end) & 1 ? 1 : -1;
      sides.set(sheet.cell(pairs[end], pairs[end ^ 1]), 3 * corner + 1);
      if (corner % 4 === 0)
        index.set([corner, corner + 1, corner + 2, corner + 2, corner + 1, corner + 3], 3 * end);
    }
    this.heights = new Float32Array(2 * corners);
    this.geometry = geometryOf(index, {
      ends: new BufferAttribute(ends, 4),
      sideAndCell: new BufferAttribute(sides, 3),
      data: changing(this.heights, 2),
    });
  }

  carrying(data: Float32Array): BufferGeometry {
    const { pairs, heights, geometry } = this;
    if (data === this.data) return geometry;
    this.data = data;
    for (let end = 0; end < pairs.length; end++) {
      heights[4 * end] = heights[4 * end + 2] = data[pairs[end]];
      heights[4 * end + 1] = heights[4 * end + 3] = data[pairs[end ^ 1]];
    }
    geometry.attributes.data.needsUpdate = true;
    return geometry;
  }
}

/** A sheet on the graphics card. Its buffers are made once, when first shown; new values overwrite the old. */
export class Relief {
  private readonly geometry: BufferGeometry;
  private readonly slopes: Float32Array;
  private readonly ribbons: { outline?: Ribbons; edges?: Ribbons } = {};
  private data?: Float32Array;
  private sloped?: Float32Array;
  private largest?: Point;

  constructor(private readonly sheet: Sheet) {
    const { points, triangles } = sheet;
    this.slopes = new Float32Array(1.5 * points.length);
    this.geometry = geometryOf(new Uint32Array(triangles.buffer, triangles.byteOffset, triangles.length), {
      point: new BufferAttribute(points, 2),
      datum: changing(new Float32Array(points.length / 2), 1),
      slope: changing(this.slopes, 3),
    });
  }

  /** The greatest extent of a cell along each axis. */
  get largestCell(): Point {
    if (this.largest) return this.largest;
    const { edges } = this.sheet;
    let [width, height] = [0, 0];
    for (let i = 0; i < edges.length; i += 2) {
      const [x, y] = this.sheet.cell(edges[i], edges[i + 1]);
      width = Math.max(width, Math.abs(x));
      height = Math.max(height, Math.abs(y));
    }
    this.largest = [width, height];
    return this.largest;
  }

  surface(data: Float32Array, lit: boolean): BufferGeometry {
    const { datum, slope } = this.geometry.attributes;
    if (data !== this.data) {
      this.data = data;
      datum.array.set(data);
      datum.needsUpdate = true;
    }
    if (lit && data !== this.sloped) {
      this.sloped = data;
      sumSlopes(this.sheet, data, this.slopes);
      slope.needsUpdate = true;
    }
    return this.geometry;
  }

  lines(which: "outline" | "edges", data: Float32Array): BufferGeometry {
    this.ribbons[which] ??= new Ribbons(this.sheet, this.sheet[which]);
    return this.ribbons[which].carrying(data);
  }

  dispose(): void {
    this.geometry.dispose();
    for (const { geometry } of Object.values(this.ribbons)) geometry.dispose();
  }
}
