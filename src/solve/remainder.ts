import { InputError } from "../errors.js";
import type { Assembler } from "../fem/assemble.js";
import { call, divide, negate, partial, times } from "../formula/algebra.js";
import { dependsOn, type Expression, isZero, symbol, ZERO } from "../formula/expression.js";
import { derivativeName } from "../formula/symbols.js";
import { addScaled, scale } from "../linalg/vector.js";
import { unknownNames } from "../problem/model.js";
import { StepFailure } from "../time/stepper.js";
import { type Linearisation, type Nonlinearity, type System, sizesOf } from "../time/system.js";
import { rectifiedFlux } from "./degenerate.js";
import { operatorsOf, type Setup } from "./discretisation.js";
import { holdsState, lumpedAs, storageTerms } from "./forms.js";
import type { LinearSystem } from "./linear-system.js";
import { poleTest } from "./poles.js";
import type { Moving, StateTerm } from "./state-terms.js";
import { type Assembly, TermAssembler } from "./term-assembly.js";

/** What the matrices leave out: N(u) in M u' + K u = F + N(u), and the part of M that depends on u. */
export interface Remainder extends Nonlinearity {
  readonly autonomous: boolean;
  /** N(u). `restrict` turns each term into a part of it. It throws an `InputError` for a formula out of range. */
  load(state: Moving, restrict?: (term: StateTerm) => StateTerm): Float64Array;
  /** That part of M, times the state's rate. */
  stored?(state: Moving, restrict?: (term: StateTerm) => StateTerm): Float64Array;
  /** What to add to K and to M, on the pattern of the system. */
  slopes(state: Moving, kind: Linearisation): { stiffness?: Float64Array; mass?: Float64Array };
  readonly pole?: System["pole"];
}

function loadTerms({ model, conditions }: Setup): StateTerm[] {
  const terms = model.equations.flatMap(({ unknown, reaction = ZERO, place }, row): StateTerm[] => [
    ...rectifiedFlux(model, model.equations[row]).map(
      (part, i): StateTerm => ({ formula: negate(part), test: i ? "dy" : "dx", row, place }),
    ),
    { formula: reaction, test: "value", row, place },
    ...conditions
      .filter((c) => c.unknown === unknown)
      .map(
        (c): StateTerm => ({
          formula: c.reaction ?? ZERO,
          test: "value",
          over: c.facets,
          row,
          place: c.place,
        }),
      ),
  ]);
  return terms.filter(({ formula }) => !isZero(formula)).map((term) => lumpedAs(model, term));
}

/** A formula whose derivative is not known is left to the iteration. */
function slopeOf(formula: Expression, name: string): Expression {
  try {
    return partial(formula, name);
  } catch (error) {
    if (error instanceof InputError) return ZERO;
    throw error;
  }
}

/** The terms of the matrix that stands for -∂N/∂u. */
function slopeTerms(
  terms: readonly StateTerm[],
  unknowns: readonly string[],
  kind: Linearisation,
): StateTerm[] {
  const exact = terms.flatMap((term) =>
    unknowns.flatMap((unknown, column) =>
      [...operatorsOf(unknown)].map(([name, trial]) => ({
        ...term,
        column,
        trial,
        formula: negate(slopeOf(term.formula, name)),
      })),
    ),
  );
  const frozen = exact.filter(({ test, trial }) => test !== "value" && trial !== "value");
  const sinks = terms
    .filter(({ test }) => test === "value")
    .map((term): StateTerm => {
      const rate = negate(divide(term.formula, symbol(unknowns[term.row ?? 0])));
      return { ...term, column: term.row, trial: "value", formula: call("max", [ZERO, rate]) };
    });
  return { newton: exact, picard: frozen, patankar: [...frozen, ...sinks] }[kind].filter(
    ({ formula }) => !isZero(formula),
  );
}

