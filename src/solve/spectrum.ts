import { Coefficient } from "../fem/coefficient.js";
import { Points } from "../fem/geometry.js";
import { standardRule } from "../fem/quadrature.js";
import { add, call, divide, partial, square, times } from "../formula/algebra.js";
import { dependsOn, type Expression, isZero } from "../formula/expression.js";
import { derivativeName } from "../formula/symbols.js";
import type { Facet } from "../mesh/mesh.js";
import { axesOf } from "../problem/calculus.js";
import { leastConductivity } from "./checks.js";
import type { Setup } from "./discretisation.js";
import { holdsState } from "./forms.js";

/** Bounds, as rates, on what moves the modes of a problem off the negative real axis. */
export interface Spectrum {
  /** The largest reaction r/c; infinite if the boundary feeds heat back. */
  readonly growth: number;
  /** The largest |b|²/(k c), for the velocity b. */
  readonly drift: number;
}

/** Of the linear part of the first equation, with the coefficients at t = 0. */
export function spectrumOf({ model, geometry, conditions }: Setup): Spectrum {
  const { equation } = model;
  const { unknown, source, flux, capacity, place } = equation;
  const { dimension, zones } = geometry.mesh;
  const points = new Points(geometry);
  /** The largest sampled value, or 0. */
  const peak = (formula: Expression, over?: readonly Facet[]): number => {
    const coefficient = new Coefficient(formula, geometry, place);
    const count = isZero(formula) || holdsState(model, formula) ? 0 : (over?.length ?? geometry.cellCount);
    const degree = dependsOn(formula, "x", "y") ? 4 : 1;
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const cell = over?.[i].cell ?? i;
      const values = coefficient
        .in(zones[cell])
        .raw(points.move(cell, standardRule(dimension, degree, over?.[i].side)), { t: 0 });
      for (let q = 0; q < points.count; q++) if (values[q] > largest) largest = values[q];
    }
    return largest;
  };
  const length = (vector: readonly Expression[]): Expression => call("sqrt", [add(...vector.map(square))]);
  const speed = add(
    length(axesOf(dimension).map((axis) => partial(source, derivativeName(unknown, axis)))),
    length(flux.map((component) => partial(component, unknown))),
  );
  const drift = peak(divide(times(speed, speed), times(leastConductivity(equation), capacity)));
  const feeds = conditions.some(
    ({ kind, formula, facets }) => kind === "flux" && peak(partial(formula, unknown), facets) > 0,
  );
  return {
    growth: feeds ? Number.POSITIVE_INFINITY : peak(divide(partial(source, unknown), capacity)),
    drift,
  };
}
