import { InputError } from "../errors.js";
import { Geometry } from "../fem/geometry.js";
import { partial, substitute } from "../formula/algebra.js";
import type { Expression } from "../formula/expression.js";
import { derivativeName, inflowName } from "../formula/symbols.js";
import { normalFlux } from "../solve/forms.js";
import type { Prepared } from "../solve/prepare.js";
import { Reporter } from "../solve/reporter.js";

/** The order of the curved cells on which the exact solution is integrated. */
const GEOMETRY_ORDER = 6;

/** The reported numbers of the exact solution, at any time. */
export function exactReports({ setup, discretisation }: Prepared): (t: number) => number[] {
  const { model, geometry } = setup;
  const known = (e: Expression): Expression =>
    substitute(e, (name) => {
      for (const equation of model.equations) {
        const { unknown, exact, place } = equation;
        if (name === inflowName(unknown)) return known(normalFlux(equation));
        const variable = (["x", "y", "t"] as const).find((v) => derivativeName(unknown, v) === name);
        if (name !== unknown && !variable) continue;
        if (exact) return variable ? partial(exact.formula, variable) : exact.formula;
        throw new InputError(`a report holds ${unknown}, for which "exact" gives no formula`, { place });
      }
      return undefined;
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
