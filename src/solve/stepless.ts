import { constantValue } from "../formula/compile.js";
import { exponentialsOf } from "../formula/exponentials.js";
import { print } from "../formula/expression.js";
import { isSymmetric } from "../linalg/sparse.js";
import { addScaled, scale } from "../linalg/vector.js";
import { isLinear } from "../problem/model.js";
import { contour, MAX_POWER, type Term } from "../time/contour.js";
import { type Clock, inverseOf } from "../time/fractional/clock.js";
import type { Sector } from "../time/hyperbola.js";
import { krylov } from "../time/krylov.js";
import { endOf, piecesOf, type Run } from "../time/run.js";
import { orderOf } from "./caputo.js";
import type { Setup } from "./discretisation.js";
import { solveSpectrally } from "./fraclap.js";
import type { LinearSystem } from "./linear-system.js";
import { spectrumOf } from "./spectrum.js";
import type { Separated } from "./time-sum.js";

// The methods that need no time steps. Each returns undefined when it has solved the problem, and otherwise,
// having emitted nothing, the reason why it does not apply.

/** The most functions of time in a load for which projection pays. */
export const MAX_SIGNALS = 6;
/** The most e-foldings of growth; faster modes could hide from the space or the contour. */
const MAX_GROWTH = 30;

/** The sources and boundary values as one sum over the distinct functions of time. */
export function loadOf({ operators: { load }, fixed, size }: LinearSystem): Separated[] {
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

function objection({ constant, operators, fixed }: LinearSystem, { model }: Setup): string | undefined {
  if (model.equation.reaction) return "the source is not linear with a constant factor";
  if (!isLinear(model)) return "the problem is nonlinear";
  if (model.until.length > 0) return "until needs time steps";
  if (model.equations.length > 1) return "there are several unknowns, or the equation is of fourth order";
  if (model.equation.nonlocal) return "the equation is nonlocal";
  if (!constant) return "the coefficients depend on time";
  if (operators.load.separable && fixed.values.separable) return undefined;
  return "a source or boundary value is no sum of functions of time times functions of space";
}

/** With a clock, `run` is on it already. */
export function solveByKrylov(
  run: Run,
  system: LinearSystem,
  setup: Setup,
  clock?: Clock,
): string | undefined {
  const { equation, tolerance, time } = setup.model;
  const reason = objection(system, setup);
  if (reason) return reason;
  if (equation.powers)
    return clock ? "fraclap is combined with a scale or weight" : solveSpectrally(run, system, setup);
  const { pattern, mass } = system.operators;
  const order = orderOf(equation);
  const symmetric = system.isSymmetric(0);
  if (!symmetric && !isSymmetric({ pattern, values: mass.at(0) })) return "the mass matrix is not symmetric";
  const { growth } = spectrumOf(setup);
  if (growth ** (1 / order) * endOf(run) > MAX_GROWTH) return "the solution may grow too fast";
  const steady = scale(system.stiffness(0, run.initial), -1);
  const inputs = [{ signal: (_: number): number => 1, vector: steady }];
  const timeAt = clock && time && inverseOf(clock, time.end);
  for (const { signal, factor, values } of loadOf(system)) {
    if (timeAt)
      inputs.push({ signal: (tau) => clock.weight(timeAt(tau)) * factor(timeAt(tau)), vector: values });
    else if (signal.kind === "number") addScaled(steady, factor(0), values);
    else inputs.push({ signal: factor, vector: values });
  }
  if (inputs.length > MAX_SIGNALS + 1)
    return `the data have more than ${MAX_SIGNALS} different functions of time`;
  const options = { symmetric, decaying: symmetric && growth === 0, order, tolerance };
  return krylov(run, inputs, options) ? undefined : "the projection does not converge";
}

/** A sector that holds the modes of the problem, and for a fractional order the poles of the load too. */
function sectorOf(
  system: LinearSystem,
  setup: Setup,
  end: number,
  terms: readonly Term[],
): Sector | undefined {
  const { equation } = setup.model;
  const order = orderOf(equation);
  const { growth: reaction, drift } = spectrumOf(setup);
  const decay = equation.powers?.find(({ exponent }) => exponent === 0)?.factor ?? 0;
  const growth = reaction + (decay < 0 ? -decay / constantValue(equation.capacity) : 0);
  const symmetric = system.isSymmetric(0);
  if (order < 1) {
    const vertex = Math.max(growth ** (1 / order), ...terms.map(({ rate }) => rate.re + Math.abs(rate.im)));
    return drift > 0 ? undefined : { vertex, angle: symmetric ? 0 : Math.PI / 4 };
  }
  // With advection, the numerical range lies in a sector of any angle δ once that is moved by drift (1 + cot δ)²/4.
  const sectors = (drift > 0 ? [15, 30, 45, 60, 75] : [symmetric ? 0 : 30]).map((degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return { angle, vertex: growth + (drift && (drift * (1 + 1 / Math.tan(angle)) ** 2) / 4) };
  });
  return sectors.find(({ vertex }) => (vertex - growth) * end <= 3) ?? sectors[sectors.length - 1];
}

export function solveByContour(
  run: Run,
  system: LinearSystem,
  setup: Setup,
  clock?: Clock,
): string | undefined {
  const reason = objection(system, setup);
  if (reason) return reason;
  const { tolerance, time, equation } = setup.model;
  const order = orderOf(equation);
  const end = endOf(run);
  const pieces = piecesOf(run);
  if (clock) return "the derivative has a scale or a weight";
  if (order < 1 && pieces.length > 1) return "the data jump or bend in time, and the derivative remembers";
  const parts = loadOf(system);
  const loads = new Map<number, Term[]>();
  for (const { from, to } of pieces) {
    const terms: Term[] = [];
    for (const { signal, values: vector } of parts) {
      const sum = exponentialsOf(signal, from, to);
      if (!sum) return `the Laplace transform of ${print(signal)} is not known`;
      if (sum.some(({ power }) => power > MAX_POWER)) return `the data hold a power of t above ${MAX_POWER}`;
      terms.push(...sum.map((term) => ({ ...term, vector })));
    }
    loads.set(from, terms);
  }
  const sector = sectorOf(system, setup, end, [...loads.values()].flat());
  if (!sector) return "advection is combined with a fractional derivative";
  if (!(1e-13 * Math.exp(sector.vertex * end) <= Math.max(tolerance, 1e-12))) {
    return "advection, growth or waves over this time would amplify rounding beyond the tolerance";
  }
  contour(run, { load: (from) => loads.get(from) ?? [], sector, tolerance, nodes: time?.steps, order });
  return undefined;
}
