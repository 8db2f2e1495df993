import { Geometry } from "../fem/geometry.js";
import { partial, substitute } from "../formula/algebra.js";
import type { Expression } from "../formula/expression.js";
import { derivativeName, INFLOW } from "../formula/symbols.js";
import type { Data } from "../problem/model.js";
import { normalFlux } from "../solve/forms.js";
import { Reporter } from "../solve/reporter.js";
import type { Prepared } from "../solve/solve.js";

/** The order of the curved cells on which the exact solution is integrated. */
const GEOMETRY_ORDER = 6;

/** The reported numbers of the exact solution, at any time. */
export function exactReports({ setup, discretisation }: Prepared, exact: Data): (t: number) => number[] {
  const { model, geometry } = setup;
  const { unknown } = model.equation;
  const known = (e: Expression): Expression =>
    substitute(e, (name) => {
      if (name === INFLOW) return known(normalFlux(model.equation));
      const variable = (["x", "y", "t"] as const).find((v) => derivativeName(unknown, v) === name);
      return name === unknown ? exact.formula : variable && partial(exact.formula, variable);
    });
  const quantities = new Map(
    [...model.quantities].map(([name, quantity]) => [name, { ...quantity, of: known(quantity.of) }]),
  );
  const curved = new Geometry(
    geometry.mesh,
    Math.max(GEOMETRY_ORDER, geometry.element.order),
    geometry.symmetry,
  );
  const reporter = new Reporter(
    { ...setup, model: { ...model, quantities }, geometry: curved },
    discretisation,
  );
  return (t) => reporter.read({ t, u: new Float64Array(0) }, [...model.reports.values()]);
}
