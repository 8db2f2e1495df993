// Names from files must be ones that a selector or a formula can spell.
import type { DrawingLine, Shape } from "../geometry/shape.js";
import { RESERVED } from "./scope.js";
import { tidyText } from "./tidy.js";

type Rename = (names: readonly string[]) => readonly string[];

function renamed(shape: Shape, rename: Rename): Shape {
  const named = <Part extends Pick<DrawingLine, "names">>(part: Part): Part => {
    const names = rename(part.names);
    return names === part.names ? part : { ...part, names };
  };
  if (shape.kind === "figures") {
    const figures = shape.figures.map((figure) => ({
      ...named(figure),
      loops: figure.loops.map((loop) => loop.map(named)),
    }));
    return { ...shape, figures };
  }
  if (shape.kind === "drawing") {
    const { lines, regions } = shape.drawing;
    return { ...shape, drawing: { ...shape.drawing, lines: lines.map(named), regions: regions.map(named) } };
  }
  if (shape.kind !== "mesh") return shape;
  const { zoneNames, facets } = shape.mesh;
  return { ...shape, mesh: { ...shape.mesh, zoneNames: zoneNames.map(rename), facets: facets.map(named) } };
}

export function importedNames(shape: Shape): Set<string> {
  const all = new Set<string>();
  renamed(shape, (names) => {
    for (const name of names) all.add(name);
    return names;
  });
  return all;
}

/** A reserved name gets an underscore, and one takes the place of each comma, quote and control character. */
export function withUsableNames(shape: Shape, warn: (warning: string) => void): Shape {
  const taken = importedNames(shape);
  const changes = new Map<string, string>();
  for (const name of [...taken]) {
    const reserved = RESERVED.includes(name) || name.toLowerCase() === "all";
    let usable = reserved
      ? `${name}_`
      : tidyText(name)
          .trim()
          .replace(/[,"\p{Cc}]/gu, "_") || "_";
    if (usable === name) continue;
    // The same name in another encoding.
    if (usable === tidyText(name)) {
      changes.set(name, usable);
      taken.add(usable);
      continue;
    }
    while (taken.has(usable)) usable += "_";
    taken.add(usable);
    changes.set(name, usable);
    warn(
      `The name ${JSON.stringify(name)} ${reserved ? "is reserved" : "cannot stand in a selector"}, so it is ${JSON.stringify(usable)} here.`,
    );
  }
  if (changes.size === 0) return shape;
  return renamed(shape, (names) =>
    names.some((name) => changes.has(name)) ? names.map((name) => changes.get(name) ?? name) : names,
  );
}
