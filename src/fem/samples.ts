import { DenseProduct } from "../linalg/dense-product.js";
import type { Assembler } from "./assemble.js";
import { Points } from "./geometry.js";
import type { Rule } from "./quadrature.js";
import type { LagrangeSpace } from "./space.js";
import { TriangleSamples } from "./triangle-samples.js";

/** Arrays over all the points: of a function and of its derivatives by x and y, or of what multiplies them. */
export type Jet = readonly (Float64Array | undefined)[];

/** So many cells make one dense product, which then stays in the cache. */
const BATCH = 64;

const transposes = new WeakMap<Float64Array, Float64Array>();

/**
 * A table with a row for each shape function but the first, and a last row of `level`, which is what the
 * table gives for the constant 1.
 */
function byShape(table: Float64Array, width: number, level: number): Float64Array {
  const known = transposes.get(table);
  if (known) return known;
  const per = table.length / width;
  const made = table.map((_, k) =>
    k < table.length - per ? table[(k % per) * width + Math.floor(k / per) + 1] : level,
  );
  transposes.set(table, made);
  return made;
}

/**
 * The points of one rule in some cells, with their geometry kept. Integrands that are taken again and again
 * are evaluated on flat arrays over all of them.
 */
export class Samples {
  readonly count: number;
  /** x, y and the two components of the normal. */
  readonly places: readonly Float64Array[];
  private readonly weight: Float64Array;
  private readonly inverse: Float64Array;
  private readonly tables: readonly Float64Array[];
  private readonly planar: boolean;
  /** The unknown at each point, if the points are the nodes. */
  private readonly nodes?: Int32Array;
  private readonly triangles?: TriangleSamples;
  private spare?: readonly Float64Array[];

  constructor(
    private readonly space: LagrangeSpace,
    private readonly cells: Int32Array,
    private readonly rule: Rule,
  ) {
    const per = rule.count;
    this.count = cells.length * per;
    this.places = [0, 1, 2, 3].map((i) => new Float64Array(i < 2 || rule.side >= 0 ? this.count : 0));
    this.weight = new Float64Array(this.count);
    this.inverse = new Float64Array(4 * this.count);
    this.tables = space.element.tabulate(rule);
    this.planar = space.geometry.mesh.dimension === 2;
    if (rule.lumped && rule.side < 0 && per === space.width)
      this.nodes = new Int32Array(this.count).map(
        (_, at) => space.dofs[cells[Math.floor(at / per)] * per + (at % per)],
      );
    const points = new Points(space.geometry);
    cells.forEach((cell, n) => {
      points.move(cell, rule);
      const own = [points.x, points.y, points.nx, points.ny];
      for (let i = 0; i < (rule.side < 0 ? 2 : 4); i++) this.places[i].set(own[i], n * per);
      this.weight.set(points.weight, n * per);
      this.inverse.set(points.inverse, 4 * n * per);
    });
    if (this.planar && space.width === 3 && !this.nodes && !cells.some((cell) => space.geometry.curved[cell]))
      this.triangles = new TriangleSamples(space.dofs, cells, this.tables, this.weight, this.inverse);
  }

  /** Fills the jet from the coefficients at `offset`. */
  gather(u: Float64Array, offset: number, [value, dx, dy]: Jet): void {
    if (this.triangles) {
      this.triangles.gather(u.subarray(offset), [value, dx, dy]);
      return;
    }
    if (value) this.toPoints(u, offset, 0, value);
    if (!dx && !dy) return;
    const { inverse, count } = this;
    const [a, b] = this.slopes();
    this.toPoints(u, offset, 1, a);
    if (this.planar) this.toPoints(u, offset, 2, b);
    for (let at = 0; dx && at < count; at++) dx[at] = a[at] * inverse[4 * at] + b[at] * inverse[4 * at + 2];
    for (let at = 0; dy && at < count; at++)
      dy[at] = a[at] * inverse[4 * at + 1] + b[at] * inverse[4 * at + 3];
  }

  /** Adds ∫ jet · (φ, ∇φ) to the entries from `offset` on. */
  scatter(out: Float64Array, offset: number, [value, dx, dy]: Jet): void {
    if (this.triangles) {
      this.triangles.scatter(out.subarray(offset), [value, dx, dy]);
      return;
    }
    if (value) this.fromPoints(out, offset, 0, value);
    if (!dx && !dy) return;
    const { inverse, count, planar } = this;
    const [a, b] = this.slopes();
    for (let at = 0; at < count; at++) {
      const fx = dx ? dx[at] : 0;
      const fy = dy ? dy[at] : 0;
      a[at] = fx * inverse[4 * at] + fy * inverse[4 * at + 1];
      if (planar) b[at] = fx * inverse[4 * at + 2] + fy * inverse[4 * at + 3];
    }
    this.fromPoints(out, offset, 1, a);
    if (planar) this.fromPoints(out, offset, 2, b);
  }

