import { InputError } from "../errors.js";
import type { Shape } from "../geometry/shape.js";
import { type Folder, readShapeFile } from "./files.js";
import { importedNames } from "./names.js";
import type { ShapeSpec } from "./problem.js";
import { checkName, type Scope } from "./scope.js";

const KINDS = ["interval", "rectangle", "circle", "ellipse", "polygon", "path", "file"] as const;

async function readShape(
  spec: ShapeSpec,
  index: number,
  scope: Scope,
  warn: (warning: string) => void,
  folder?: Folder,
): Promise<Shape> {
  const path = ["domain", index];
  const [kind, second] = KINDS.filter((key) => spec[key] !== undefined);
  if (!kind)
    throw new InputError("the shape is missing", {
      place: { path },
      hint: `Give one of: ${KINDS.join(", ")}.`,
    });
  if (second) {
    throw new InputError(`one entry has two shapes, ${kind} and ${second}`, {
      place: { path: [...path, second], ofKey: true },
      hint: 'Make the domain a list, with "- " before each shape.',
    });
  }
  const { name, cut } = spec;
  if (name !== undefined) {
    const place = { path: [...path, "name"] };
    checkName(name.toLowerCase() === "all" ? "all" : name, place);
    if (/[<>=≤≥(),"]|^\s|\s$|^\d*$/.test(name)) {
      throw new InputError(`"${name}" cannot be a name`, {
        place,
        hint: "Start with a letter, and use letters, digits and _.",
      });
    }
  }
  const scale = spec.scale === undefined ? undefined : scope.positive(spec.scale, [...path, "scale"]);
  const common = { name, cut, scale };
  if (kind === "file") {
    return {
      ...(await readShapeFile(spec.file ?? "", folder, {
        place: { path: [...path, kind] },
        scaled: scale !== undefined,
        warn,
      })),
      ...common,
    };
  }
  if (kind === "path") {
    const { pathShape } = await import("../formats/svg/path-data.js");
    return { ...pathShape(spec.path ?? "", { path: [...path, kind] }, warn), ...common };
  }
  if (kind === "polygon") {
    const points = (spec.polygon ?? []).map(([x, y], i): [number, number] => [
      scope.number(x, [...path, kind, i, 0]),
      scope.number(y, [...path, kind, i, 1]),
    ]);
    return { ...common, kind, points };
  }
  const [p, q, r, s] = (spec[kind] ?? []).map((formula, i) => scope.number(formula, [...path, kind, i]));
  if (kind === "interval") return { ...common, kind, a: p, b: q };
  if (kind === "rectangle") return { ...common, kind, x0: p, y0: q, x1: r, y1: s };
  if (kind === "circle") return { ...common, kind, x: p, y: q, radius: r };
  return { ...common, kind, x: p, y: q, a: r, b: s };
}

/** The shapes with their numbers worked out, and their files read from `folder`. */
export async function readShapes(
  specs: readonly ShapeSpec[],
  scope: Scope,
  warn: (warning: string) => void,
  folder?: Folder,
): Promise<Shape[]> {
  const shapes: Shape[] = [];
  for (const [index, spec] of specs.entries()) shapes.push(await readShape(spec, index, scope, warn, folder));
  for (const shape of shapes) for (const name of importedNames(shape)) scope.imported.add(name);
  return shapes;
}
