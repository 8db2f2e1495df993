import { Assembler } from "../../fem/assemble.js";
import { Coefficient, type Context } from "../../fem/coefficient.js";
import { CondensingSolver } from "../../fem/condense.js";
import { Geometry, Points } from "../../fem/geometry.js";
import { MixedSpace } from "../../fem/mixed-space.js";
import { onSide, positionOnSide, Rule, standardRule } from "../../fem/quadrature.js";
import { evaluate, type Operator } from "../../fem/space.js";
import { add, divide, negate, partial, substitute, subtract, times } from "../../formula/algebra.js";
import { dependsOn, type Expression, isZero, literal, symbol } from "../../formula/expression.js";
import { levelsOf } from "../../formula/structure.js";
import { derivativeName } from "../../formula/symbols.js";
import { multiply } from "../../linalg/sparse.js";
import type { Facet } from "../../mesh/mesh.js";
import { axesOf } from "../../problem/calculus.js";
import { conductivityOf, type Equation, without } from "../../problem/equation.js";
import type { Model } from "../../problem/model.js";
import { settle } from "../../time/system.js";
import { bothSides, facetKey, sideKey } from "../balance.js";
import type { Discretisation, Setup } from "../discretisation.js";
import { alongNormal, type Residual, splitResiduals, storage } from "../forms.js";
import { standardSystem } from "../galerkin.js";
import { LinearSystem } from "../linear-system.js";
import { interpolate } from "../nodal.js";
import { l2Projection, ritzError, ritzProjection, type Take } from "../projection.js";
import { rateOf } from "../rate.js";
import { remainderOf } from "../remainder.js";
import { TimeSum } from "../time-sum.js";
import { assembleForm, type WeakForm } from "../weak-form.js";
import { requireDiffusion } from "./applicability.js";

// The flux q is an unknown, and the gradient G(u, q) is what it implies: K⁻¹q for plain diffusion.
//   (c u', χ) - (div q, χ) - (source, χ) = 0     in each cell
//   -(G, ψ) - (u, div ψ) + <λ, ψ·n> = 0          in each cell, with λ = g where a value is given
//   Σ <q·n, μ> = <inflow(λ), μ>                  on each other edge
// The last line makes q a Raviart-Thomas field, so u and q are those of Thomée (2006, chapter 17). With the traces
// λ (Arnold and Brezzi 1985) the system condenses to a definite one, and convection needs no division by h.

const FLUX = ["qx", "qy"] as const;
const PARTS = [...FLUX, "qn", "div", "trace"] as const;
const nameOf = (operator: Operator): string => `@${operator}`;
const part = (operator: Operator): Expression => symbol(nameOf(operator));

const operatorsOf = (unknown: string): Map<string, Operator> =>
  new Map([[unknown, "value"], ...PARTS.map((operator): [string, Operator] => [nameOf(operator), operator])]);

const slopeNames = ({ unknown, flux }: Equation): string[] =>
  axesOf(flux.length === 1 ? 1 : 2).map((axis) => derivativeName(unknown, axis));

/** e with the gradient replaced. */
const withGradient = (e: Expression, equation: Equation, gradient: readonly Expression[]): Expression =>
  substitute(e, (name) => gradient[slopeNames(equation).indexOf(name)]);

/** Solves flux(u, ∇u) = q for ∇u. */
function gradientOf(equation: Equation): Expression[] {
  const tensor = conductivityOf(equation);
  const r = equation.flux.map((e, i) => subtract(part(FLUX[i]), without(e, slopeNames(equation))));
  if (tensor.every((row, i) => row.every((k, j) => i === j || isZero(k))))
    return r.map((e, i) => divide(e, tensor[i][i]));
  const [[a, b], [c, d]] = tensor;
  const cross = (p: Expression, q: Expression, v: Expression, w: Expression): Expression =>
    subtract(times(p, q), times(v, w));
  return [cross(d, r[0], b, r[1]), cross(a, r[1], c, r[0])].map((e) => divide(e, cross(a, d, b, c)));
}

/** The sides of all cells, split into those that carry a trace and those with a given value or on the axis. */
function sidesOf({ geometry, conditions }: Setup): { traced: Facet[]; bare: Facet[] } {
  const { mesh, symmetry, cellCount } = geometry;
  const points = new Points(geometry);
  const onAxis = ({ cell, side }: Facet): boolean => {
    const middle = points.move(cell, standardRule(mesh.dimension, 1)).x[0];
    return Math.abs(points.move(cell, standardRule(mesh.dimension, 1, side)).x[0]) <= 1e-10 * middle;
  };
  const bare = [
    ...conditions.flatMap(({ kind, facets }) => (kind === "value" ? bothSides(mesh, facets) : [])),
    ...(symmetry ? mesh.facets.filter(onAxis) : []),
  ];
  const keys = new Set(bare.map(facetKey));
  const traced: Facet[] = [];
  const names: string[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    for (let side = 0; side <= mesh.dimension; side++)
      if (!keys.has(facetKey({ cell, side }))) traced.push({ cell, side, neighbour: -1, names });
  }
  return { traced, bare };
}

