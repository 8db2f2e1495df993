import { InputError } from "../../errors.js";
import { add, call, partial, times } from "../../formula/algebra.js";
import { compile, compileBatch } from "../../formula/compile.js";
import { type Expression, isZero } from "../../formula/expression.js";
import { solveTridiagonal } from "../../linalg/tridiagonal.js";
import { unknownNames } from "../../problem/model.js";
import type { Axis, Directions } from "../../time/splitting.js";
import { StepFailure } from "../../time/stepper.js";
import { blockOf } from "../discretisation.js";
import type { Prepared } from "../prepare.js";
import { splitForms } from "./form.js";

/** The grid lines along one axis. */
interface Lines {
  /** The nodes on one, and the distance between their numbers. */
  readonly length: number;
  readonly stride: number;
  /** 1/h² */
  readonly scale: number;
  /** The first node of each, for all unknowns. */
  readonly starts: readonly number[];
}

/** Takes a formula for each unknown at the nodes, as a vector like a state. */
function atNodes(
  { setup: { model }, discretisation: { space, system } }: Prepared,
  formulas: readonly Expression[],
  { free = true, checked = false } = {},
): (t: number, u: Float64Array) => Float64Array {
  const names = ["x", "y", ...unknownNames(model)];
  const batch = compileBatch(formulas, names);
  const places = [0, 1].map((axis) => space.nodes.filter((_, i) => i % 2 === axis));
  const blocksOf = (v: Float64Array): Float64Array[] => formulas.map((_, block) => blockOf(space, v, block));
  return (t, u) => {
    const [inputs, result] = [[...places, ...blocksOf(u)], new Float64Array(u.length)];
    const finite = batch(inputs, blocksOf(result), t);
    if (free) for (const i of system.fixed.dofs) result[i] = 0;
    const bad = checked && !finite ? result.findIndex((value) => !Number.isFinite(value)) : -1;
    if (bad < 0) return result;
    // The checking evaluator names the part at fault.
    const point = Float64Array.of(t, ...inputs.map((input) => input[bad % space.size]));
    try {
      compile(formulas[Math.floor(bad / space.size)], ["t", ...names])(point);
    } catch (error) {
      throw error instanceof InputError ? new StepFailure(error.message) : error;
    }
    return result;
  };
}

/** The five-point differences on a rectangle's grid, mirrored at an insulated side. */
export function directionsOf(prepared: Prepared): Directions {
  const { model } = prepared.setup;
  const { space, system } = prepared.discretisation;
  const { size, nodes } = space;
  const forms = splitForms(model);
  const unknowns = unknownNames(model);
  const columns = [model.domain.cells ?? 0].flat()[0] + 1;
  const rows = size / columns;
  const lines = [0, 1].map((axis): Lines => {
    const [length, stride, across, gap] =
      axis === 0 ? [columns, 1, rows, columns] : [rows, columns, columns, 1];
    const h = (nodes[2 * (size - 1) + axis] - nodes[axis]) / (length - 1);
    const starts = forms.flatMap((_, block) =>
      Array.from({ length: across }, (_, i) => block * size + i * gap),
    );
    return { length, stride, scale: 1 / h ** 2, starts };
  });
  const isFixed = new Uint8Array(system.size);
  for (const i of system.fixed.dofs) isFixed[i] = 1;
  const perNode = (values: readonly number[]): Float64Array =>
    new Float64Array(system.size).map((_, i) => values[Math.floor(i / size)]);

  const slope = (i: number, j: number): Expression => partial(forms[i].source, unknowns[j]);
  const couplings = forms.map((_, i) =>
    add(
      ...forms.flatMap((_, j) =>
        j === i ? [] : call("sqrt", [call("abs", [times(slope(i, j), slope(j, i))])]),
      ),
    ),
  );
  const ratio = atNodes(
    prepared,
    forms.map((form) => form.ratio),
    { free: false },
  );
  const source = atNodes(
    prepared,
    forms.map((form) => form.source),
    { checked: true },
  );
  const [excess, rate, coupling] = [
    forms.map((form) => form.excess),
    forms.map((_, i) => slope(i, i)),
    couplings,
  ].map((formulas) => atNodes(prepared, formulas));

  return {
    linear: perNode(forms.map(({ linear }) => linear)),
    nonlinear: perNode(forms.map(({ ratio }) => Number(!isZero(ratio)))),
    fastest: [4 * lines[0].scale, 4 * lines[1].scale],
    fixed: system.fixed.dofs,
    given: (t) => system.fixed.values.at(t),
    terms: (t, u) => ({ ratio: ratio(t, u), source: source(t, u) }),
    slopes: (t, u) => ({ excess: excess(t, u), rate: rate(t, u), coupling: coupling(t, u) }),
    addDifference(axis: Axis, a, v, out) {
      const { length, stride, scale, starts } = lines[axis];
      for (const start of starts) {
        for (let n = 0, i = start; n < length; n++, i += stride) {
          const before = v[n > 0 ? i - stride : i + stride];
          const after = v[n < length - 1 ? i + stride : i - stride];
          if (!isFixed[i]) out[i] += a * scale * (before - v[i] + (after - v[i]));
        }
      }
    },
    sweep(axis: Axis, a, d, b) {
      const { length, stride, scale, starts } = lines[axis];
      const [lower, diagonal, upper, line] = [0, 1, 2, 3].map(() => new Float64Array(length));
      for (const start of starts) {
        let acts = false;
        for (let n = 0, i = start; n < length; n++, i += stride) {
          const weight = isFixed[i] ? 0 : a * scale;
          lower[n] = n > 0 ? -weight * d[i - stride] * (n === length - 1 ? 2 : 1) : 0;
          upper[n] = n < length - 1 ? -weight * d[i + stride] * (n === 0 ? 2 : 1) : 0;
          diagonal[n] = 1 + 2 * weight * d[i];
          line[n] = b[i];
          acts ||= d[i] !== 0;
        }
        if (!acts) continue;
        solveTridiagonal(lower, diagonal, upper, line);
        for (let n = 0, i = start; n < length; n++, i += stride) b[i] = line[n];
      }
    },
  };
}
