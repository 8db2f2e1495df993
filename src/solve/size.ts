import { InputError } from "../errors.js";
import { grouped } from "../numerals.js";
import type { Model } from "../problem/model.js";

/** In the element matrices of all equations. Memory goes with these, which grow with the order faster than the unknowns. */
const MAX_ENTRIES = 2e8;

/** Refuses so many cells, if they are too many for the model's elements. `what` has the cells. */
export function checkUnknowns({ domain, space, equations }: Model, cells: number, what = "the mesh"): void {
  const order = Math.max(1, space.order);
  const flat = domain.dimension === 2;
  const nodes = flat ? ((order + 1) * (order + 2)) / 2 : order + 1;
  const most = Math.floor(MAX_ENTRIES / (nodes ** 2 * equations.length));
  if (cells <= most) return;
  const unknowns = (count: number): string =>
    grouped(+(count * (flat ? order ** 2 / 2 : order) * equations.length).toPrecision(2));
  throw new InputError(
    `${what} would have about ${unknowns(cells)} unknowns, more than the limit of ${unknowns(most)} for elements of order ${space.order}`,
    { place: { path: ["mesh"], ofKey: true }, hint: "Use a coarser mesh or a lower order." },
  );
}
