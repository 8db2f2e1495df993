import { InputError } from "../../errors.js";
import { Assembler } from "../../fem/assemble.js";
import { Coefficient } from "../../fem/coefficient.js";
import { integrate } from "../../fem/integration.js";
import type { Operator } from "../../fem/space.js";
import { SplineSpace } from "../../fem/splines.js";
import { add, call, divide, negate, partial, subtract, times } from "../../formula/algebra.js";
import { dependsOn, type Expression, literal, ONE, ZERO } from "../../formula/expression.js";
import { levelsOf } from "../../formula/structure.js";
import { derivativeName } from "../../formula/symbols.js";
import { multiply } from "../../linalg/sparse.js";
import { maxNorm } from "../../linalg/vector.js";
import { without } from "../../problem/equation.js";
import type { Discretisation, Setup } from "../discretisation.js";
import { alongNormal } from "../forms.js";
import { standardSystem } from "../galerkin.js";
import { type Fixed, LinearSystem } from "../linear-system.js";
import { extentOf } from "../meshing.js";
import { ritzError, ritzProjection, separateL2Projection } from "../projection.js";
import { rateOf } from "../rate.js";
import { TimeSum } from "../time-sum.js";
import { type applyStiffness, assembleForm, assembleMatrix, type WeakForm } from "../weak-form.js";
import { refusal } from "./applicability.js";
import { atEnd, divergence, type End, endsOf, splineEnd } from "./line.js";
import { lineBalancer } from "./line-balance.js";

// The H¹ method (Thomée 2006, chapter 16) tests c u' + Au = f with Bχ/c, for C¹ splines u and χ:
//   (u', Bχ) + (Au, Bχ/c) = (f, Bχ/c).
// B is A without its advection and any growth, so that (u', Bχ) is an inner product. Every boundary condition is
// built into the splines; if one is not a value, B gains a multiple of c, since A alone may be singular.

/** The most that rounding may cost, relative to the solution. */
const ROUNDING = 1e-5;

type Differential = readonly (readonly [Operator, Expression])[];

function h1Form({ model, geometry }: Setup, shifted: boolean): WeakForm {
  const { flux, source, unknown, place } = model.equation;
  const slope = derivativeName(unknown, "x");
  const capacity = model.time ? model.equation.capacity : ONE;
  const [k, carried] = [slope, unknown].map((name) => partial(flux[0], name));
  const diffusion: Differential = [
    ["dxx", negate(k)],
    ["dx", negate(divergence(k, model))],
  ];
  const reaction = negate(add(divergence(carried, model), partial(source, unknown)));
  const a: Differential = [
    ...diffusion,
    ["dx", negate(add(carried, partial(source, slope)))],
    ["value", reaction],
  ];
  const total = (e: Expression): number =>
    integrate({ coefficient: new Coefficient(e, geometry, place), degree: 0 }, { t: 0 });
  const shift = shifted ? total(k) / total(capacity) / extentOf(geometry.mesh) ** 2 : 0;
  // A reaction that is not smooth within the cells would cost B its approximation of smooth functions.
  const decay = levelsOf(reaction).some((level) => dependsOn(level, "x"))
    ? ZERO
    : call("max", [ZERO, reaction]);
  const b: Differential = [...diffusion, ["value", add(decay, times(literal(shift), capacity))]];
  const f = add(divergence(without(flux[0], [unknown, slope]), model), without(source, [unknown, slope]));
  return {
    mass: b.map(([test, formula]) => ({ test, trial: "value", formula, place })),
    stiffness: b.flatMap(([test, left]) =>
      a.map(([trial, right]) => ({ test, trial, formula: divide(times(left, right), capacity), place })),
    ),
    load: b.map(([test, left]) => ({ test, formula: divide(times(left, f), capacity), place })),
  };
}

/**
 * K v as K(v - v_i) + v_i K1 in each row i. K1 comes from the terms without a derivative of v, since the sum
 * of a whole row would lose it to rounding.
 */
