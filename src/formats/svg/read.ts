// Decides which marks of an SVG file make the domain.
import { InputError } from "../../errors.js";
import { boxAround, showPoint } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import type { Figure } from "../../geometry/shape.js";
import type { Reader } from "../readers.js";
import { decodeText } from "../text.js";
import { type Element, parseDocument } from "./document.js";
import { joinEnds, samplesOf, tipOf } from "./join.js";
import { type Mark, marksOf, type Note } from "./marks.js";
import { filledLoops, linesOf, moved } from "./pieces.js";

const upright = ([x, y]: Point): Point => [x, 0 - y];

export const readSvgFile: Reader = ({ file, bytes, warn }) => {
  const document = parseDocument(decodeText(bytes), file);
  const notes = new Map<string, Set<Element | undefined>>();
  const note: Note = (sentence, element) =>
    notes.set(sentence, (notes.get(sentence) ?? new Set()).add(element));
  const marks = marksOf(document, note).map((mark) => {
    return { ...mark, subpaths: mark.subpaths.map((subpath) => moved(subpath, upright)) };
  });
  const figures = figuresOf(marks, note, file);
  const warnings = [...notes].map(([sentence, [first, ...more]]) => {
    const others = more.length > 0 ? `, and ${more.length} more` : "";
    return first ? `${sentence} (line ${document.lineOf(first)}${others}).` : `${sentence}.`;
  });
  if (figures.length === 0) {
    throw new InputError("the drawing has no filled shape and no closed outline", {
      hint: warnings.join(" ") || undefined,
      position: { file },
    });
  }
  for (const warning of warnings) warn(warning);
  return { kind: "figures", figures };
};

/** Coloured fills if there are any, or else strokes, or else white fills. */
function figuresOf(marks: readonly Mark[], note: Note, file: string): Figure[] {
  const all = marks.map((mark) => ({
    ...mark,
    loops: mark.fill === "none" ? [] : filledLoops(mark.subpaths, mark.names),
  }));
  const fills = all.filter(({ loops }) => loops.length > 0);
  const coloured = fills.some(({ fill }) => fill === "colour");
  const strokes = all.filter(({ stroked }) => stroked);
  if (!coloured && strokes.length > 0) {
    for (const { stroked, element } of fills) if (!stroked) note("White fills are left out", element);
    return lineDrawing(strokes, note, file);
  }
  for (const { loops, element } of strokes)
    if (loops.length === 0) note("Strokes without a fill are left out", element);
  return fills.map(({ loops, rule, names, fill, element }) => {
    const cut = coloured && fill === "white";
    if (cut) note("White fills are taken as empty, and erase what lies under them", element);
    return { loops, rule, names, cut };
  });
}

function lineDrawing(marks: readonly Mark[], note: Note, file: string): Figure[] {
  const strokes = marks.flatMap(({ subpaths, names }) => subpaths.map((subpath) => linesOf(subpath, names)));
  const { loops, open } = joinEnds(strokes.filter((lines) => lines.length > 0));
  // Without the stroke round them, holes would pass for the domain.
  const inner = boxAround(loops.flatMap(samplesOf));
  const outline = open.find((chain) => {
    const outer = boxAround(samplesOf(chain));
    return [0, 1].every((k) => outer[k] < inner[k] && outer[k + 2] > inner[k + 2]);
  });
  if (outline) {
    throw new InputError(`the outline is open at ${showPoint(tipOf(outline))}, or branches there`, {
      hint: "Close it, or give it a fill. The y of this point is negated.",
      position: { file },
    });
  }
  if (loops.length === 0) return [];
  if (open.length > 0)
    note(`Strokes that do not close are left out; one ends at ${showPoint(tipOf(open[0]))}`);
  note("Nothing is filled with a colour, so the closed strokes are taken as outlines and holes in turn");
  const names = loops
    .flat()
    .reduce((common, line) => common.filter((name) => line.names.includes(name)), loops[0][0].names);
  return [{ loops, rule: "nested", names }];
}
