import type { Place } from "../errors.js";
import type { Assembler, Block } from "../fem/assemble.js";
import { Coefficient, type Context } from "../fem/coefficient.js";
import { footprintOf } from "../fem/footprint.js";
import type { Integral } from "../fem/integration.js";
import { LagrangeSpace, type Operator } from "../fem/space.js";
import { dependsOn, type Expression, isZero, print } from "../formula/expression.js";
import { blockSums, multiplyDifferences } from "../linalg/blocks.js";
import type { Pattern } from "../linalg/sparse.js";
import type { NonlocalOperator } from "./nonlocal/operator.js";
import { TimeSum } from "./time-sum.js";

/** ∫ formula · test(φ); `lookup` gives the names in the formula that belong to the mesh. */
export interface LoadTerm extends Pick<Integral, "over" | "quadrature">, Pick<Context, "lookup">, Block {
  readonly formula: Expression;
  readonly test: Operator;
  readonly place?: Place;
}

/** ∫ formula · test(φ) · trial(u) */
export interface MatrixTerm extends LoadTerm {
  readonly trial: Operator;
}

/** mass(u') + stiffness(u) = load, for every test function. */
export interface WeakForm {
  readonly mass: readonly MatrixTerm[];
  readonly stiffness: readonly MatrixTerm[];
  readonly load: readonly LoadTerm[];
}

/** M u' + K u = F, before any boundary values are imposed. */
export interface Operators {
  readonly pattern: Pattern;
  /** The number of unknown functions. Default 1. */
  readonly blocks?: number;
  readonly mass: TimeSum;
  readonly stiffness: TimeSum;
  readonly load: TimeSum;
  /** K applied to the constant 1, free of the rounding in diffusion terms; for one equation on Lagrange elements. */
  readonly drain?: TimeSum;
  /** A dense part of K, which `stiffness` leaves out. */
  readonly nonlocal?: NonlocalOperator;
}

export const joinForms = (...forms: Partial<WeakForm>[]): WeakForm => ({
  mass: forms.flatMap(({ mass = [] }) => mass),
  stiffness: forms.flatMap(({ stiffness = [] }) => stiffness),
  load: forms.flatMap(({ load = [] }) => load),
});

const sums = new WeakMap<Float64Array, Float64Array>();

/** The sums of K(t) over each row of each block. */
export function rowSumsOf({ pattern, stiffness, drain, blocks = 1 }: Operators, t: number): Float64Array {
  const values = stiffness.at(t);
  const known = sums.get(values);
  if (known) return known;
  const made = drain?.at(t) ?? blockSums({ pattern, values }, blocks);
  sums.set(values, made);
  return made;
}

/** K(t) v */
export function applyStiffness(
  operators: Operators,
  t: number,
  v: Float64Array,
  out: Float64Array = new Float64Array(v.length),
): Float64Array {
  const { pattern, stiffness, nonlocal } = operators;
  multiplyDifferences({ pattern, values: stiffness.at(t) }, rowSumsOf(operators, t), v, out);
  return nonlocal?.addProduct(t, v, out) ?? out;
}

export function assembleMatrix(assembler: Assembler, terms: readonly MatrixTerm[]): TimeSum {
  // Terms that differ only in their operators, like the two of a Laplacian, share one pass over the cells.
  const groups: { term: MatrixTerm; text: string; pairs: [Operator, Operator][] }[] = [];
  for (const term of terms.filter(({ formula }) => !isZero(formula))) {
    const text = print(term.formula);
    const same = groups.find(
      (g) =>
        g.text === text &&
        g.term.over === term.over &&
        g.term.quadrature === term.quadrature &&
        g.term.row === term.row &&
        g.term.column === term.column,
    );
    if (same) same.pairs.push([term.test, term.trial]);
    else groups.push({ term, text, pairs: [[term.test, term.trial]] });
  }
  return new TimeSum(
    assembler.pattern.columns.length,
    groups.map(({ term, pairs }) => ({
      ...term,
      bind(part) {
        const coefficient = new Coefficient(part, assembler.trial.geometry, term.place);
        return (out, t) =>
          assembler.addMatrix(out, { ...term, coefficient, pairs }, { t, lookup: term.lookup });
      },
    })),
  );
}

export function assembleLoad(assembler: Assembler, terms: readonly LoadTerm[], rowSums = false): TimeSum {
  return new TimeSum(
    assembler.pattern.size,
    terms.map((term) => ({
      ...term,
      bind(part) {
        const coefficient = new Coefficient(part, assembler.trial.geometry, term.place);
        const quadrature =
          term.quadrature ?? (rowSums ? undefined : dependsOn(part, "t") ? "guarded" : "adaptive");
        const footprint = quadrature === "guarded" ? footprintOf(coefficient, term.over) : undefined;
        return (out, t) =>
          assembler.addVector(
            out,
            { ...term, coefficient, quadrature, rowSums, counts: footprint?.(t) },
            { t, lookup: term.lookup },
          );
      },
    })),
  );
}

export function assembleForm(assembler: Assembler, { mass, stiffness, load }: WeakForm): Operators {
  const nodal =
    assembler.trial instanceof LagrangeSpace && assembler.trial.continuous && assembler.blocks === 1;
  return {
    pattern: assembler.pattern,
    blocks: assembler.blocks,
    mass: assembleMatrix(assembler, mass),
    stiffness: assembleMatrix(assembler, stiffness),
    load: assembleLoad(assembler, load),
    drain: nodal
      ? assembleLoad(
          assembler,
          stiffness.filter(({ trial }) => trial === "value"),
          true,
        )
      : undefined,
  };
}
