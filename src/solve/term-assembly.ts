import { InputError } from "../errors.js";
import type { Assembler } from "../fem/assemble.js";
import { Coefficient, type Context } from "../fem/coefficient.js";
import { evaluate, LagrangeSpace } from "../fem/space.js";
import { compileUnchecked } from "../formula/compile.js";
import { type Expression, namesIn, print } from "../formula/expression.js";
import { levelsOf } from "../formula/structure.js";
import { derivativeName } from "../formula/symbols.js";
import { isAffine } from "../problem/equation.js";
import { unknownNames } from "../problem/model.js";
import { blockOf, contextOf, type Setup } from "./discretisation.js";
import { holdsState } from "./forms.js";
import { type Moving, Quadrature, type StateTerm } from "./state-terms.js";

/** False if e is seen to be continuous where the level, such as u - 1, vanishes: if(u > 0, u^2, 0) is. */
function jumpsAt(e: Expression, level: Expression, { model, geometry }: Setup): boolean {
  const unknown = namesIn(level).join();
  if (!unknownNames(model).includes(unknown) || !isAffine(level, [unknown])) return true;
  const [atZero, atOne] = [0, 1].map((u) => compileUnchecked(level, [unknown])(Float64Array.of(u)));
  const root = atZero / (atZero - atOne);
  const slots = [...new Set([unknown, "t", "x", "y", ...namesIn(e)])];
  const evaluate = compileUnchecked(e, slots);
  const end = model.time && Number.isFinite(model.time.end) ? model.time.end : 1;
  const { points, dimension } = geometry.mesh;
  return Array.from({ length: 16 }, (_, i) => (i + 0.5) / 16).some((part) => {
    const at = dimension * Math.floor((part * points.length) / dimension);
    const value = (u: number): number =>
      evaluate(
        Float64Array.from(slots, (_, i) => [u, part * end, points[at], points[at + 1]][i] ?? 1 + part),
      );
    const [near, far] = [1e-12, 1e-6]
      .map((gap) => gap * (Math.abs(root) || 1))
      .map((gap) => Math.abs(value(root + gap) - value(root - gap)));
    return !(near <= far / 10);
  });
}

/** Adds terms, at a state, to a vector or to the entries of a matrix. */
export type Assembly = (out: Float64Array, state: Moving) => void;

/**
 * Assembles terms that hold the state. Smooth ones are taken at a fixed rule; the general assembler, which is
 * much slower, follows jumps inside the cells, fills gaps such as sin(u)/u, and names what is out of range.
 */
export class TermAssembler {
  readonly quadrature?: Quadrature;
  private readonly unknowns: readonly string[];

  constructor(
    private readonly setup: Setup,
    readonly assembler: Assembler,
  ) {
    const { trial, test } = assembler;
    this.unknowns = unknownNames(setup.model);
    if (trial instanceof LagrangeSpace && test === trial)
      this.quadrature = new Quadrature(trial, assembler, this.unknowns);
  }

  /** It throws an `InputError` for a formula that is out of range. `out` must start as zero. */
  vector(terms: readonly StateTerm[]): Assembly {
    const general = terms.map((term) => ({ ...term, coefficient: this.coefficient(term, true) }));
    const isRough = ({ coefficient, quadrature }: (typeof general)[number]): boolean =>
      !this.quadrature ||
      (quadrature !== "lumped" &&
        this.setup.geometry.mesh.zoneNames.some((_, zone) => coefficient.in(zone).levels.length > 0));
    const rough = general.filter(isRough);
    const smooth = this.quadrature?.vector(general.filter((term) => !rough.includes(term)));
    return (out, state) => {
      const finite = smooth?.(out, state) ?? true;
      if (!finite) out.fill(0);
      for (const term of finite ? rough : general) this.assembler.addVector(out, term, this.context(state));
    };
  }

  /** A slope that is not finite is left out. */
  matrix(terms: readonly StateTerm[]): Assembly {
    if (this.quadrature) return this.quadrature.matrix(terms);
    const forms = terms.map((term) => ({
      ...term,
      coefficient: this.coefficient(term, false),
      pairs: [[term.test, term.trial ?? "value"]] as const,
    }));
    return (out, state) => {
      try {
        for (const form of forms) this.assembler.addMatrix(out, form, this.context(state));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        out.fill(0);
      }
    };
  }

  /** Where an unknown is near a level it crosses it in every cell. Only a jump of the load is worth following there. */
  private coefficient({ formula, place }: StateTerm, jumps: boolean): Coefficient {
    const { setup } = this;
    return new Coefficient(formula, setup.geometry, place, (e) => {
      const needed = (jumps ? levelsOf(e, true) : [])
        .filter((level) => jumpsAt(e, level, setup))
        .map((level) => print(level));
      return levelsOf(e).filter((level) => !holdsState(setup.model, level) || needed.includes(print(level)));
    });
  }

  private context(state: Moving): Context {
    const { trial } = this.assembler;
    return contextOf(trial, this.unknowns, state, (name, points) => {
      const block = this.unknowns.findIndex((unknown) => derivativeName(unknown, "t") === name);
      return state.rate ? evaluate(trial, blockOf(trial, state.rate, block), points, "value") : 0;
    });
  }
}