function mixedForm({ model, geometry, conditions }: Setup, traced: readonly Facet[]): WeakForm {
  const { equation } = model;
  const { unknown, place } = equation;
  const gradient = gradientOf(equation);
  const residuals: Residual[] = [
    {
      test: "value",
      integrand: negate(add(part("div"), withGradient(equation.source, equation, gradient))),
      place,
    },
    ...gradient.map((e, i): Residual => ({ test: FLUX[i], integrand: negate(e), place })),
    { test: "div", integrand: negate(symbol(unknown)) },
    { test: "qn", integrand: part("trace"), over: traced },
    { test: "trace", integrand: part("qn"), over: traced },
    ...conditions.map(({ kind, formula, facets, place }): Residual => {
      if (kind === "value")
        return { test: "qn", integrand: formula, over: bothSides(geometry.mesh, facets), place };
      const inflow = substitute(formula, (name) => (name === unknown ? part("trace") : undefined));
      return { test: "trace", integrand: negate(inflow), over: facets, place };
    }),
  ];
  return { mass: storage(equation), ...splitResiduals(residuals, unknown, operatorsOf(unknown)) };
}

/** The parts of a function v, for its elliptic projection: v itself, its flux and its trace. */
function partsOf({ equation, symmetry }: Model): Take {
  const axes = axesOf(equation.flux.length === 1 ? 1 : 2);
  if (equation.flux.some((e) => levelsOf(e, true).some((level) => dependsOn(level, ...axes))))
    throw ritzError(equation.initial, "their flux may jump inside a cell");
  return (v, operator) => {
    const gradient = axes.map((axis) => partial(v, axis));
    const q = equation.flux.map((e) =>
      substitute(withGradient(e, equation, gradient), (name) => (name === equation.unknown ? v : undefined)),
    );
    if (operator === "qx" || operator === "qy") return q[FLUX.indexOf(operator)];
    if (operator === "qn") return alongNormal(q);
    if (operator !== "div") return v;
    return add(
      ...axes.map((axis, i) => partial(q[i], axis)),
      divide(times(literal(symmetry), q[0]), symbol("x")),
    );
  };
}

/** A mixed space whose gradient is the one that its flux implies. */
class FluxSpace extends MixedSpace {
  private readonly gradient: Coefficient[];
  private readonly operators: Map<string, Operator>;

  constructor(geometry: Geometry, { equation, space }: Model) {
    super(geometry, space.order);
    this.gradient = gradientOf(equation).map((e) => new Coefficient(e, geometry, equation.place));
    this.operators = operatorsOf(equation.unknown);
  }

  slope(u: Float64Array, t: number, points: Points, axis: 0 | 1): Float64Array {
    const lookup: Context["lookup"] = (name, at) =>
      evaluate(this, u, at, this.operators.get(name) ?? "value");
    return this.gradient[axis].values(points, { t, lookup });
  }
}

/** q·n; what a line inside the domain supplies is the sum over its two sides. */
function inflowOf(space: MixedSpace): Discretisation["inflow"] {
  const { geometry } = space;
  const { mesh } = geometry;
  const opposites = new Map(mesh.facets.map((facet) => [facetKey(facet), bothSides(mesh, [facet])[1]]));
  const across = new Points(geometry);
  return ({ u }, region) =>
    (points) => {
      const own = evaluate(space, u, points, "qn");
      const opposite = region === undefined && opposites.get(sideKey(points));
      if (!opposite) return own;
      const { cell, side } = opposite;
      const { rule } = points;
      const mirrored = rule.weights.flatMap((_, q) =>
        mesh.dimension === 1 ? [1 - side, 0] : onSide(side, 1 - positionOnSide(rule, q)),
      );
      const other = evaluate(space, u, across.move(cell, new Rule(mirrored, rule.weights, side)), "qn");
      return own.map((value, q) => value + other[q]);
    };
}

export function mixed(given: Setup): Discretisation {
  requireDiffusion(given);
  const { model } = given;
  const { mesh, symmetry } = given.geometry;
  // The flux has one degree more than u, and keeps its order only if curves are followed as closely.
  const geometry = new Geometry(mesh, model.space.order + 1, symmetry);
  const setup = { ...given, geometry };
  const space = new FluxSpace(geometry, model);
  const assembler = new Assembler(space);
  const { traced, bare } = sidesOf(setup);
  const form = mixedForm(setup, traced);
  const unused = Int32Array.from(new Set(bare.flatMap((side) => space.tracesOn(side))));
  const system = new LinearSystem(
    assembleForm(assembler, form),
    { dofs: unused, values: new TimeSum(unused.length, []) },
    { dimension: mesh.dimension, points: space.nodes },
    {
      observed: space.values.size,
      // Differences between unknowns of different units would round badly.
      product: ({ pattern, stiffness }, t, v, out) => multiply({ pattern, values: stiffness.at(t) }, v, out),
      direct: () => new CondensingSolver(assembler, space.inner),
      standard: () => standardSystem(given),
    },
  );

  const initial = (): Float64Array => {
    const { projection } = model.space;
    if (projection === "l2") return l2Projection(assembler, form, system, model.equation.initial);
    if (projection === "ritz")
      return settle(system, 0, ritzProjection(assembler, form, system, model, partsOf(model)));
    const u = new Float64Array(space.size);
    u.set(interpolate(space.values, model.equation.initial));
    return settle(system, 0, u);
  };
  const remainder = remainderOf(setup, assembler);
  return {
    space,
    system,
    remainder,
    initial,
    rate: rateOf(model, system, undefined, remainder),
    inflow: inflowOf(space),
  };
}
