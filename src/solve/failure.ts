// Words for a run that cannot go on.
import { type ComputationError, shown } from "../errors.js";
import { SingularMatrixError } from "../linalg/direct.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import type { Watch } from "../time/events/watch.js";
import { splitByPart } from "../time/system.js";
import { blockOf } from "./discretisation.js";
import { placeOf } from "./event.js";
import { type Prepared, systemOf } from "./prepare.js";
import { spectrumOf } from "./spectrum.js";

/** The reason, with the place at which the solution was changing fastest. */
export function explain(reason: string, prepared: Prepared, { latest, extents }: Watch): string {
  if (!latest) return reason;
  const { model, geometry } = prepared.setup;
  const { space } = prepared.discretisation;
  const changes = splitByPart(systemOf(prepared), addScaled(latest.after.u.slice(), -1, latest.before.u));
  const shares = changes.map((change, part) => maxNorm(change) / extents[part].size || 0);
  const part = shares.indexOf(Math.max(...shares));
  const largest = maxNorm(changes[part]);
  const node = changes[part].findIndex((change) => Math.abs(change) === largest);
  const { dimension } = geometry.mesh;
  const point = [...space.nodes.subarray(dimension * node, dimension * (node + 1))];
  const { unknown } = model.equations[part];
  const value = blockOf(space, latest.after.u, part)[node];
  const place = `At t = ${shown(latest.after.t)}, ${unknown} is ${shown(value)} at ${placeOf(point)}, where it changes fastest`;
  const sudden = largest / latest.k > (30 * extents[part].size) / latest.after.t;
  const grows =
    Math.abs(value) >= 0.9 * extents[part].magnitude &&
    /short enough|overflows|Newton|changes too much/.test(reason) &&
    !/vanishes/.test(reason);
  const sought = model.until.some((own) => own.unknown === unknown && own.value === value * Infinity);
  const advice = `. If it blows up there, until: ${unknown} = ${value < 0 ? "-" : ""}inf gives the time`;
  return `${reason}. ${place}${sudden && grows && !sought ? advice : ""}`;
}

export function failureWarnings(error: ComputationError, { setup }: Prepared): string[] {
  const {
    time,
    equation: { unknown },
  } = setup.model;
  if (error instanceof SingularMatrixError) {
    return [
      "A step of about 1e13 times the diffusion time of a cell is too long for an insulated body, and so is one that matches a rate of growth. Take shorter steps.",
    ];
  }
  const feeds =
    time &&
    /overflows|not finite/.test(error.message) &&
    spectrumOf(setup).growth === Number.POSITIVE_INFINITY;
  return feeds
    ? [`More heat enters where ${unknown} is higher. Cooling is flux(${unknown}) = h*(ambient - ${unknown}).`]
    : [];
}
