// Walks through an SVG document as a renderer would, and lists what it draws.
import type { Box } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import {
  type Context,
  fitted,
  lengthOf,
  type Move,
  parseLength,
  transformOf,
  viewBoxOf,
} from "./coordinates.js";
import { type Document, type Element, prefixed } from "./document.js";
import { moved, type Subpath } from "./pieces.js";
import { subpathsOf } from "./shapes.js";
import { inkOf, isZero, parseSheet, type Style, styleOf } from "./style.js";

/** A shape that is filled or stroked. */
export interface Mark {
  readonly element: Element;
  readonly subpaths: readonly Subpath[];
  readonly fill: ReturnType<typeof inkOf>;
  readonly stroked: boolean;
  readonly rule: "nonzero" | "evenodd";
  readonly names: readonly string[];
}

/** Takes a sentence without its full stop, and the element that it is about. */
export type Note = (sentence: string, element?: Element) => void;

/** What an element gets from those around it. */
interface Scope {
  readonly style: Style;
  readonly viewport: Point;
  readonly names: readonly string[];
  readonly ancestors: readonly Element[];
}

const MOST_ELEMENTS = 1_000_000;
const MOST_DEPTH = 500;
const LEFT_OUT = new Map([
  ["text", "Text is left out; convert it to paths if it belongs to the domain"],
  ["flowRoot", "Text is left out; convert it to paths if it belongs to the domain"],
  ["image", "Images are left out"],
  ["foreignObject", "Foreign objects are left out"],
  ["script", "Scripts are not run"],
]);
const EFFECTS = ["clip-path", "mask", "filter"];

const movedMarks = (marks: Mark[], move?: Move): Mark[] =>
  move ? marks.map((mark) => ({ ...mark, subpaths: mark.subpaths.map((path) => moved(path, move)) })) : marks;

/** In the order of painting, and in the user units of the root. */
export function marksOf(document: Document, note: Note): Mark[] {
  const rules = parseSheet(document.css, (selector) => note(`The style rule "${selector}" is not applied`));
  let visits = 0;

  const visit = (element: Element, outer: Scope, user?: Context): Mark[] => {
    const { tag } = element;
    const fail = (cause: string, hint?: string) => document.error(element, `in <${tag}>, ${cause}`, hint);
    if (outer.ancestors.includes(element)) throw fail("a <use> refers to an element that contains it");
    if (++visits > MOST_ELEMENTS || outer.ancestors.length > MOST_DEPTH)
      throw fail(`the drawing has over ${MOST_ELEMENTS} elements, or over ${MOST_DEPTH} levels of them`);
    const style = styleOf(element, rules, outer.style);
    if (style.get("display") === "none" && tag !== "symbol") return [];
    if (isZero(style.get("opacity"))) return [];
    const context: Context = { style, viewport: outer.viewport, fail };
    const isRoot = element === document.root;
    const own = isRoot ? [] : [prefixed(element, "label"), element.attributes.id];
    const names = [...new Set([...outer.names, ...own.flatMap((name) => name?.trim() || [])])];
    const scope: Scope = { style, viewport: outer.viewport, names, ancestors: [...outer.ancestors, element] };

    let marks: Mark[];
    if (isRoot) marks = page(element, context, scope);
    else if (tag === "svg" || (tag === "symbol" && user)) marks = port(element, context, scope, user);
    else if (tag === "g" || tag === "a") marks = inside(element, scope);
    else if (tag === "switch") marks = chosen(element, scope);
    else if (tag === "use") marks = used(element, context, scope);
    else marks = drawn(element, context, names);
    if (marks.length === 0) return marks;
    for (const effect of EFFECTS) {
      if ((style.get(effect) ?? "none") !== "none") note(`A ${effect} is not applied`, element);
    }
    return movedMarks(marks, transformOf(context));
  };

  const inside = (element: Element, scope: Scope) => element.children.flatMap((child) => visit(child, scope));

  const chosen = ({ children }: Element, scope: Scope) => {
    const child = children.find(
      ({ tag, attributes }) => !attributes.requiredExtensions && !["title", "desc", "metadata"].includes(tag),
    );
    return child ? visit(child, scope) : [];
  };

  const drawn = (element: Element, context: Context, names: readonly string[]): Mark[] => {
    const { style } = context;
    if (/hidden|collapse/.test(style.get("visibility") ?? "")) return [];
    const omission = LEFT_OUT.get(element.tag);
    if (omission) note(omission, element);
    const [fill, stroked] = [inkOf(style, "fill"), inkOf(style, "stroke") !== "none"];
    const subpaths = fill !== "none" || stroked ? subpathsOf(element.tag, context) : undefined;
    const rule = style.get("fill-rule") === "evenodd" ? "evenodd" : "nonzero";
    return subpaths?.length ? [{ element, subpaths, fill, stroked, rule, names }] : [];
  };

  const used = (element: Element, context: Context, scope: Scope) => {
    const link = (element.attributes.href ?? prefixed(element, "href") ?? "").trim();
    const target = link.startsWith("#") ? document.byId.get(link.slice(1)) : undefined;
    if (!target) throw context.fail(`"${link.slice(0, 60)}" is not an element of this file`);
    const [dx, dy] = [lengthOf(context, "x"), lengthOf(context, "y")];
    return movedMarks(visit(target, scope, context), ([x, y]) => [x + dx, y + dy]);
  };

  const page = (element: Element, context: Context, scope: Scope) => {
    const [width, height] = ["width", "height"].map((name) =>
      parseLength(context.style.get(name) ?? "", Number.NaN),
    );
    const box = viewBoxOf(context) ?? [0, 0, width, height];
    const marks = inside(element, { ...scope, viewport: [box[2] - box[0], box[3] - box[1]] });
    checkOverflow(marks, box, "the page");
    return marks;
  };

  /** A nested `svg` or a symbol, whose size a `use` may set. */
  const port = (element: Element, context: Context, scope: Scope, user?: Context) => {
    const [x, y] = [lengthOf(context, "x"), lengthOf(context, "y")];
    const [width, height] = ["width", "height"].map((name, k) => {
      const own = lengthOf(context, name, scope.viewport[k]);
      return user ? lengthOf(user, name, own) : own;
    });
    if (width === 0 || height === 0) return [];
    const view = viewBoxOf(context);
    if (view && Number.isNaN(width + height))
      throw context.fail("the viewBox needs a width and a height to fill");
    const box: Box = [x, y, x + width, y + height];
    const marks = movedMarks(
      inside(element, {
        ...scope,
        viewport: view ? [view[2] - view[0], view[3] - view[1]] : [width, height],
      }),
      view ? fitted(view, box, context.style.get("preserveAspectRatio")) : (p) => [p[0] + x, p[1] + y],
    );
    if (!/visible|auto/.test(context.style.get("overflow") ?? ""))
      checkOverflow(marks, box, `a <${element.tag}>`);
    return marks;
  };

  const checkOverflow = (marks: readonly Mark[], box: Box, frame: string) => {
    const beyond = (point: Point) =>
      point.some((value, k) => Math.abs(2 * value - box[k] - box[k + 2]) > 1.01 * (box[k + 2] - box[k]));
    const leaves = ({ pieces }: Subpath) =>
      pieces.some(({ points }) => beyond(points[0]) || beyond(points[points.length - 1]));
    for (const { subpaths, element } of marks) {
      if (subpaths.some(leaves)) note(`What lies outside ${frame} is kept`, element);
    }
  };

  return visit(document.root, {
    style: new Map(),
    viewport: [Number.NaN, Number.NaN],
    names: [],
    ancestors: [],
  });
}
