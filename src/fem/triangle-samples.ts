import type { Assembler } from "./assemble.js";
import type { Jet } from "./samples.js";

/**
 * What `Samples` does, for linear elements on triangles. Gradients are constant in each cell, and three shape
 * functions are too few for a dense product to pay.
 */
export class TriangleSamples {
  private readonly per: number;
  private readonly phi: Float64Array;
  /** The three unknowns of each cell. */
  private readonly dofs: Int32Array;
  /** For each cell, the derivatives of its three shape functions by x, and then those by y. */
  private readonly slopes: readonly [Float64Array, Float64Array];

  constructor(
    dofs: Int32Array,
    private readonly cells: Int32Array,
    [phi, dXi, dEta]: readonly Float64Array[],
    private readonly weight: Float64Array,
    inverse: Float64Array,
  ) {
    this.per = phi.length / 3;
    this.phi = phi;
    this.dofs = new Int32Array(3 * cells.length);
    this.slopes = [new Float64Array(3 * cells.length), new Float64Array(3 * cells.length)];
    for (let n = 0, k = 0, at = 0; n < cells.length; n++, at += 4 * this.per) {
      for (let i = 0; i < 3; i++, k++) {
        this.dofs[k] = dofs[3 * cells[n] + i];
        this.slopes[0][k] = dXi[i] * inverse[at] + dEta[i] * inverse[at + 2];
        this.slopes[1][k] = dXi[i] * inverse[at + 1] + dEta[i] * inverse[at + 3];
      }
    }
  }

  gather(u: Float64Array, [value, dx, dy]: Jet): void {
    if (value) this.values(u, value);
    if (dx) this.derivatives(u, this.slopes[0], dx);
    if (dy) this.derivatives(u, this.slopes[1], dy);
  }

  scatter(out: Float64Array, [value, dx, dy]: Jet): void {
    if (value) this.addLoad(out, value);
    if (dx) this.addFlux(out, this.slopes[0], dx);
    if (dy) this.addFlux(out, this.slopes[1], dy);
  }

  addMatrix(
    matrix: Float64Array,
    assembler: Assembler,
    [row, column]: readonly [number, number],
    jets: readonly Jet[],
  ): void {
    const { cells } = this;
    const terms = jets.flatMap((jet, test) =>
      jet.flatMap((values, trial) => (values ? [{ values, test, trial }] : [])),
    );
    const local = new Float64Array(9);
    for (let n = 0; n < cells.length; n++) {
      for (let k = 0; k < 9; k++) local[k] = 0;
      for (const { values, test, trial } of terms) {
        if (test === 0 && trial === 0) this.addMass(local, n, values);
        else this.addSloped(local, n, values, test, trial);
      }
      assembler.addCell(matrix, cells[n], local, row, column);
    }
  }

  /** Differences of the coefficients keep a constant exact. */
  private values(u: Float64Array, out: Float64Array): void {
    const { dofs, phi } = this;
    for (let k = 0, at = 0; k < dofs.length; k += 3) {
      const base = u[dofs[k]];
      const b = u[dofs[k + 1]] - base;
      const c = u[dofs[k + 2]] - base;
      for (let p = 0; p < phi.length; p += 3) out[at++] = b * phi[p + 1] + c * phi[p + 2] + base;
    }
  }

  private derivatives(u: Float64Array, slopes: Float64Array, out: Float64Array): void {
    const { dofs, per } = this;
    for (let k = 0, at = 0; k < dofs.length; k += 3) {
      const base = u[dofs[k]];
      const slope = (u[dofs[k + 1]] - base) * slopes[k + 1] + (u[dofs[k + 2]] - base) * slopes[k + 2];
      for (const end = at + per; at < end; at++) out[at] = slope;
    }
  }

  private addLoad(out: Float64Array, values: Float64Array): void {
    const { dofs, phi, weight } = this;
    for (let k = 0, at = 0; k < dofs.length; k += 3) {
      let a = 0;
      let b = 0;
      let c = 0;
      for (let p = 0; p < phi.length; p += 3, at++) {
        const share = weight[at] * values[at];
        a += share * phi[p];
        b += share * phi[p + 1];
        c += share * phi[p + 2];
      }
      out[dofs[k]] += a;
      out[dofs[k + 1]] += b;
      out[dofs[k + 2]] += c;
    }
  }

  private addFlux(out: Float64Array, slopes: Float64Array, values: Float64Array): void {
    const { dofs, per, weight } = this;
    for (let k = 0, at = 0; k < dofs.length; k += 3) {
      let sum = 0;
      for (const end = at + per; at < end; at++) sum += weight[at] * values[at];
      out[dofs[k]] += sum * slopes[k];
      out[dofs[k + 1]] += sum * slopes[k + 1];
      out[dofs[k + 2]] += sum * slopes[k + 2];
    }
  }

  /** Adds ∫ values φ_i φ_j over cell n. */
  private addMass(local: Float64Array, n: number, values: Float64Array): void {
    const { phi, per, weight } = this;
    for (let p = 0, at = n * per; p < phi.length; p += 3, at++) {
      const share = weight[at] * values[at];
      if (share - share !== 0) continue;
      for (let i = 0; i < 3; i++) {
        const own = phi[p + i];
        local[3 * i] += share * (own * phi[p]);
        local[3 * i + 1] += share * (own * phi[p + 1]);
        local[3 * i + 2] += share * (own * phi[p + 2]);
      }
    }
  }

  /** Adds a term with a derivative on one side or both: 0 stands for the value, 1 for ∂x and 2 for ∂y. */
  private addSloped(local: Float64Array, n: number, values: Float64Array, test: number, trial: number): void {
    const { phi, per, weight } = this;
    let a = 0;
    let b = 0;
    let c = 0;
    for (let p = 0, at = n * per; p < phi.length; p += 3, at++) {
      const share = weight[at] * values[at];
      if (share - share !== 0) continue;
      a += share * phi[p];
      b += share * phi[p + 1];
      c += share * phi[p + 2];
    }
    const slopes = this.slopes[(test || trial) - 1];
    if (test > 0 && trial > 0) {
      const other = this.slopes[trial - 1];
      const sum = a + b + c;
      a = sum * other[3 * n];
      b = sum * other[3 * n + 1];
      c = sum * other[3 * n + 2];
    }
    const along = test > 0 ? 1 : 3;
    for (let i = 0; i < 3; i++) {
      const first = (4 - along) * i;
      local[first] += slopes[3 * n + i] * a;
      local[first + along] += slopes[3 * n + i] * b;
      local[first + 2 * along] += slopes[3 * n + i] * c;
    }
  }
}
