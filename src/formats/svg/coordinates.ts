// Lengths, transforms and viewports of SVG elements.
import type { InputError } from "../../errors.js";
import type { Box } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import { NUMBER } from "./path-data.js";
import type { Style } from "./style.js";

export type Move = (point: Point) => Point;

/** An element's properties, and what is needed to read them. */
export interface Context {
  readonly style: Style;
  /** The width and height to which percentages refer; NaN if the file does not give them. */
  readonly viewport: Point;
  fail(cause: string, hint?: string): InputError;
}

const UNITS = new Map(
  Object.entries({ "": 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 24 / 25.4, pt: 4 / 3, pc: 16 }),
);
const LENGTH = new RegExp(`^(${NUMBER.source})\\s*([a-z%]*)$`, "i");

/** In user units, or NaN. */
export function parseLength(text: string, whole: number): number {
  const [, number, unit = ""] = LENGTH.exec(text) ?? [];
  return Number(number) * (unit === "%" ? whole / 100 : (UNITS.get(unit.toLowerCase()) ?? Number.NaN));
}

export function lengthOf({ style, viewport, fail }: Context, name: string, otherwise = 0): number {
  const text = style.get(name) ?? "auto";
  if (text === "auto") return otherwise;
  const whole = name === "r" ? Math.hypot(...viewport) / Math.SQRT2 : viewport[/x|width/.test(name) ? 0 : 1];
  const length = parseLength(text, whole);
  if (!Number.isFinite(length)) {
    throw fail(
      `${name}="${text}" is not a length that can be worked out`,
      "Write a number, alone or with px, mm, cm, in, pt or pc. A percentage needs a viewBox.",
    );
  }
  if (length < 0 && /^(r|width|height)/.test(name)) throw fail(`${name}="${text}" is negative`);
  return length;
}

/** The numbers of a list, or nothing if it holds anything else. */
export function parseNumbers(text: string): number[] | undefined {
  const pattern = new RegExp(NUMBER, "g");
  return /[^\s,]/.test(text.replace(pattern, "")) ? undefined : (text.match(pattern) ?? []).map(Number);
}

/** SVG's six numbers a to f, or nothing if the transform is not known. */
function matrixOf(name: string, numbers: number[]): number[] | undefined {
  const [p, q, r] = numbers;
  const angle = (p * Math.PI) / 180;
  // Quarter turns are exact, so that upright sides stay upright.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) =>
    p % 90 === 0 ? Math.round(value) : value,
  );
  const forms: Record<string, number[]> = {
    "matrix 6": numbers,
    "translate 1": [1, 0, 0, 1, p, 0],
    "translate 2": [1, 0, 0, 1, p, q],
    "scale 1": [p, 0, 0, p, 0, 0],
    "scale 2": [p, 0, 0, q, 0, 0],
    "rotate 1": [cos, sin, -sin, cos, 0, 0],
    "rotate 3": [cos, sin, -sin, cos, q - cos * q + sin * r, r - sin * q - cos * r],
    "skewX 1": [1, 0, sin / cos, 1, 0, 0],
    "skewY 1": [1, sin / cos, 0, 1, 0, 0],
  };
  return forms[`${name} ${numbers.length}`];
}

export function transformOf({ style, fail }: Context): Move | undefined {
  const text = style.get("transform") ?? "none";
  if (text === "none") return undefined;
  const faulty = () => fail(`the transform "${text.slice(0, 60)}" cannot be read`);
  const call = /(\w+)\s*\(([^()]*)\)/g;
  if (/[^\s,]/.test(text.replace(call, ""))) throw faulty();
  if (
    style.has("transform-box") ||
    /[1-9a-z]/.test(style.get("transform-origin")?.replaceAll("px", "") ?? "")
  )
    throw fail("transform-origin and transform-box are not supported", "Use translate in the transform.");
  const matrices = [...text.matchAll(call)].map(([, name, list]) => {
    const matrix = matrixOf(name, parseNumbers(list.replace(/px|deg/g, " ")) ?? []);
    if (!matrix?.every(Number.isFinite)) throw faulty();
    return matrix;
  });
  return (point) =>
    matrices.reduceRight<Point>(
      ([x, y], [a, b, c, d, e, f]) => [a * x + c * y + e, b * x + d * y + f],
      point,
    );
}

export function viewBoxOf({ style, fail }: Context): Box | undefined {
  const text = style.get("viewBox");
  if (text === undefined) return undefined;
  const numbers = parseNumbers(text) ?? [];
  const [x, y, width, height] = numbers;
  if (numbers.length !== 4 || !(width > 0 && height > 0))
    throw fail(`viewBox="${text}" is not x, y and a positive width and height`);
  return [x, y, x + width, y + height];
}

/** Lays a view box into a port, as `preserveAspectRatio` asks. */
export function fitted(view: Box, port: Box, aspect = ""): Move {
  const span = (box: Box, k: number) => box[k + 2] - box[k];
  const stretch = [0, 1].map((k) => span(port, k) / span(view, k));
  const even = aspect.includes("slice") ? Math.max(...stretch) : Math.min(...stretch);
  const [x, y] = ["x", "Y"].map((axis, k) => {
    const scale = aspect.includes("none") ? stretch[k] : even;
    const share = aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
    return (value: number) =>
      port[k] + share * (span(port, k) - scale * span(view, k)) + scale * (value - view[k]);
  });
  return (point) => [x(point[0]), y(point[1])];
}
