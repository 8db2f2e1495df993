// SVG's shape elements as subpaths, in the directions that its specification gives them.
import { type Context, lengthOf, parseNumbers } from "./coordinates.js";
import { parsePath } from "./path-data.js";
import type { Subpath } from "./pieces.js";

/** The path data of each. */
const SHAPES: Readonly<Record<string, (context: Context) => string>> = {
  path: ({ style }) => style.get("d")?.replace(/^none$|^path\(\s*["']|["']\s*\)$/g, "") ?? "",
  line: (context) => `M ${["x1", "y1", "x2", "y2"].map((name) => lengthOf(context, name))}`,
  polyline: (context) => polyline(context, ""),
  polygon: (context) => polyline(context, "Z"),
  circle: (context) => ellipse(context, lengthOf(context, "r"), lengthOf(context, "r")),
  ellipse: (context) => ellipse(context, ...radiiOf(context)),
  rect,
};

/** Nothing for an element that is no shape. */
export function subpathsOf(tag: string, context: Context): Subpath[] | undefined {
  return Object.hasOwn(SHAPES, tag)
    ? parsePath(SHAPES[tag](context), (cause) => context.fail(cause))
    : undefined;
}

/** Either radius stands in for the other. */
function radiiOf(context: Context): [number, number] {
  const rx = lengthOf(context, "rx", lengthOf(context, "ry"));
  return [rx, lengthOf(context, "ry", rx)];
}

function polyline({ style, fail }: Context, ending: string): string {
  const numbers = parseNumbers(style.get("points") ?? "");
  if (!numbers || numbers.length % 2 === 1) throw fail("the points are not a list of pairs of numbers");
  return numbers.length > 0 ? `M ${numbers} ${ending}` : "";
}

function ellipse(context: Context, rx: number, ry: number): string {
  if (rx === 0 || ry === 0) return "";
  const [x, y] = [lengthOf(context, "cx"), lengthOf(context, "cy")];
  return `M ${x + rx} ${y} A ${rx} ${ry} 0 0 1 ${x - rx} ${y} A ${rx} ${ry} 0 0 1 ${x + rx} ${y} Z`;
}

function rect(context: Context): string {
  const [x0, y0, width, height] = ["x", "y", "width", "height"].map((name) => lengthOf(context, name));
  if (width === 0 || height === 0) return "";
  const [x1, y1] = [x0 + width, y0 + height];
  const [a, b] = radiiOf(context);
  if (a === 0 || b === 0) return `M ${x0} ${y0} H ${x1} V ${y1} H ${x0} Z`;
  const [rx, ry] = [Math.min(a, width / 2), Math.min(b, height / 2)];
  const corner = `A ${rx} ${ry} 0 0 1`;
  return `M ${x0 + rx} ${y0} H ${x1 - rx} ${corner} ${x1} ${y0 + ry} V ${y1 - ry} ${corner} ${x1 - rx} ${y1}
    H ${x0 + rx} ${corner} ${x0} ${y1 - ry} V ${y0 + ry} ${corner} ${x0 + rx} ${y0} Z`;
}
