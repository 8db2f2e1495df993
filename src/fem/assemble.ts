import { blockPattern } from "../linalg/blocks.js";
import { type Layout, layoutOf } from "../linalg/layout.js";
import type { Pattern } from "../linalg/sparse.js";
import { addAffine } from "./affine-matrix.js";
import { addProducts } from "./cell-matrix.js";
import type { Context } from "./coefficient.js";
import { forEachRule, type Integral } from "./integration.js";
import { lumpedRule, standardRule } from "./quadrature.js";
import { LagrangeSpace, type Operator, type Space } from "./space.js";

/** In a system: the equation that a term belongs to, and the unknown that it acts on. Both are 0 by default. */
export interface Block {
  readonly row?: number;
  readonly column?: number;
}

/** ∫ coefficient · test(φ), a vector. */
export interface LinearForm extends Omit<Integral, "degree">, Block {
  readonly test: Operator;
  /** Uses the rule of the matrix whose trial operator is the value, to give the sums of its rows. */
  readonly rowSums?: boolean;
}

/** ∫ coefficient · Σ test(φ) trial(ψ) over the pairs of operators, a matrix. */
export interface BilinearForm extends Omit<Integral, "degree">, Block {
  readonly pairs: readonly (readonly [test: Operator, trial: Operator])[];
}

/** What an operator adds to the degree. */
const RAISES: Partial<Record<Operator, number>> = { dx: -1, dy: -1, dxx: -2, qx: 1, qy: 1 };

const degreeOf = (space: Space, operator: Operator): number =>
  Math.max(0, space.order + (RAISES[operator] ?? 0));

/** Adds forms into vectors, and into matrices that all share one pattern. */
export class Assembler {
  readonly pattern: Pattern;
  /** Where each entry of each cell's matrix goes in its row of a block. */
  readonly offsets: Layout["offsets"];
  /** The unknowns of a cell in `offsets`: those of the test space, and then those of another trial space. */
  private readonly width: number;

  /** The two spaces have the same number of unknowns. A system has several `blocks` of them. */
  constructor(
    readonly trial: Space,
    readonly test: Space = trial,
    readonly blocks = 1,
  ) {
    const { cellCount } = trial.geometry;
    const ofCell = (space: Space, cell: number): Int32Array =>
      space.dofs.subarray(cell * space.width, (cell + 1) * space.width);
    const width = test === trial ? trial.width : test.width + trial.width;
    const groups = test === trial ? trial.dofs : new Int32Array(cellCount * width);
    for (let cell = 0; test !== trial && cell < cellCount; cell++) {
      groups.set([...ofCell(test, cell), ...ofCell(trial, cell)], cell * width);
    }
    const { pattern, offsets } = layoutOf(trial.size, groups, width);
    this.pattern = blockPattern(pattern, blocks);
    this.offsets = offsets;
    this.width = width;
  }

  /** Adds a cell's matrix to a block. */
  addCell(matrix: Float64Array, cell: number, local: Float64Array, row = 0, column = 0): void {
    const { offsets, width, blocks } = this;
    const { dofs, width: height } = this.test;
    const { size, width: length } = this.trial;
    const { rowStart } = this.pattern;
    for (let i = 0, k = 0; i < height; i++) {
      const dof = row * size + dofs[cell * height + i];
      let start = rowStart[dof];
      if (column > 0) start += ((column * (rowStart[dof + 1] - start)) / blocks) | 0;
      const end = (cell * width + i + 1) * width;
      for (let at = end - length; at < end; at++) matrix[start + offsets[at]] += local[k++];
    }
  }

  addMatrix(matrix: Float64Array, form: BilinearForm, context: Context): void {
    const { test, trial } = this;
    const { pairs, row, column, coefficient } = form;
    const degree = Math.max(...pairs.map(([a, b]) => degreeOf(test, a) + degreeOf(trial, b)));
    const { symmetry, mesh, curved } = coefficient.geometry;
    let { counts } = form;
    const plain = test === trial && !form.over && !counts && !symmetry && mesh.dimension === 2;
    if (plain && trial instanceof LagrangeSpace) {
      const constants = Float64Array.from(mesh.zoneNames, (_, z) => coefficient.in(z).constant ?? Number.NaN);
      if (constants.some(Boolean)) {
        const rule = form.quadrature === "lumped" ? lumpedRule(2) : standardRule(2, degree);
        const starts = this.startsIn(row, column);
        addAffine(matrix, { space: trial, constants, offsets: this.offsets, starts }, rule, pairs);
        if (curved.length === 0 && !constants.some(Number.isNaN)) return;
        counts = (cell) => curved[cell] !== undefined || Number.isNaN(constants[mesh.zones[cell]]);
      }
    }
    const local = new Float64Array(test.width * trial.width);
    forEachRule({ ...form, degree, counts }, context, (points, values) => {
      for (let k = 0; k < local.length; k++) local[k] = 0;
      for (let p = 0; p < pairs.length; p++) {
        const left = test.shapes(points, pairs[p][0]);
        const right =
          test === trial && pairs[p][0] === pairs[p][1] ? left : trial.shapes(points, pairs[p][1]);
        addProducts(local, points, values, left, right, trial.width);
      }
      this.addCell(matrix, points.cell, local, row, column);
    });
  }

  /** Where the rows of a block start. */
  private startsIn(row = 0, column = 0): Int32Array {
    const { size } = this.trial;
    const starts = this.pattern.rowStart.subarray(row * size, (row + 1) * size + 1);
    if (column === 0) return starts;
    return starts
      .subarray(0, size)
      .map((start, i) => start + (column * (starts[i + 1] - start)) / this.blocks);
  }

  addVector(vector: Float64Array, form: LinearForm, context: Context): void {
    const { test } = this;
    const { width, dofs } = test;
    const offset = (form.row ?? 0) * test.size;
    // Data that lie in the space must be projected exactly; a varying coefficient brings four degrees of its own.
    const degree =
      degreeOf(test, form.test) + (form.rowSums ? this.trial.order : Math.max(0, this.trial.order - 2));
    forEachRule({ ...form, degree }, context, (points, values) => {
      const shapes = test.shapes(points, form.test);
      const { count, weight, cell } = points;
      for (let i = 0; i < width; i++) {
        let sum = 0;
        for (let q = 0; q < count; q++) sum += weight[q] * values[q] * shapes[q * width + i];
        vector[offset + dofs[cell * width + i]] += sum;
      }
    });
  }
}
