import type { Assembler } from "./assemble.js";
import { Points } from "./geometry.js";
import type { Rule } from "./quadrature.js";
import type { LagrangeSpace } from "./space.js";

/** Arrays over all the points: of a function and of its derivatives by x and y, or of what multiplies them. */
export type Jet = readonly (Float64Array | undefined)[];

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
  private readonly local: Float64Array;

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
    this.local = new Float64Array(space.width);
    const points = new Points(space.geometry);
    cells.forEach((cell, n) => {
      points.move(cell, rule);
      const own = [points.x, points.y, points.nx, points.ny];
      for (let i = 0; i < (rule.side < 0 ? 2 : 4); i++) this.places[i].set(own[i], n * per);
      this.weight.set(points.weight, n * per);
      this.inverse.set(points.inverse, 4 * n * per);
    });
  }

  /** Fills the jet from the coefficients at `offset`. Differences of them keep a constant exact. */
  gather(u: Float64Array, offset: number, [value, dx, dy]: Jet): void {
    const { cells, local, inverse, planar } = this;
    const { dofs, width } = this.space;
    const [phi, dXi, dEta] = this.tables;
    const per = this.rule.count;
    for (let n = 0, at = 0; n < cells.length; n++) {
      const first = cells[n] * width;
      if (this.rule.lumped && this.rule.side < 0 && !dx && !dy) {
        for (let q = 0; value && q < per; q++) value[at++] = u[offset + dofs[first + q]];
        continue;
      }
      const base = u[offset + dofs[first]];
      for (let i = 1; i < width; i++) local[i] = u[offset + dofs[first + i]] - base;
      for (let q = 0, row = 0; q < per; q++, at++, row += width) {
        if (value) {
          let sum = 0;
          for (let i = 1; i < width; i++) sum += phi[row + i] * local[i];
          value[at] = base + sum;
        }
        if (!dx && !dy) continue;
        let a = 0;
        let b = 0;
        if (planar) {
          for (let i = 1; i < width; i++) {
            a += dXi[row + i] * local[i];
            b += dEta[row + i] * local[i];
          }
        } else for (let i = 1; i < width; i++) a += dXi[row + i] * local[i];
        if (dx) dx[at] = a * inverse[4 * at] + b * inverse[4 * at + 2];
        if (dy) dy[at] = a * inverse[4 * at + 1] + b * inverse[4 * at + 3];
      }
    }
  }

  /** Adds ∫ jet · (φ, ∇φ) to the entries from `offset` on. */
  scatter(out: Float64Array, offset: number, [value, dx, dy]: Jet): void {
    const { cells, local, inverse, weight } = this;
    const { dofs, width } = this.space;
    const [phi, dXi, dEta] = this.tables;
    const per = this.rule.count;
    for (let n = 0, at = 0; n < cells.length; n++) {
      for (let i = 0; i < width; i++) local[i] = 0;
      for (let q = 0, row = 0; q < per; q++, at++, row += width) {
        const s = value ? weight[at] * value[at] : 0;
        if (!dx && !dy) {
          for (let i = 0; i < width; i++) local[i] += s * phi[row + i];
          continue;
        }
        const fx = dx ? weight[at] * dx[at] : 0;
        const fy = dy ? weight[at] * dy[at] : 0;
        const a = fx * inverse[4 * at] + fy * inverse[4 * at + 1];
        const b = fx * inverse[4 * at + 2] + fy * inverse[4 * at + 3];
        for (let i = 0; i < width; i++) local[i] += s * phi[row + i] + a * dXi[row + i] + b * dEta[row + i];
      }
      for (let i = 0, first = cells[n] * width; i < width; i++) out[offset + dofs[first + i]] += local[i];
    }
  }

  /** Adds ∫ Σ jets[a][b] test_a trial_b to a block of the matrix. What is not finite counts as zero. */
  addMatrix(
    matrix: Float64Array,
    assembler: Assembler,
    block: readonly [number, number],
    jets: readonly Jet[],
  ): void {
    const { cells, inverse, weight, local } = this;
    const { width } = this.space;
    const [phi, dXi, dEta] = this.tables;
    const per = this.rule.count;
    const [cell, shapes] = [new Float64Array(width * width), new Float64Array(3 * width)];
    const needsSlopes = jets.some((jet, a) => jet.some((part, b) => part && a + b > 0));
    for (let n = 0, at = 0; n < cells.length; n++) {
      for (let q = 0, row = 0; q < per; q++, at++, row += width) {
        for (let i = 0; i < width; i++) {
          shapes[i] = phi[row + i];
          if (!needsSlopes) continue;
          shapes[width + i] = dXi[row + i] * inverse[4 * at] + dEta[row + i] * inverse[4 * at + 2];
          shapes[2 * width + i] = dXi[row + i] * inverse[4 * at + 1] + dEta[row + i] * inverse[4 * at + 3];
        }
        for (let a = 0; a < jets.length; a++) {
          const jet = jets[a];
          if (jet.length === 0) continue;
          for (let j = 0; j < width; j++) local[j] = 0;
          for (let b = 0; b < jet.length; b++) {
            const factor = weight[at] * (jet[b]?.[at] ?? 0);
            if (factor !== 0 && factor - factor === 0)
              for (let j = 0; j < width; j++) local[j] += factor * shapes[b * width + j];
          }
          for (let i = 0; i < width; i++) {
            const test = shapes[a * width + i];
            if (test !== 0) for (let j = 0, k = i * width; j < width; j++, k++) cell[k] += test * local[j];
          }
        }
      }
      assembler.addCell(matrix, cells[n], cell, block[0], block[1]);
    }
  }
}