function productOf(assembler: Assembler, space: SplineSpace, form: WeakForm): typeof applyStiffness {
  const reaction = assembleMatrix(
    assembler,
    form.stiffness.filter(({ trial }) => trial === "value"),
  );
  const one = new Float64Array(space.size).fill(1);
  for (const { dof, ratio, scale } of space.ends) if (Number.isFinite(ratio)) one[dof] = ratio * scale;
  return ({ pattern, stiffness }, t, v) => {
    const { rowStart, columns } = pattern;
    const values = stiffness.at(t);
    return multiply({ pattern, values: reaction.at(t) }, one).map((rowSum, i) => {
      let sum = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        sum += values[k] * (v[columns[k]] - one[columns[k]] * v[i]);
      return sum + rowSum * v[i];
    });
  };
}

/** K is of fourth order: the rounding of a cell's entries acts like a spring of stiffness ε/h³. */
function checkRounding({ model, geometry }: Setup): void {
  const { points, cells } = geometry.mesh;
  const length = extentOf(geometry.mesh) * model.space.order;
  let least = length;
  for (let i = 0; i < cells.length; i += 2) least = Math.min(least, points[cells[i + 1]] - points[cells[i]]);
  if (Number.EPSILON * (length / least) ** 3 > ROUNDING) {
    throw refusal(
      model,
      "would lose its accuracy to rounding on cells this small",
      "Use fewer cells and a higher order, or galerkin.",
    );
  }
}

export function hOne(setup: Setup): Discretisation {
  const { model, geometry } = setup;
  const { flux, unknown } = model.equation;
  const ends = endsOf(setup);
  checkRounding(setup);
  const slope = derivativeName(unknown, "x");
  /** A flux condition is k ∂u/∂n + excess = 0. */
  const excess = ({ formula }: End): Expression =>
    subtract(alongNormal([without(flux[0], [slope])]), formula);
  const space = new SplineSpace(
    geometry,
    model.space.order,
    ends.map((end) => splineEnd(setup, end, partial(excess(end), unknown), 0)),
    true,
  );
  const fixedBy = (transform = (formula: Expression): Expression => formula): Fixed => ({
    dofs: Int32Array.from(space.ends, ({ dof }) => dof),
    values: new TimeSum(
      ends.length,
      ends.map((end, j) => ({
        formula: transform(
          end.kind === "value"
            ? end.formula
            : negate(divide(without(excess(end), [unknown]), partial(flux[0], slope))),
        ),
        place: end.place,
        bind(part) {
          const value = atEnd(geometry, end, part);
          return (out, t) => {
            out[j] += space.ends[j].scale * value(t);
          };
        },
      })),
    ),
  });
  const assembler = new Assembler(space);
  const fluxEnds = ends.filter(({ kind }) => kind === "flux").length;
  const form = h1Form(setup, fluxEnds > 0);
  const system = new LinearSystem(
    assembleForm(assembler, form),
    fixedBy(),
    { dimension: 1, points: space.nodes },
    {
      observed: space.size - fluxEnds,
      product: productOf(assembler, space, form),
      refinements: 2,
      standard: () => standardSystem(setup),
    },
  );

  const initial = (): Float64Array => {
    const { projection } = model.space;
    if (projection === "nodal") {
      throw new InputError("the splines of the method h1 have no nodal values", {
        place: { path: ["space", "projection"] },
        hint: "Use l2 or ritz.",
      });
    }
    const plain = separateL2Projection(assembler, system.fixed, model);
    if (projection === "l2") return plain;
    // The form fixes only Av, so a gap at an end would spread over the whole interval.
    const ritz = ritzProjection(assembler, form, system, model);
    const v = model.equation.initial.formula;
    const given = system.fixed.values.at(0);
    const gaps = space.ends.map(({ ratio, scale }, j) => {
      const taken =
        ends[j].kind === "value" ? v : add(alongNormal([partial(v, "x")]), times(literal(ratio), v));
      const gap = atEnd(geometry, ends[j], taken)(0) - given[j] / scale;
      return ends[j].kind === "value" ? gap : gap / (ratio + 1 / extentOf(geometry.mesh));
    });
    if (maxNorm(Float64Array.from(gaps)) > 1e-9 * maxNorm(plain))
      throw ritzError(model.equation.initial, "they do not meet the boundary conditions");
    return ritz;
  };
  const rate = rateOf(model, system, fixedBy);
  return { space, system, initial, rate, inflow: lineBalancer(setup, space, ends, rate) };
}
