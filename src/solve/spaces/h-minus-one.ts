import { Assembler } from "../../fem/assemble.js";
import { LagrangeSpace } from "../../fem/space.js";
import { SplineSpace } from "../../fem/splines.js";
import { add, negate, partial, subtract, times } from "../../formula/algebra.js";
import { derivativeName } from "../../formula/symbols.js";
import { jumpsAlong } from "../../problem/calculus.js";
import { without } from "../../problem/equation.js";
import type { Discretisation, Setup } from "../discretisation.js";
import { alongNormal, storage } from "../forms.js";
import { standardSystem } from "../galerkin.js";
import { LinearSystem, NOTHING_FIXED } from "../linear-system.js";
import { interpolate } from "../nodal.js";
import { ritzProjection, separateL2Projection } from "../projection.js";
import { rateOf } from "../rate.js";
import { assembleForm, type LoadTerm, type WeakForm } from "../weak-form.js";
import { refusal } from "./applicability.js";
import { divergence, type End, endsOf, splineEnd } from "./line.js";
import { lineBalancer } from "./line-balance.js";

// The H⁻¹ method (Thomée 2006, chapter 16) moves every derivative to the test function ω, a C¹ spline:
//   (c u', ω) + (u, A*ω) = (f, ω) + the data at the ends.
// u may jump and obeys no boundary condition; ω obeys those of the adjoint problem.

function adjointForm({ model }: Setup, ends: readonly End[]): WeakForm {
  const { equation } = model;
  const { flux, source, unknown, place } = equation;
  const state = [unknown, derivativeName(unknown, "x")];
  const [carried, k] = state.map((name) => partial(flux[0], name));
  const [growth, drift] = state.map((name) => partial(source, name));
  const adjoint: LoadTerm[] = [
    { test: "dxx", formula: negate(k) },
    { test: "dx", formula: subtract(add(carried, drift), divergence(k, model)) },
    { test: "value", formula: subtract(divergence(drift, model), growth) },
  ];
  return {
    mass: storage(equation),
    stiffness: adjoint.map((term) => ({ ...term, trial: "value", place })),
    load: [
      { test: "value", formula: without(source, state), place },
      { test: "dx", formula: negate(without(flux[0], state)), place },
      ...ends.map(
        ({ kind, formula, facet, place }): LoadTerm =>
          kind === "value"
            ? { test: "dx", formula: negate(times(alongNormal([k]), formula)), over: [facet], place }
            : { test: "value", formula: without(formula, state), over: [facet], place },
      ),
    ],
  };
}

export function hMinusOne(setup: Setup): Discretisation {
  const { model, geometry } = setup;
  const { source, unknown } = model.equation;
  const { order, projection } = model.space;
  const ends = endsOf(setup);
  const drift = partial(source, derivativeName(unknown, "x"));
  if (jumpsAlong(drift, "x")) throw refusal(model, "differentiates the velocity, which may jump");
  const adjointEnds = ends.map((end) =>
    splineEnd(setup, end, negate(add(partial(end.formula, unknown), alongNormal([drift]))), -1 / 2),
  );
  const space = new LagrangeSpace(geometry, order, false);
  const assembler = new Assembler(space, new SplineSpace(geometry, order + 2, adjointEnds, false));
  const form = adjointForm(setup, ends);
  const system = new LinearSystem(
    assembleForm(assembler, form),
    NOTHING_FIXED,
    { dimension: 1, points: space.nodes },
    { standard: () => standardSystem(setup) },
  );

  const initial = (): Float64Array => {
    if (projection === "l2") return separateL2Projection(new Assembler(space), NOTHING_FIXED, model);
    return projection === "nodal"
      ? interpolate(space, model.equation.initial)
      : ritzProjection(assembler, form, system, model);
  };
  const rate = rateOf(model, system);
  return { space, system, initial, rate, inflow: lineBalancer(setup, space, ends, rate) };
}
