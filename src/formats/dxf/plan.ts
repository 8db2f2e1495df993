import { boxAround, extent, rounding, showNumber, showPoint } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import type { Vector } from "./frame.js";
import type { Trace } from "./model.js";
import type { Piece } from "./piece.js";

/** The drawing seen from above. */
export interface Plan {
  /** The pieces of each entity, in order. */
  readonly paths: readonly (readonly Piece[])[];
  /** Points closer than this are one. */
  readonly tolerance: number;
  /** The widest gap between loose ends that is closed. */
  readonly gap: number;
}

const flat = ([x, y]: Vector): Point => [x, y];

/** It refuses what is not parallel to the x-y plane. */
export function planOf(traces: readonly Trace[], warn: (warning: string) => void): Plan {
  const samples = traces.map(({ spans }) =>
    spans.flatMap(({ at, straight }) => (straight ? [0, 1] : [0, 0.25, 0.5, 0.75, 1]).map(at)),
  );
  const largest = samples.reduce((most, points) => Math.max(most, extent(boxAround(points.map(flat)))), 0);
  const box = boxAround(samples.flat().map(flat));
  // A mark far from the rest must not coarsen the tolerances.
  const size = Math.min(extent(box), 100 * largest);
  const tolerance = Math.max(1e-6 * size, rounding(box));
  const gap = Math.max(1e-4 * size, tolerance);
  samples.forEach(([first, ...rest], i) => {
    const other = rest.find((point) => Math.abs(point[2] - first[2]) > gap);
    if (!other) return;
    const { entity } = traces[i];
    throw entity.error(
      `the ${entity.type} at ${showPoint(flat(first))} leaves the x-y plane: z goes from ${showNumber(first[2])} to ${showNumber(other[2])}`,
      "Only flat drawings can be meshed. Turn the drawing into that plane, or flatten it.",
    );
  });
  if (samples.some(([point]) => Math.abs(point[2] - samples[0][0][2]) > gap)) {
    warn("The lines lie at different heights z, and are taken as seen from above.");
  }
  const paths = traces.map((trace) =>
    trace.spans.map(({ at, straight }): Piece => {
      const curve = straight ? undefined : { at: (s: number) => flat(at(s)) };
      return { start: flat(at(0)), end: flat(at(1)), curve, trace };
    }),
  );
  return { paths, tolerance, gap };
}
