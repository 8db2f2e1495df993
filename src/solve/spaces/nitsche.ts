import { InputError } from "../../errors.js";
import type { Assembler } from "../../fem/assemble.js";
import type { Context } from "../../fem/coefficient.js";
import { add, call, divide, negate, subtract, times } from "../../formula/algebra.js";
import { dependsOn, type Expression, literal, symbol, ZERO } from "../../formula/expression.js";
import { derivativeName } from "../../formula/symbols.js";
import { DirectSolver, SingularMatrixError } from "../../linalg/direct.js";
import { entryIndex } from "../../linalg/sparse.js";
import type { Facet } from "../../mesh/mesh.js";
import { conductivityOf, type Equation } from "../../problem/equation.js";
import { bothSides, sideKey } from "../balance.js";
import type { Discretisation, Setup } from "../discretisation.js";
import { alongNormal, type Residual, splitResiduals, velocityOf } from "../forms.js";
import { galerkin, type WeakValues } from "../galerkin.js";
import { assembleMatrix } from "../weak-form.js";
import { sampleTimes } from "./applicability.js";
import { safePenalties } from "./penalty.js";

// Nitsche (1971): the space obeys no boundary condition. Where u = g is wanted, the form gains
//   -<flux·n - γ (u - g), φ> - <u - g, Kᵀ∇φ·n>.
// γ is the penalty times n·Kn, plus the speed of any flow into the domain. A line inside is held from both sides.

const PENALTY = "@penalty";
const GRADIENT = ["dx", "dy"] as const;

interface Held {
  readonly formula: Expression;
  readonly over: readonly Facet[];
  readonly place: Residual["place"];
}

function residualsOf(equation: Equation, { formula, ...where }: Held, lookup: Context["lookup"]): Residual[] {
  const tensor = conductivityOf(equation);
  const gap = subtract(symbol(equation.unknown), formula);
  const conormal = tensor.map(alongNormal);
  const entering = call("max", [ZERO, negate(alongNormal(velocityOf(equation)))]);
  const weight = add(times(symbol(PENALTY), alongNormal(conormal)), entering);
  return [
    { ...where, lookup, test: "value", integrand: subtract(times(weight, gap), alongNormal(equation.flux)) },
    ...conormal.map((c, i): Residual => ({ ...where, test: GRADIENT[i], integrand: negate(times(c, gap)) })),
  ];
}

/** The equation with the symmetric part of its diffusion alone. */
function principalPart(equation: Equation): Equation {
  const tensor = conductivityOf(equation);
  const slope = (j: number): Expression => symbol(derivativeName(equation.unknown, j === 0 ? "x" : "y"));
  const mean = (i: number, j: number): Expression =>
    i === j ? tensor[i][i] : divide(add(tensor[0][1], tensor[1][0]), literal(2));
  const flux = tensor.map((row, i) => add(...row.map((_, j) => times(mean(i, j), slope(j)))));
  return { ...equation, flux, source: ZERO };
}

/** Whether the form of these residuals is semidefinite at all the times, by Cholesky's factorisation. */
function isDefinite(assembler: Assembler, residuals: Residual[], unknown: string, at: number[]): boolean {
  const { pattern, trial } = assembler;
  const matrix = assembleMatrix(assembler, splitResiduals(residuals, unknown).stiffness);
  const solver = new DirectSolver(pattern, { dimension: trial.geometry.mesh.dimension, points: trial.nodes });
  try {
    return at.every((t) => {
      const values = matrix.at(t).slice();
      // A piece without given values, or without conduction, leaves the form singular.
      for (let i = 0; i < pattern.size; i++) {
        const k = entryIndex(pattern, i, i);
        values[k] = values[k] * (1 + 1e-9) || 1;
      }
      const factor = solver.factor(values);
      factor.free();
      return factor.definite;
    });
  } catch (error) {
    if (error instanceof SingularMatrixError) return false;
    throw error;
  } finally {
    solver.free();
  }
}

function weakValues({ model, geometry, conditions }: Setup, assembler: Assembler): WeakValues {
  const { equation } = model;
  const { unknown } = equation;
  const { penalty } = model.space;
  const held = conditions
    .filter(({ kind }) => kind === "value")
    .map(({ formula, facets, place }): Held => ({ formula, place, over: bothSides(geometry.mesh, facets) }));
  const principal = principalPart(equation);
  const sides = held.flatMap(({ over }) => over);
  const safe = safePenalties(assembler.trial, principal, sides, sampleTimes(model, principal.flux, 8));
  const lookup: Context["lookup"] = (_, points) => penalty * (safe.get(sideKey(points)) ?? Number.NaN);

  // The safe penalty is found from samples, so it is no proof where the conductivity varies within cells.
  if (held.length > 0 && (penalty < 1 || principal.flux.some((e) => dependsOn(e, "x", "y")))) {
    const form = [
      ...principal.flux.map(
        (integrand, i): Residual => ({ integrand, test: GRADIENT[i], place: equation.place }),
      ),
      ...held.flatMap((one) => residualsOf(principal, one, lookup)),
    ];
    if (!isDefinite(assembler, form, unknown, sampleTimes(model, principal.flux, 4))) {
      throw new InputError(`the penalty ${penalty} is too small: Nitsche's form is not positive definite`, {
        place: { path: ["space", "penalty"] },
        hint:
          penalty < 1
            ? "It is a multiple of the safe penalty; use 1, the default."
            : "The conductivity changes sharply in a cell at the boundary. Raise space.penalty, or use galerkin.",
      });
    }
  }
  const residuals = held.flatMap((one) => residualsOf(equation, one, lookup));
  const [inflow, other] = [true, false].map((wanted) =>
    splitResiduals(
      residuals.filter(({ test }) => (test === "value") === wanted),
      unknown,
    ),
  );
  return { inflow, other };
}

export const nitsche = (setup: Setup): Discretisation =>
  galerkin(setup, { values: (assembler) => weakValues(setup, assembler) });
