// AutoCAD's drawing exchange format. The closed outlines of model space are alternately solid and hole.
import { InputError } from "../../errors.js";
import type { Reader } from "../readers.js";
import { readDocument } from "./document.js";
import { distinctLoops, figuresOf } from "./figures.js";
import { Loop } from "./loop.js";
import { mend, weld } from "./mend.js";
import { tracesOf } from "./model.js";
import { findLoops } from "./network.js";
import type { Piece } from "./piece.js";
import { planOf } from "./plan.js";
import { judgeStrays } from "./strays.js";

/** By the value of $INSUNITS, with their lengths in metres. */
// biome-ignore format: a table
const UNITS: Readonly<Partial<Record<number, readonly [string, number]>>> = {
  1: ["inches", 0.0254], 2: ["feet", 0.3048], 3: ["miles", 1609.344], 4: ["millimetres", 1e-3],
  5: ["centimetres", 0.01], 7: ["kilometres", 1e3], 8: ["microinches", 2.54e-8], 9: ["mils", 2.54e-5],
  10: ["yards", 0.9144], 11: ["ångströms", 1e-10], 12: ["nanometres", 1e-9], 13: ["micrometres", 1e-6],
  14: ["decimetres", 0.1], 15: ["decametres", 10], 16: ["hectometres", 100], 21: ["US survey feet", 1200 / 3937],
};

/** Whether an entity is a loop by itself. A closed polyline there and back is only a line. */
const isClosed = (path: readonly Piece[]): boolean =>
  path[0].start === path[path.length - 1].end && (path.length > 2 || path.some(({ curve }) => curve));

export const readDxfFile: Reader = ({ file, bytes, scaled, warn }) => {
  const document = readDocument(bytes, file);
  const plan = planOf(tracesOf(document, warn), warn);
  const paths = weld(plan);
  if (paths.length === 0) {
    throw new InputError("there is no outline: model space shows no lines, arcs, polylines or splines", {
      hint: "Paper space, hatches, text, centre lines, and layers that are frozen or off are not read.",
      position: { file },
    });
  }
  const found = findLoops(mend(paths.filter((path) => !isClosed(path)).flat(), plan, warn));
  const chains = [...paths.filter(isClosed), ...found.loops];
  const loops = distinctLoops(chains.map((pieces) => new Loop(pieces, plan.tolerance)));
  judgeStrays(found.open, loops, plan, warn);
  const figures = figuresOf(loops);
  const unit = UNITS[document.units];
  if (unit && !scaled) {
    warn(
      `The drawing is in ${unit[0]}, which are kept. For metres, give scale: ${unit[1]}; scale: 1 ends this warning.`,
    );
  }
  return { kind: "figures", figures };
};