export function remainderOf(setup: Setup, assembler: Assembler): Remainder | undefined {
  const { model } = setup;
  const unknowns = unknownNames(model);
  const loads = loadTerms(setup);
  const masses = storageTerms(model)
    .filter(({ formula }) => holdsState(model, formula))
    .map((term) => lumpedAs(model, term));
  if (loads.length + masses.length === 0) return undefined;
  const storing = masses.map(({ trial, column = 0, formula, ...term }) => ({
    ...term,
    formula: times(formula, symbol(derivativeName(unknowns[column], "t"))),
  }));
  const terms = new TermAssembler(setup, assembler);
  const { size, columns } = assembler.pattern;

  const vectorOf = (all: readonly StateTerm[]): Remainder["load"] => {
    const known = new Map<unknown, Assembly>();
    return (state, restrict) => {
      const assembly = known.get(restrict) ?? terms.vector(restrict ? all.map(restrict) : all);
      known.set(restrict, assembly);
      const out = new Float64Array(size);
      assembly(out, state);
      return out;
    };
  };
  const matrices = new Map<string, Assembly | undefined>();
  const matrixOf = (
    key: string,
    make: () => readonly StateTerm[],
    state: Moving,
  ): Float64Array | undefined => {
    if (!matrices.has(key)) {
      const made = make();
      matrices.set(key, made.length > 0 ? terms.matrix(made) : undefined);
    }
    const assembly = matrices.get(key);
    if (!assembly) return undefined;
    const out = new Float64Array(columns.length);
    assembly(out, state);
    return out;
  };
  const whole = [...loads, ...storing.map((term) => ({ ...term, formula: negate(term.formula) }))];
  return {
    autonomous: whole.every(({ formula }) => !dependsOn(formula, "t")),
    mass: masses.length > 0,
    flux: loads.some(({ test }) => test !== "value"),
    constraints: loads.some(({ row = 0 }) => model.time && isZero(model.equations[row].capacity)),
    load: vectorOf(loads),
    stored: masses.length > 0 ? vectorOf(storing) : undefined,
    slopes: (state, kind) => ({
      stiffness: matrixOf(kind, () => slopeTerms(kind === "newton" ? whole : loads, unknowns, kind), state),
      mass: matrixOf("mass", () => masses, state),
    }),
    pole: terms.quadrature && poleTest(model, terms.quadrature, loads),
  };
}

/** `base` with the remainder added. Its slopes go into the factors of `matrices`, if `sloped`. */
export function withRemainder(
  base: System,
  matrices: LinearSystem,
  remainder: Remainder,
  sloped: boolean,
): System {
  const { size, observed, parts, constant } = base;
  const free = (take: () => Float64Array): Float64Array => {
    let out: Float64Array;
    try {
      out = take();
    } catch (error) {
      // It may be only a trial value that is out of range.
      throw error instanceof InputError ? new StepFailure(error.message) : error;
    }
    for (const i of matrices.fixed.dofs) out[i] = 0;
    return out;
  };
  const force: System["force"] = (t, u) =>
    addScaled(
      free(() => remainder.load({ t, u })),
      1,
      base.force(t, u),
    );
  const { stored } = remainder;
  return {
    size,
    observed,
    parts,
    constant,
    autonomous: base.autonomous && remainder.autonomous,
    nonlinear: remainder,
    mass(t, rate, u) {
      if (!stored) return base.mass(t, rate);
      return u
        ? addScaled(
            free(() => stored({ t, u, rate })),
            1,
            base.mass(t, rate),
          )
        : matrices.linearMass(t, rate);
    },
    stiffness: (t, v) => base.stiffness(t, v),
    constrain(b, t, u, weight) {
      base.constrain(b, t, u, weight);
      if (remainder.constraints) b.set(scale(force(t, u).subarray(observed), weight), observed);
    },
    solve: (shift, t, re, im) => base.solve(shift, t, re, im),
    solveMass: (t, b) => base.solveMass(t, b),
    force,
    pole: remainder.pole,
    linearise(t, u, { kind = "newton", rate, rough } = {}) {
      if (!sloped) return;
      const sizes = rough ? sizesOf(base, u) : undefined;
      matrices.setSlopes({ ...remainder.slopes({ t, u, rate }, kind), iterated: kind === "newton", sizes });
    },
    linearised: (t, v) => matrices.linearised(t, v),
  };
}
