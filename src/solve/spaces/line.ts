import { type Place, shown } from "../../errors.js";
import { Coefficient } from "../../fem/coefficient.js";
import { type Geometry, Points } from "../../fem/geometry.js";
import { standardRule } from "../../fem/quadrature.js";
import type { SplineEnd } from "../../fem/splines.js";
import { add, divide, partial, times } from "../../formula/algebra.js";
import { dependsOn, type Expression, literal, symbol, ZERO } from "../../formula/expression.js";
import type { Facet } from "../../mesh/mesh.js";
import { jumpsAlong } from "../../problem/calculus.js";
import { conductivityOf } from "../../problem/equation.js";
import type { Model } from "../../problem/model.js";
import type { Setup } from "../discretisation.js";
import { refusal, requireDiffusion, sampleTimes } from "./applicability.js";

// What the two methods with C¹ splines share.

/** An end of a piece of the domain, with its condition. An insulated end has the flux 0. */
export interface End {
  readonly facet: Facet;
  readonly kind: "value" | "flux";
  readonly formula: Expression;
  readonly place?: Place;
}

/** The derivative in x of a flux that does not hold the unknown, with what a symmetry adds. */
export const divergence = (e: Expression, { symmetry }: Model): Expression =>
  add(partial(e, "x"), divide(times(literal(symmetry), e), symbol("x")));

/** The one point of a facet. */
export const pointOf = (geometry: Geometry, { cell, side }: Pick<Facet, "cell" | "side">): Points =>
  new Points(geometry).move(cell, standardRule(1, 0, side));

/** A formula at an end, as a function of time. */
export function atEnd(geometry: Geometry, { facet, place }: End, e: Expression): (t: number) => number {
  const [coefficient, points] = [new Coefficient(e, geometry, place), pointOf(geometry, facet)];
  return (t) => coefficient.values(points, { t })[0];
}

/** The left and the right end of each piece in turn, after checking that the solution will be C¹. */
export function endsOf(setup: Setup): End[] {
  const { model, geometry, conditions } = setup;
  if (geometry.mesh.dimension !== 1) throw refusal(model, "needs an interval as the domain");
  if (jumpsAlong(model.equation.flux[0], "x"))
    throw refusal(
      model,
      "needs a smooth solution, but the conductivity or another part of the flux may jump",
    );
  const inner = conditions.find(({ facets }) => facets.some(({ neighbour }) => neighbour >= 0));
  if (inner)
    throw refusal(model, `takes conditions only at the ends, but "${inner.selector.text}" lies inside`);
  requireDiffusion(setup);
  return geometry.mesh.facets
    .filter(({ neighbour }) => neighbour < 0)
    .sort((a, b) => a.cell - b.cell || b.side - a.side)
    .map((facet) => {
      const condition = conditions.find(({ facets }) => facets.includes(facet));
      const { kind = "flux", formula = ZERO, place = model.equation.place } = condition ?? {};
      return { facet, kind, formula, place };
    });
}

/**
 * The homogeneous condition that the splines obey at an end: v = 0, or k ∂v/∂n + film · v = 0. A negative film
 * coefficient is taken if its Biot number, on the scale of the cell, is no less than `least`.
 */
export function splineEnd({ model, geometry }: Setup, end: End, film: Expression, least: number): SplineEnd {
  const { facet } = end;
  if (end.kind === "value") return { facet, ratio: Number.POSITIVE_INFINITY };
  const [[conductivity]] = conductivityOf(model.equation);
  const { x, inverse } = pointOf(geometry, facet);
  const where = `at x = ${shown(x[0])}`;
  if (!sampleTimes(model, [conductivity], 16).every((t) => atEnd(geometry, end, conductivity)(t) > 0))
    throw refusal(model, `needs a positive conductivity ${where}`, "Use galerkin.");
  const formula = divide(film, conductivity);
  if (dependsOn(formula, "t")) {
    throw refusal(
      model,
      `builds the condition ${where} into its splines, so the ratio of u to its slope there cannot depend on t`,
    );
  }
  const ratio = atEnd(geometry, end, formula)(0);
  if (ratio < least * inverse[0])
    throw refusal(
      model,
      `cannot take the condition ${where}, where a higher ${model.equation.unknown} draws more heat in`,
    );
  return { facet, ratio };
}
