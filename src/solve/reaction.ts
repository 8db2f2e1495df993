import { InputError } from "../errors.js";
import type { Assembler } from "../fem/assemble.js";
import { Coefficient } from "../fem/coefficient.js";
import { negate, partial, times } from "../formula/algebra.js";
import { compileUnchecked } from "../formula/compile.js";
import { dependsOn, type Expression, namesIn, print } from "../formula/expression.js";
import { levelsOf } from "../formula/structure.js";
import { inRegion } from "../formula/symbols.js";
import { addScaled } from "../linalg/vector.js";
import { isAffine } from "../problem/equation.js";
import { StepFailure } from "../time/stepper.js";
import type { State, System } from "../time/system.js";
import { contextOf, type Setup } from "./discretisation.js";
import type { LinearSystem } from "./linear-system.js";

/** The part of the source that is not in the matrices. */
export interface Reaction {
  readonly autonomous: boolean;
  /** (f(u), φ), over the domain or a region. */
  load(state: State, region?: string): Float64Array;
  /** The matrix of -(f'(u) ψ, φ), on the pattern of the system; undefined where f has no finite slope. */
  slope(state: State): Float64Array | undefined;
}

/** False if e is seen to be continuous where the level, such as u - 1, vanishes: if(u > 0, u^2, 0) is. */
function jumpsAt(e: Expression, level: Expression, { model, geometry }: Setup): boolean {
  const { unknown } = model.equation;
  if (namesIn(level).join() !== unknown || !isAffine(level, [unknown])) return true;
  const [atZero, atOne] = [0, 1].map((u) => compileUnchecked(level, [unknown])(Float64Array.of(u)));
  const root = atZero / (atZero - atOne);
  const evaluate = compileUnchecked(e, [unknown, "t", "x", "y"]);
  const { points, dimension } = geometry.mesh;
  return Array.from({ length: 16 }, (_, i) => (i + 0.5) / 16).some((part) => {
    const at = dimension * Math.floor((part * points.length) / dimension);
    const value = (u: number): number =>
      evaluate(Float64Array.of(u, part * (model.time?.end ?? 0), points[at], points[at + 1]));
    const [near, far] = [1e-12, 1e-6]
      .map((gap) => gap * (Math.abs(root) || 1))
      .map((gap) => Math.abs(value(root + gap) - value(root - gap)));
    return !(near <= far / 10);
  });
}

export function reactionOf(setup: Setup, assembler: Assembler): Reaction | undefined {
  const { model, geometry } = setup;
  const { reaction, unknown, place } = model.equation;
  if (!reaction) return undefined;
  const quadrature = model.space.mass === "lumped" ? "lumped" : undefined;
  // Where u is near a level it crosses it in every cell. Only a jump of the load is worth following there.
  const coefficient = (formula: Expression, jumps = true): Coefficient =>
    new Coefficient(formula, geometry, place, (e) => {
      const needed = jumps
        ? levelsOf(e, true)
            .filter((level) => jumpsAt(e, level, setup))
            .map((level) => print(level))
        : [];
      return levelsOf(e).filter((level) => !dependsOn(level, unknown) || needed.includes(print(level)));
    });
  const loads = new Map<string | undefined, Coefficient>([[undefined, coefficient(reaction)]]);
  let derivative: Coefficient | undefined;
  const context = (state: State): ReturnType<typeof contextOf> => contextOf(assembler.trial, unknown, state);
  return {
    autonomous: !dependsOn(reaction, "t"),
    load(state, region) {
      const known = loads.get(region) ?? coefficient(times(reaction, inRegion(region ?? "")));
      loads.set(region, known);
      const out = new Float64Array(assembler.pattern.size);
      assembler.addVector(out, { coefficient: known, test: "value", quadrature }, context(state));
      return out;
    },
    slope(state) {
      const out = new Float64Array(assembler.pattern.columns.length);
      try {
        derivative ??= coefficient(negate(partial(reaction, unknown)), false);
        assembler.addMatrix(
          out,
          { coefficient: derivative, pairs: [["value", "value"]], quadrature },
          context(state),
        );
        return out;
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    },
  };
}

/** `base` with the reaction added. Its slope goes into the factors of `matrices`, if that is what `base` solves with. */
export function withReaction(base: System, matrices: LinearSystem, reaction: Reaction): System {
  const { size, observed, constant } = base;
  return {
    size,
    observed,
    constant,
    autonomous: base.autonomous && reaction.autonomous,
    mass: (t, v) => base.mass(t, v),
    stiffness: (t, v) => base.stiffness(t, v),
    constrain: (b, t, u, weight) => base.constrain(b, t, u, weight),
    solve: (shift, t, re, im) => base.solve(shift, t, re, im),
    solveMass: (t, b) => base.solveMass(t, b),
    force(t, u) {
      let load: Float64Array;
      try {
        load = reaction.load({ t, u });
      } catch (error) {
        // It may be only a trial value that is out of range.
        throw error instanceof InputError ? new StepFailure(error.message) : error;
      }
      for (const i of matrices.fixed.dofs) load[i] = 0;
      return addScaled(load, 1, base.force(t, u));
    },
    linearise(t, u) {
      if (base === matrices) matrices.setSlope(reaction.slope({ t, u }));
    },
  };
}
