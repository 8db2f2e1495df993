import { Coefficient, type Piece } from "../fem/coefficient.js";
import { Points } from "../fem/geometry.js";
import { Rule } from "../fem/quadrature.js";
import type { LagrangeSpace } from "../fem/space.js";
import type { Expression } from "../formula/expression.js";
import type { Facet } from "../mesh/mesh.js";
import type { Data } from "../problem/model.js";
import type { Fixed } from "./linear-system.js";
import type { Applied } from "./meshing.js";
import { TimeSum } from "./time-sum.js";

/** The nodes that are evaluated in one call. */
const BATCH = 256;

/** Returns false at a value that is not finite, which only its cell can mend or explain. */
function fillAtNodes(u: Float64Array, { geometry, nodes }: LagrangeSpace, piece: Piece): boolean {
  const { dimension } = geometry.mesh;
  const points = new Points(geometry);
  for (let first = 0; first < u.length; first += BATCH) {
    const { x, y, count } = points.resize(Math.min(BATCH, u.length - first));
    for (let q = 0; q < count; q++) {
      x[q] = nodes[dimension * (first + q)];
      if (dimension === 2) y[q] = nodes[2 * (first + q) + 1];
    }
    const values = piece.raw(points, { t: 0 });
    for (let q = 0; q < count; q++) {
      if (!Number.isFinite(values[q])) return false;
      u[first + q] = values[q];
    }
  }
  return true;
}

/** The values of a formula at the nodes. Between regions, the one painted later gives the value. */
export function interpolate(space: LagrangeSpace, { formula, place }: Data): Float64Array {
  const { geometry, element, dofs, width } = space;
  const coefficient = new Coefficient(formula, geometry, place);
  const u = new Float64Array(space.size);
  if (geometry.mesh.zoneNames.length === 1 && fillAtNodes(u, space, coefficient.in(0))) return u;
  const points = new Points(geometry);
  const zoneOf = new Int32Array(space.size).fill(-1);
  for (let cell = 0; cell < geometry.cellCount; cell++) {
    const zone = geometry.mesh.zones[cell];
    let known = true;
    for (let i = cell * width; i < (cell + 1) * width; i++) known &&= zoneOf[dofs[i]] >= zone;
    if (known) continue;
    const values = coefficient.values(points.move(cell, element.nodes), { t: 0 });
    for (let i = 0; i < width; i++) {
      const dof = dofs[cell * width + i];
      if (zoneOf[dof] >= zone) continue;
      zoneOf[dof] = zone;
      u[dof] = values[i];
    }
  }
  return u;
}

/**
 * The nodes on facets with a given value; where two such facets meet, the stronger condition holds.
 * `transform` turns each formula into another, such as its rate of change. `unknowns` are the blocks of a system.
 */
export function boundaryValues(
  space: LagrangeSpace,
  conditions: readonly Applied[],
  transform: (formula: Expression) => Expression = (formula) => formula,
  unknowns: readonly string[] = [],
): Fixed {
  const { geometry, element } = space;
  const rules = [0, 1, 2].slice(0, geometry.mesh.dimension + 1).map((side) => {
    const nodes = element.onSide(side);
    const points = nodes.flatMap((i) => element.nodes.points.slice(2 * i, 2 * i + 2));
    return new Rule(
      points,
      nodes.map(() => 1),
      side,
    );
  });
  const indexOf = new Map<number, number>();
  const points = new Points(geometry);
  const contributions = conditions
    .filter(({ kind }) => kind === "value")
    .reverse()
    .map(({ formula, place, facets, unknown }) => {
      const offset = Math.max(0, unknowns.indexOf(unknown)) * space.size;
      // For each facet, where the value of each of its nodes goes, or -1 if another facet has set it.
      const targets = facets.map((facet): [Facet, number[]] => [
        facet,
        space
          .dofsOn(facet)
          .map((dof) => dof + offset)
          .map((dof) => (indexOf.has(dof) ? -1 : indexOf.set(dof, indexOf.size).size - 1)),
      ]);
      const bind = (part: Expression) => {
        const coefficient = new Coefficient(part, geometry, place);
        return (out: Float64Array, t: number): void => {
          for (const [{ cell, side }, indices] of targets) {
            const values = coefficient.values(points.move(cell, rules[side]), { t });
            indices.forEach((index, q) => {
              if (index >= 0) out[index] += values[q];
            });
          }
        };
      };
      return { formula: transform(formula), place, bind };
    });
  return { dofs: Int32Array.from(indexOf.keys()), values: new TimeSum(indexOf.size, contributions) };
}
