import type { Still, Values } from "../../src/film/film.js";
import { rangeOf } from "../../src/range.js";
import { historyOf } from "./history.js";
import { clamp, Scale } from "./scale.js";
import type { Scene } from "./scene.js";
import { boundsOf, memo, type Sheet, sheetOf } from "./sheet.js";

/** A scene resolved into what is drawn. The three scales map it into the unit cube. */
export interface Subject {
  readonly scene: Scene;
  readonly mode: Scene["mode"];
  /** Whether the second axis is time. */
  readonly overTime: boolean;
  readonly frame: number;
  readonly still: Still;
  readonly x: Scale;
  /** y, t, or for a curve the value. */
  readonly y: Scale;
  readonly z: Scale;
  /** Absent for a curve. */
  readonly field?: Field;
}

export interface Field {
  readonly sheet: Sheet;
  readonly values: Values;
}

/** For each coordinate, the scale that holds every still. */
export const groundOf = memo((stills: readonly Still[]): Scale[] =>
  boundsOf(stills[0].lattice).map(
    (_, axis) => new Scale(rangeOf(stills.flatMap(({ lattice }) => boundsOf(lattice)[axis]))),
  ),
);

export function subjectOf(scene: Scene | undefined): Subject | undefined {
  if (!scene?.stills.length) return undefined;
  const { stills, mode } = scene;
  const frame = clamp(scene.frame, 0, stills.length - 1);
  const still = stills[frame];
  const values = still.values[scene.layer];
  if (!values) return undefined;
  const [x, y] = groundOf(stills);
  const common = { scene, frame, still, x, z: new Scale(scene.range), overTime: false };
  if (still.lattice.dimension === 2) {
    return {
      ...common,
      y,
      mode: mode === "curve" ? "map" : mode,
      field: { sheet: sheetOf(still.lattice), values },
    };
  }
  if (mode === "curve" || stills.length === 1) return { ...common, y: common.z, mode: "curve" };
  const sheet = historyOf(stills);
  const time = new Scale(rangeOf([0, scene.end ?? 0, ...sheet.y.range]));
  return {
    ...common,
    y: time,
    mode,
    overTime: true,
    field: { sheet, values: sheet.values(scene.layer, common.z) },
  };
}

/** A sheet's fractions (p, q) lie at (a + c p, b + d q) in the unit cube. */
export function placementOf({ x, y }: Subject, sheet: Sheet): [a: number, b: number, c: number, d: number] {
  return [x.fraction(sheet.x.low), y.fraction(sheet.y.low), sheet.x.span / x.span, sheet.y.span / y.span];
}

/** Whether a camera set up for one run suits another: it is the same run, or lies in about the same place. */
export function alike(before: readonly Still[], after: readonly Still[]): boolean {
  if (before[0] === after[0]) return true;
  const [old, next] = [before, after].map((stills) => boundsOf(stills[0].lattice));
  return (
    old.length === next.length &&
    old.every(
      ([low, high], axis) =>
        Math.abs(next[axis][0] - low) + Math.abs(next[axis][1] - high) < 0.3 * (high - low),
    )
  );
}

/** The picture in words. */
export function describe(subject: Subject | undefined): string {
  if (!subject) return "No solution yet";
  const { scene, mode, overTime, z } = subject;
  const kind = { surface: "Surface", map: "Colour map", curve: "Graph" }[mode];
  const over = mode === "curve" ? "against x" : overTime ? "over x and t" : "over x and y";
  const [low, high] = z.range.map((value) => Number(value.toPrecision(8)));
  const keys = mode === "surface" ? "Arrow keys turn it, or move it with Shift" : "Arrow keys move it";
  const caption = scene.caption && `, ${scene.caption}`;
  return `${kind} of ${scene.label} ${over}${caption}, on a scale from ${low} to ${high}. ${keys}; plus and minus zoom; 0 resets.`;
}
