// A conductivity that vanishes with the solution, as in a porous medium, turns negative wherever the discrete
// solution undershoots at a front. Its absolute value is used, which changes no problem that is well posed.
import { ComputationError, shown } from "../errors.js";
import { Coefficient } from "../fem/coefficient.js";
import { maximum } from "../fem/extremes.js";
import { add, call, negate, times } from "../formula/algebra.js";
import { dependsOn, type Expression, literal, print, symbol, ZERO } from "../formula/expression.js";
import { NORMAL } from "../formula/symbols.js";
import { gradientNames } from "../problem/calculus.js";
import { conductivityOf, type Equation, isIsotropic } from "../problem/equation.js";
import { type Model, unknownNames } from "../problem/model.js";
import { contextOf } from "./discretisation.js";
import type { Log } from "./log.js";
import type { Snapshot } from "./prepare.js";

/** The parts of its largest value by which a quantity may undershoot zero: unremarked, and at all. */
const UNDERSHOOT = { quiet: 0.01, most: 0.2 };

/** The k of a flux k ∇u + …, if it holds unknowns but no gradient. */
function varyingConductivity(model: Model, equation: Equation): Expression | undefined {
  const names = unknownNames(model);
  const tensor = conductivityOf(equation);
  const [[k]] = tensor;
  const plain =
    equation.leading === equation.unknown &&
    isIsotropic(tensor) &&
    !dependsOn(k, ...names.flatMap((name) => gradientNames(name, 2)));
  return plain && dependsOn(k, ...names) ? k : undefined;
}

/** The nonlinear flux, with |k| for k. */
export function rectifiedFlux(model: Model, equation: Equation): readonly Expression[] {
  const { nonlinearFlux = [], unknown } = equation;
  const k = varyingConductivity(model, equation);
  if (!k) return nonlinearFlux;
  const lack = times(literal(-2), call("min", [k, ZERO]));
  return nonlinearFlux.map((part, i) => add(part, times(lack, symbol(gradientNames(unknown, 2)[i]))));
}

/** Stops a run in which a conductivity or a radicand has become negative, and warns if it may have. A `resolved` state does not undershoot. */
export function checkRanges(
  { on: { setup, discretisation }, ...state }: Snapshot,
  { largest, warn }: Pick<Log, "largest" | "warn">,
  resolved = false,
): void {
  const { model, geometry } = setup;
  const watched = [
    ...model.radicands.map((formula) => ({
      formula,
      what: `${print(formula)}, of which a root is taken,`,
      used: "zero",
    })),
    ...model.equations.flatMap((equation) => {
      const formula = varyingConductivity(model, equation);
      return formula
        ? [{ formula, what: `the conductivity of ${equation.unknown}`, used: "its absolute value" }]
        : [];
    }),
  ];
  for (const { formula, what, used } of watched) {
    if (dependsOn(formula, ...NORMAL)) continue;
    const context = contextOf(discretisation.space, unknownNames(model), state);
    const [most, lack] = [formula, negate(formula)].map((e) =>
      maximum(new Coefficient(e, geometry), 1, context),
    );
    const scale = Math.max(most, largest.get(what) ?? 0);
    largest.set(what, scale);
    if (lack <= UNDERSHOOT.quiet * scale || lack <= 0 || (model.time && state.t === 0)) continue;
    if (resolved || lack > UNDERSHOOT.most * scale)
      throw new ComputationError(
        `${what} has become negative, ${shown(-lack)}${model.time ? ` by t = ${shown(state.t)}` : ""}`,
      );
    warn(
      `In places ${what} is negative, and ${used} is used there. If a finer mesh does not cure that, the problem is not well posed.`,
    );
  }
}
