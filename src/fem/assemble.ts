import { blockPattern } from "../linalg/blocks.js";
import { entryIndex, type Pattern, patternOf } from "../linalg/sparse.js";
import { addAffine, addProducts, LARGE_CELL } from "./cell-matrix.js";
import type { Context } from "./coefficient.js";
import { forEachRule, type Integral } from "./integration.js";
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

function entriesOf(pattern: Pattern, test: Space, { dofs: columns, width }: Space): Int32Array {
  const rows = test.dofs;
  const entries = new Int32Array(rows.length * width);
  const { rowStart } = pattern;
  for (let i = 0, first = 0, left = test.width; i < rows.length; i++) {
    // The rows of one edge or interior have the same columns, so the row before is a good guess.
    const length = rowStart[rows[i] + 1] - rowStart[rows[i]];
    const alike = left < test.width && length === rowStart[rows[i - 1] + 1] - rowStart[rows[i - 1]];
    const shift = alike ? rowStart[rows[i]] - rowStart[rows[i - 1]] : 0;
    for (let j = 0, at = i * width; j < width; j++, at++) {
      const column = columns[first + j];
      const guess = alike ? entries[at - width] + shift : 0;
      entries[at] = alike && pattern.columns[guess] === column ? guess : entryIndex(pattern, rows[i], column);
    }
    if (--left > 0) continue;
    left = test.width;
    first += width;
  }
  return entries;
}

/** Adds forms into vectors, and into matrices that all share one pattern. */
export class Assembler {
  readonly pattern: Pattern;
  /** Where each entry of each cell's matrix goes in the first block. */
  readonly entries: Int32Array;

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
    this.pattern = blockPattern(patternOf(trial.size, groups, width), blocks);
    this.entries = entriesOf(this.pattern, test, trial);
  }

  /** Adds a cell's matrix to a block, and clears it. */
  addCell(matrix: Float64Array, cell: number, local: Float64Array, row = 0, column = 0): void {
    const { test, trial, entries, blocks } = this;
    const { rowStart } = this.pattern;
    for (let i = 0, k = 0, first = cell * local.length; i < test.width; i++) {
      let shift = 0;
      if (blocks > 1) {
        const dof = test.dofs[cell * test.width + i];
        shift = rowStart[row * trial.size] + (column * (rowStart[dof + 1] - rowStart[dof])) / blocks;
      }
      for (const end = k + trial.width; k < end; k++) {
        matrix[entries[first + k] + shift] += local[k];
        local[k] = 0;
      }
    }
  }

  addMatrix(matrix: Float64Array, form: BilinearForm, context: Context): void {
    const { test, trial } = this;
    const { pairs, row, column } = form;
    const local = new Float64Array(test.width * trial.width);
    const degree = Math.max(...pairs.map(([a, b]) => degreeOf(test, a) + degreeOf(trial, b)));
    const { symmetry, curved } = form.coefficient.geometry;
    const plain = test === trial && !form.over && !symmetry && local.length >= LARGE_CELL;
    const element = plain && trial instanceof LagrangeSpace ? trial.element : undefined;
    forEachRule({ ...form, degree }, context, (points, values) => {
      if (element && !curved[points.cell] && form.coefficient.in(points.zone).constant !== undefined) {
        addAffine(local, points, values[0], element, pairs);
      } else {
        for (let p = 0; p < pairs.length; p++) {
          const left = test.shapes(points, pairs[p][0]);
          const right =
            test === trial && pairs[p][0] === pairs[p][1] ? left : trial.shapes(points, pairs[p][1]);
          addProducts(local, points, values, left, right, trial.width);
        }
      }
      this.addCell(matrix, points.cell, local, row, column);
    });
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