  /** Adds ∫ Σ jets[a][b] test_a trial_b to a block of the matrix. What is not finite counts as zero. */
  addMatrix(
    matrix: Float64Array,
    assembler: Assembler,
    block: readonly [number, number],
    jets: readonly Jet[],
  ): void {
    if (this.triangles) {
      this.triangles.addMatrix(matrix, assembler, block, jets);
      return;
    }
    const { cells, tables } = this;
    const { width } = this.space;
    const [phi, dXi, dEta] = tables;
    const per = this.rule.count;
    const sloped = jets.some((jet, a) => a > 0 && jet.some(Boolean));
    const tests = [...(jets[0].some(Boolean) ? [0] : []), ...(sloped ? (this.planar ? [1, 2] : [1]) : [])];
    const plain = !sloped && !jets[0][1] && !jets[0][2];
    // The matrix is Σ T_aᵀ R_a over the test tables, where R_a combines the trial tables at each point.
    const product = new DenseProduct(width, tests.length * per, width);
    const { right } = product;
    for (const [n, a] of tests.entries()) product.left.set(tables[a], n * per * width);
    const shares = new Float64Array(9);
    for (let n = 0, at = 0; n < cells.length; n++) {
      for (let q = 0, row = 0; q < per; q++, at++, row += width) {
        if (plain) {
          const share = this.weighted(jets[0][0], at);
          for (let k = row; k < row + width; k++) right[k] = share * phi[k];
          continue;
        }
        this.pullBack(jets, at, shares);
        for (let m = 0; m < tests.length; m++) {
          const first = m * per * width;
          const a = shares[3 * tests[m]];
          const b = shares[3 * tests[m] + 1];
          const c = shares[3 * tests[m] + 2];
          for (let k = row; k < row + width; k++) right[first + k] = a * phi[k] + b * dXi[k] + c * dEta[k];
        }
      }
      product.multiplyTransposed(plain);
      assembler.addCell(matrix, cells[n], product.result, block[0], block[1]);
    }
  }

  /** Room for the ξ- and η-components of a gradient. */
  private slopes(): readonly Float64Array[] {
    this.spare ??= [new Float64Array(this.count), new Float64Array(this.count)];
    return this.spare;
  }

  private weighted(values: Float64Array | undefined, at: number): number {
    const share = values ? this.weight[at] * values[at] : 0;
    return share - share === 0 ? share : 0;
  }

  /** The weighted 3 × 3 coefficients at one point, by (1, ξ, η) in place of (1, x, y). */
  private pullBack(jets: readonly Jet[], at: number, shares: Float64Array): void {
    const { inverse } = this;
    const xiX = inverse[4 * at];
    const xiY = inverse[4 * at + 1];
    const etaX = inverse[4 * at + 2];
    const etaY = inverse[4 * at + 3];
    for (let a = 0; a < 3; a++) {
      const x = this.weighted(jets[a][1], at);
      const y = this.weighted(jets[a][2], at);
      shares[3 * a] = this.weighted(jets[a][0], at);
      shares[3 * a + 1] = x * xiX + y * xiY;
      shares[3 * a + 2] = x * etaX + y * etaY;
    }
    for (let b = 0; b < 3; b++) {
      const x = shares[3 + b];
      const y = shares[6 + b];
      shares[3 + b] = x * xiX + y * xiY;
      shares[6 + b] = x * etaX + y * etaY;
    }
  }

  /** Applies one of the tables to the coefficients. Differences of them keep a constant exact. */
  private toPoints(u: Float64Array, offset: number, table: number, out: Float64Array): void {
    const { cells, nodes } = this;
    const { dofs, width } = this.space;
    const per = this.rule.count;
    if (nodes && table === 0) {
      for (let at = 0; at < nodes.length; at++) out[at] = u[offset + nodes[at]];
      return;
    }
    const product = new DenseProduct(Math.min(BATCH, cells.length), width, per);
    const { left, result } = product;
    product.right.set(byShape(this.tables[table], width, table === 0 ? 1 : 0));
    for (let from = 0; from < cells.length; from += BATCH) {
      const rows = Math.min(BATCH, cells.length - from);
      for (let n = 0, at = 0; n < rows; n++) {
        const first = cells[from + n] * width;
        const base = u[offset + dofs[first]];
        for (let i = 1; i < width; i++) left[at++] = u[offset + dofs[first + i]] - base;
        left[at++] = base;
      }
      product.multiply(rows);
      out.set(rows * per === result.length ? result : result.subarray(0, rows * per), from * per);
    }
  }

  /** Adds the integrals of the values times one of the tables. */
  private fromPoints(out: Float64Array, offset: number, table: number, values: Float64Array): void {
    const { cells, nodes, weight } = this;
    const { dofs, width } = this.space;
    const per = this.rule.count;
    if (nodes && table === 0) {
      for (let at = 0; at < nodes.length; at++) out[offset + nodes[at]] += weight[at] * values[at];
      return;
    }
    const product = new DenseProduct(Math.min(BATCH, cells.length), per, width);
    const { left, result } = product;
    product.right.set(this.tables[table]);
    for (let from = 0; from < cells.length; from += BATCH) {
      const rows = Math.min(BATCH, cells.length - from);
      for (let k = 0, at = from * per, end = rows * per; k < end; k++, at++)
        left[k] = weight[at] * values[at];
      product.multiply(rows);
      for (let n = 0, at = 0; n < rows; n++)
        for (let i = cells[from + n] * width, end = i + width; i < end; i++)
          out[offset + dofs[i]] += result[at++];
    }
  }
}
