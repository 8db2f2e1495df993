import { exponentialsOf } from "../formula/exponentials.js";
import { print } from "../formula/expression.js";
import { isSymmetric } from "../linalg/sparse.js";
import { addScaled, scale } from "../linalg/vector.js";
import { contour, type Term } from "../time/contour.js";
import { krylov } from "../time/krylov.js";
import { endOf, piecesOf, type Run } from "../time/run.js";
import type { Setup } from "./discretisation.js";
import type { LinearSystem } from "./linear-system.js";
import { spectrumOf } from "./spectrum.js";
import type { Separated } from "./time-sum.js";

// The methods that need no time steps. Each returns undefined when it has solved the problem, and otherwise,
// having emitted nothing, the reason why it does not apply.

/** The most functions of time in a load for which projection pays. */
const MAX_SIGNALS = 6;
/** The most e-foldings of growth; faster modes could hide from the space or the contour. */
const MAX_GROWTH = 30;

/** The sources and boundary values as one sum over the distinct functions of time. */
function loadOf({ operators: { load }, fixed, size }: LinearSystem): Separated[] {
  const parts = new Map<string, Separated>();
  const vectorOf = (part: Separated): Float64Array => {
    const known = parts.get(print(part.signal)) ?? { ...part, values: new Float64Array(size) };
    parts.set(print(part.signal), known);
    return known.values;
  };
  for (const part of load.parts) {
    const vector = addScaled(vectorOf(part), 1, part.values);
    for (const i of fixed.dofs) vector[i] = 0;
  }
  for (const part of fixed.values.parts) {
    const vector = vectorOf(part);
    fixed.dofs.forEach((i, j) => {
      vector[i] = part.values[j];
    });
  }
  return [...parts.values()];
}

function objection({ constant, operators, fixed }: LinearSystem): string | undefined {
  if (!constant) return "the coefficients depend on time";
  if (operators.load.separable && fixed.values.separable) return undefined;
  return "a source or boundary value is no sum of functions of time times functions of space";
}

export function solveByKrylov(run: Run, system: LinearSystem, setup: Setup): string | undefined {
  const reason = objection(system);
  if (reason) return reason;
  const { pattern, mass } = system.operators;
  const symmetric = system.isSymmetric(0);
  if (!symmetric && !isSymmetric({ pattern, values: mass.at(0) })) return "the mass matrix is not symmetric";
  if (spectrumOf(setup).growth * endOf(run) > MAX_GROWTH) return "the solution may grow too fast";
  const steady = scale(system.stiffness(0, run.initial), -1);
  const inputs = [{ signal: (_: number): number => 1, vector: steady }];
  for (const { signal, factor, values } of loadOf(system)) {
    if (signal.kind === "number") addScaled(steady, factor(0), values);
    else inputs.push({ signal: factor, vector: values });
  }
  if (inputs.length > MAX_SIGNALS + 1)
    return `the data have more than ${MAX_SIGNALS} different functions of time`;
  return krylov(run, inputs, symmetric, setup.model.tolerance)
    ? undefined
    : "the projection does not converge";
}

export function solveByContour(run: Run, system: LinearSystem, setup: Setup): string | undefined {
  const reason = objection(system);
  if (reason) return reason;
  const { tolerance, time } = setup.model;
  const end = endOf(run);
  // With advection, the numerical range lies in a sector of any angle δ once that is moved by drift (1 + cot δ)²/4.
  const { growth, drift } = spectrumOf(setup);
  const angles = drift > 0 ? [15, 30, 45, 60, 75] : [system.isSymmetric(0) ? 0 : 30];
  const sectors = angles.map((degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return { angle, vertex: growth + (drift && (drift * (1 + 1 / Math.tan(angle)) ** 2) / 4) };
  });
  const sector = sectors.find(({ vertex }) => (vertex - growth) * end <= 3) ?? sectors[sectors.length - 1];
  if (!(1e-13 * Math.exp(sector.vertex * end) <= Math.max(tolerance, 1e-12))) {
    return "advection or growth over this time would amplify rounding beyond the tolerance";
  }
  const parts = loadOf(system);
  const loads = new Map<number, Term[]>();
  for (const { from, to } of piecesOf(run)) {
    const terms: Term[] = [];
    for (const { signal, values: vector } of parts) {
      const sum = exponentialsOf(signal, from, to);
      if (!sum) return `the Laplace transform of ${print(signal)} is not known`;
      terms.push(...sum.map((term) => ({ ...term, vector })));
    }
    loads.set(from, terms);
  }
  contour(run, { load: (from) => loads.get(from) ?? [], sector, tolerance, nodes: time?.steps });
  return undefined;
}
