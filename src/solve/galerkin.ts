import { Assembler } from "../fem/assemble.js";
import { LagrangeSpace, type Space } from "../fem/space.js";
import { isZero } from "../formula/expression.js";
import type { Coordinates } from "../linalg/sweeps.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import { unknownNames, writtenEquations } from "../problem/model.js";
import { balancer } from "./balance.js";
import type { Discretisation, Setup } from "./discretisation.js";
import { galerkinForm } from "./forms.js";
import { initialOfEach } from "./initial.js";
import { LinearSystem, type Structure } from "./linear-system.js";
import { boundaryValues, interpolate } from "./nodal.js";
import { nonlocalOperator } from "./nonlocal/operator.js";
import { l2Projection, ritzError, ritzProjection } from "./projection.js";
import { rateOf } from "./rate.js";
import { remainderOf } from "./remainder.js";
import { assembleForm, joinForms, type WeakForm } from "./weak-form.js";

/** Terms that impose the boundary values in place of the nodes. */
export interface WeakValues {
  /** -<q, φ>, where q is the heat that enters. */
  readonly inflow: Partial<WeakForm>;
  readonly other: Partial<WeakForm>;
}

/** How a method on continuous Lagrange elements departs from the standard one. */
export interface Variant {
  /** The test functions, numbered like the trial functions. */
  test?(space: LagrangeSpace): Space;
  values?(assembler: Assembler): WeakValues;
}

/** The system of linear elements for the same problem. */
export function standardSystem({ model, ...rest }: Setup): LinearSystem {
  return galerkin({ ...rest, model: { ...model, space: { ...model.space, order: 1 } } }).system;
}

const repeated = (values: Float64Array, count: number): Float64Array =>
  count === 1 ? values : new Float64Array(count * values.length).map((_, i) => values[i % values.length]);

function coordinatesOf({ trial, test, blocks }: Assembler): Coordinates {
  const { dimension, points, cells } = trial.geometry.mesh;
  const skeleton = { vertices: points.length / dimension, cells, dofs: trial.dofs };
  const plain = blocks === 1 && test === trial;
  return { dimension, points: repeated(trial.nodes, blocks), skeleton: plain ? skeleton : undefined };
}

function blocksOf({ model }: Setup, size: number): Structure | undefined {
  if (model.equations.length === 1) return undefined;
  const written = writtenEquations(model);
  const stored = written.filter(({ capacity }) => !model.time || !isZero(capacity));
  return { observed: stored.length * size, parts: written.map((_, i) => (i + 1) * size) };
}

/** Continuous Lagrange elements; without a variant, with boundary values imposed at the nodes. */
export function galerkin(setup: Setup, variant?: Variant): Discretisation {
  const { model, geometry } = setup;
  const space = new LagrangeSpace(geometry, model.space.order);
  const unknowns = unknownNames(model);
  const assembler = new Assembler(space, variant?.test?.(space), unknowns.length);
  const weak = variant?.values?.(assembler);
  const held = weak ? [] : setup.conditions;
  const inner = joinForms(galerkinForm(setup), weak?.other ?? {});
  const form = joinForms(inner, weak?.inflow ?? {});
  const system = new LinearSystem(
    { ...assembleForm(assembler, form), nonlocal: nonlocalOperator(model, assembler, space) },
    boundaryValues(space, held, undefined, unknowns),
    coordinatesOf(assembler),
    variant ? { standard: () => standardSystem(setup) } : blocksOf(setup, space.size),
  );
  const remainder = remainderOf(setup, assembler);

  const initial = (): Float64Array => {
    const { projection } = model.space;
    if (unknowns.length > 1 || remainder?.mass || remainder?.flux) return initialOfEach(setup, space);
    if (projection === "l2") return l2Projection(assembler, form, system, model.equation.initial);
    const nodal = interpolate(space, model.equation.initial);
    const gap = new Float64Array(space.size);
    system.constrain(gap, 0, nodal, 1);
    if (projection === "nodal") return addScaled(nodal, 1, gap);
    if (model.equation.nonlocal) throw ritzError(model.equation.initial, "the equation is nonlocal");
    if (maxNorm(gap) > 0.01 * maxNorm(nodal))
      throw ritzError(model.equation.initial, "they differ from the boundary values");
    return ritzProjection(assembler, form, system, model);
  };
  const rate = rateOf(
    model,
    system,
    (transform) => boundaryValues(space, held, transform, unknowns),
    remainder,
  );
  const inflow = balancer(setup, space, assembler, inner, weak ? undefined : system.operators, {
    rate,
    remainder,
    initial,
  });
  return { space, system, remainder, initial, rate, inflow };
}
