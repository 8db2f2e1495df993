import { compileUnchecked } from "../formula/compile.js";
import { type Expression, namesIn, nodesOf, print } from "../formula/expression.js";
import { isAffine } from "../problem/equation.js";
import type { Model } from "../problem/model.js";
import { holdsState } from "./forms.js";
import type { Quadrature, StateTerm } from "./state-terms.js";

/** The parts of e at whose zeros it may be infinite. */
function denominatorsOf(e: Expression): Expression[] {
  const rootOf = (part: Expression): Expression[] => {
    if (part.kind !== "call") return [part];
    if (part.name === "*") return part.args.flatMap(rootOf);
    return part.name === "^" || part.name === "abs" ? rootOf(part.args[0]) : [part];
  };
  return nodesOf(e).flatMap((node) => {
    if (node.kind !== "call") return [];
    const [a, b] = node.args;
    if (node.name === "/") return rootOf(b);
    return node.name === "^" && b.kind === "number" && b.value < 0 ? rootOf(a) : [];
  });
}

/** The constant values of an unknown at which a source or a flux may be infinite. */
export function poleLevels({ equations, conditions }: Model, unknown: string): number[] {
  const zeros = [...equations, ...conditions]
    .flatMap(({ reaction }) => (reaction ? denominatorsOf(reaction) : []))
    .filter((e) => namesIn(e).join() === unknown && isAffine(e, [unknown]))
    .map((e) => [0, 1].map((u) => compileUnchecked(e, [unknown])(Float64Array.of(u))))
    .map(([atZero, atOne]) => atZero / (atZero - atOne) + 0);
  return [...new Set(zeros)].filter(Number.isFinite);
}

/**
 * Beyond a pole, such as that of 1/(1 - u), an equation has values again, and solutions that mean nothing.
 * The test names the formula that vanishes on the straight way from one state to another, if a term is
 * unbounded there.
 */
export function poleTest(
  model: Model,
  quadrature: Quadrature,
  terms: readonly StateTerm[],
): ((t: number, from: Float64Array, to: Float64Array) => string | undefined) | undefined {
  const watched = terms.flatMap((term) => {
    const zeros = new Map(
      denominatorsOf(term.formula)
        .filter((e) => holdsState(model, e))
        .map((e) => [print(e), e]),
    );
    return [...zeros].map(([name, formula]) => ({ name, term, zero: { ...term, formula } }));
  });
  if (watched.length === 0) return undefined;
  const checks = watched.flatMap(({ name, term, zero }) =>
    quadrature
      .patchesOf([zero, term])
      .filter((patch) => patch.terms.length === 2)
      .map(({ evaluation }) => ({ name, evaluation })),
  );
  // As a rule no sign changes, which one pass over the distinct denominators shows.
  const distinct = watched.filter(
    ({ name, term }, i) =>
      i === watched.findIndex((other) => other.name === name && other.term.over === term.over),
  );
  const screens = quadrature
    .patchesOf(distinct.map(({ zero }) => zero))
    .map(({ evaluation }) => ({ evaluation, before: evaluation.outputs.map((values) => values.slice()) }));
  const changesSign = (t: number, from: Float64Array, to: Float64Array): boolean =>
    screens.some(({ evaluation, before }) => {
      evaluation.take({ t, u: from });
      for (const [j, values] of evaluation.outputs.entries()) before[j].set(values);
      evaluation.take({ t, u: to });
      return evaluation.outputs.some((values, j) => {
        const old = before[j];
        for (let i = 0; i < values.length; i++) if (old[i] * values[i] < 0) return true;
        return false;
      });
    });
  return (t, from, to) =>
    (changesSign(t, from, to) ? checks : []).find(({ evaluation }) => {
      const { inputs, outputs, batch } = evaluation;
      evaluation.take({ t, u: from });
      const signs = outputs[0].slice();
      evaluation.take({ t, u: to });
      const q = signs.findIndex((before, i) => before * outputs[0][i] < 0);
      if (q < 0) return false;
      const end = inputs.map((values) => values[q]);
      evaluation.take({ t, u: from });
      const pair = [new Float64Array(1), new Float64Array(1)];
      const sizeAt = (s: number): number => {
        batch(
          inputs.map((values, i) => Float64Array.of(values[q] + s * (end[i] - values[q]))),
          pair,
          t,
        );
        return Math.abs(pair[1][0]);
      };
      let [low, high] = [0, 1];
      for (let i = 0; i < 30; i++) {
        const middle = (low + high) / 2;
        sizeAt(middle);
        if (pair[0][0] * signs[q] > 0) low = middle;
        else high = middle;
      }
      return sizeAt(low) > 100 * sizeAt(low * (1 - 1e-3)) && sizeAt(low) > 100 * sizeAt(0);
    })?.name;
}
