import { InputError } from "../errors.js";
import { showNumber, showPoint } from "../geometry/box.js";

export type SizeFunction = (x: number, y: number) => number;

/** The wanted edge length, everywhere or as a function of position (y = 0 on an interval). */
export type Size = number | SizeFunction;

/** The most cells that a generated mesh may have. */
export const MAX_CELLS = 20_000_000;

/** Is told about how many triangles there will be, before they are made, and may throw to refuse them. */
export type Foresee = (cells: number) => void;

/** In two dimensions, the edge length grows by at most this much per unit of distance. */
export const GRADING = 0.3;

/** How a mesh of triangles may depart from the usual one. */
export interface Economy {
  /** In place of `GRADING`. */
  readonly growth?: number;
  /** The most triangles that narrow features may add. */
  readonly most?: number;
  readonly foresee?: Foresee;
}

/** The area of an equilateral triangle with sides of length 1. */
export const UNIT_AREA = Math.sqrt(3) / 4;

export function meshError(key: "size" | "cells", cause: string, hint?: string): InputError {
  return new InputError(cause, { hint, place: { path: ["mesh", key] } });
}

/** The error for a mesh beyond the limit; `count` is left out where it is only known to be too large. */
export function tooManyCells(key: "size" | "cells", count?: number): InputError {
  const limit = `the limit of ${MAX_CELLS / 1e6} million`;
  const amount =
    count !== undefined && Number.isFinite(count)
      ? `about ${count < 1e9 ? `${showNumber(count / 1e6, 3)} million` : count.toExponential(1)} elements, more than ${limit}`
      : `more elements than ${limit}`;
  const hint = key === "size" ? "Use a larger size; it is in the units of the domain." : "Use fewer cells.";
  return meshError(key, `the mesh would have ${amount}`, hint);
}

export function checkSize(size: number): void {
  if (!(size > 0)) throw meshError("size", `the mesh size must be positive, but it is ${showNumber(size)}`);
}

/** The size as a function that refuses values below `smallest`, and gives none above `largest`. */
export function sizeFunction(size: Size, dimension: 1 | 2, smallest: number, largest: number): SizeFunction {
  return (x, y) => {
    const h = typeof size === "number" ? size : size(x, y);
    if (h >= smallest && h > 0) return Math.min(h, largest);
    const value = `${showNumber(h, 3)} at ${dimension === 1 ? `x = ${showNumber(x)}` : showPoint([x, y])}`;
    throw meshError(
      "size",
      h > 0
        ? `the mesh size is ${value}, too small for the precision of the coordinates`
        : `the mesh size must be positive, but it is ${value}`,
      "Give it a lower bound, as in max(0.001, …).",
    );
  };
}
