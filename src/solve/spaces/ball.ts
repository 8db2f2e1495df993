import type { Points } from "../../fem/geometry.js";
import { type LagrangeSpace, type Operator, ShapeBuffers, type Space } from "../../fem/space.js";
import type { Discretisation, Setup } from "../discretisation.js";
import { galerkin } from "../galerkin.js";
import { refusal } from "./applicability.js";

/** The functions φ/x. With the measure 4πx² their integrands are still polynomials. */
function dividedByRadius(space: LagrangeSpace): Space {
  const { geometry, order, continuous, size, width, dofs, nodes } = space;
  const buffers = new ShapeBuffers();
  const shapes = (points: Points, operator: Operator): Float64Array => {
    const out = buffers.of(operator, points.count * width);
    const values = space.shapes(points, "value");
    const slopes = operator === "dx" ? space.shapes(points, "dx") : undefined;
    for (let q = 0; q < points.count; q++) {
      const x = points.x[q];
      for (let i = q * width; i < (q + 1) * width; i++)
        out[i] = (slopes ? slopes[i] - values[i] / x : values[i]) / x;
    }
    return out;
  };
  return { geometry, order, continuous, size, width, dofs, nodes, shapes };
}

/**
 * The ball with the weight x in place of x², which keeps the full order at the centre (Thomée 2006, chapter 18):
 * (x u', φ) + (x u_x, φ_x) - (u_x, φ) = (x f, φ). This is the standard form tested with φ/x.
 */
export function nonsymmetric(setup: Setup): Discretisation {
  if (setup.model.symmetry !== 2)
    throw refusal(
      setup.model,
      "needs spherical symmetry",
      "Use galerkin, or add symmetry: spherical for a ball.",
    );
  return galerkin(setup, { test: dividedByRadius });
}
