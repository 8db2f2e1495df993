// A picture of a mesh with its true outlines, and its names as text.

import { encodeLines } from "../formats/write/lines.js";
import { pointOn } from "../geometry/arc.js";
import { boxAround, extent, showNumber } from "../geometry/box.js";
import type { Point } from "../geometry/curve.js";
import { meshEdges } from "../mesh/edges.js";
import type { Facet, Mesh } from "../mesh/mesh.js";
import { facetVertices } from "../mesh/select.js";
import { escapeXml } from "../xml.js";
import { type Colour, cssColour, INK, MUTED } from "./colours.js";
import { choosePalette, type Palette } from "./mesh.js";

const SIZE = 800;
const MARGIN = 24;
const TOP = 56;
const ROW = 22;
/** Half the height of the bar that shows intervals. */
const BAR = 14;
/** XML parsers limit the length of an attribute. */
const EDGES_PER_PATH = 5000;

/** The two points of a straight line, or the four of a cubic Bézier curve, in pixels. */
type Stroke = readonly Point[];
type Project = (point: Point) => Point;

const pair = ([x, y]: Point) => `${+x.toFixed(3)} ${+y.toFixed(3)}`;
const onward = (stroke: Stroke) => `${stroke.length > 2 ? "C" : "L"}${stroke.slice(1).map(pair).join(" ")}`;
const pen = (colour: Colour, width: number) =>
  `fill="none" stroke="${cssColour(colour)}" stroke-width="${width}"`;
const lines = (strokes: readonly Stroke[], style: string) =>
  `<path ${style} d="${strokes.map((stroke) => `M${pair(stroke[0])}${onward(stroke)}`).join("")}"/>`;
const text = (x: number, y: number, content: string, style = "") =>
  `<text x="${x}" y="${y}"${style}>${escapeXml(content)}</text>`;

export function writeMeshSvg(mesh: Mesh, title: string): Uint8Array {
  const flat = mesh.dimension === 1;
  const box = boxAround(mesh.facets.flatMap((facet) => samplesOf(mesh, facet)));
  const [x0, y0, x1, y1] = box;
  const scale = SIZE / extent(box);
  const project: Project = ([x, y]) => [MARGIN + scale * (x - x0), TOP + (flat ? BAR : scale * (y1 - y))];
  const palette = choosePalette(mesh);
  const range = (axis: string, from: number, to: number) =>
    `${axis} from ${showNumber(from, 6)} to ${showNumber(to, 6)}`;
  const bottom = Math.ceil(TOP + (flat ? 2 * BAR : scale * (y1 - y0))) + 28;
  const legend = legendOf(palette, Math.max(Math.ceil(scale * (x1 - x0)), 360) + 2 * MARGIN);
  const width = Math.max(legend.right, 10 * title.length) + MARGIN;
  const height = Math.max(bottom, legend.bottom) + MARGIN;
  return encodeLines([
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" style="background:#fff"`,
    `  font-family="sans-serif" font-size="14" fill="${cssColour(INK)}" stroke-linecap="round" stroke-linejoin="round">`,
    text(MARGIN, 32, title, ' font-size="18"'),
    ...(flat ? intervals : triangles)(mesh, palette, project),
    text(
      MARGIN,
      bottom,
      range("x", x0, x1) + (flat ? "" : `, ${range("y", y0, y1)}`),
      ` fill="${cssColour(MUTED)}"`,
    ),
    ...legend.elements,
    "</svg>",
  ]);
}

const vertexAt = ({ dimension, points }: Mesh, v: number): Point =>
  dimension === 1 ? [points[v], 0] : [points[2 * v], points[2 * v + 1]];

/** The ends of a facet, with the thirds of its arc between them. */
function samplesOf(mesh: Mesh, facet: Facet): Point[] {
  const ends = facetVertices(mesh, facet).map((v) => vertexAt(mesh, v));
  return facet.arc ? [ends[0], pointOn(facet.arc, 1 / 3), pointOn(facet.arc, 2 / 3), ends[1]] : ends;
}

/** The line or the cubic through the samples. */
function strokeThrough(samples: readonly Point[]): Stroke {
  if (samples.length < 4) return samples;
  const control = ([a, p, q, b]: readonly Point[]): Point => {
    const [x, y] = [0, 1].map((k) => (-5 * a[k] + 18 * p[k] - 9 * q[k] + 2 * b[k]) / 6);
    return [x, y];
  };
  return [samples[0], control(samples), control(samples.toReversed()), samples[3]];
}

function* triangles(mesh: Mesh, palette: Palette, project: Project): Generator<string> {
  const { cells, zones, facets } = mesh;
  const strokeOf = (facet: Facet) => strokeThrough(samplesOf(mesh, facet).map(project));
  const borders = mesh.zoneNames.map(() => new Map<number, { end: number; stroke: Stroke }[]>());
  const border = (cell: number, start: number, end: number, stroke: Stroke) => {
    const from = borders[zones[cell]];
    from.set(start, [...(from.get(start) ?? []), { end, stroke }]);
  };
  for (const facet of facets) {
    const [a, b] = facetVertices(mesh, facet);
    border(facet.cell, a, b, strokeOf(facet));
    if (facet.neighbour >= 0) border(facet.neighbour, b, a, strokeOf(facet).toReversed());
  }
  for (const [zone, from] of borders.entries()) {
    let path = "";
    for (const steps of from.values()) {
      if (steps.length === 0) continue;
      path += `M${pair(steps[steps.length - 1].stroke[0])}`;
      for (let step = steps.pop(); step; step = from.get(step.end)?.pop()) path += onward(step.stroke);
      path += "Z";
    }
    if (path) yield `<path fill="${cssColour(palette.tints[zone])}" d="${path}"/>`;
  }

  const edges = meshEdges(mesh);
  const drawn = new Uint8Array(edges.count);
  for (const { cell, side } of facets) drawn[edges.ofCell[3 * cell + side]] = 1;
  const style = pen(MUTED, +Math.min(0.7, 40 / Math.sqrt(zones.length)).toPrecision(2));
  const inner: Stroke[] = [];
  for (const [i, edge] of edges.ofCell.entries()) {
    if (drawn[edge]) continue;
    drawn[edge] = 1;
    inner.push([1, 2].map((step) => project(vertexAt(mesh, cells[i - (i % 3) + ((i + step) % 3)]))));
    if (inner.length === EDGES_PER_PATH) yield lines(inner.splice(0), style);
  }
  if (inner.length > 0) yield lines(inner, style);
  yield lines(facets.map(strokeOf), pen(INK, 1.4));
  for (const { colour, members } of palette.boundaries) yield lines(members.map(strokeOf), pen(colour, 3.5));
}

function* intervals(mesh: Mesh, palette: Palette, project: Project): Generator<string> {
  const place = (v: number) => project(vertexAt(mesh, v));
  const tick = ([x, y]: Point): Stroke => [
    [x, y - BAR],
    [x, y + BAR],
  ];
  for (const [cell, zone] of mesh.zones.entries()) {
    const ends = [place(mesh.cells[2 * cell]), place(mesh.cells[2 * cell + 1])];
    yield lines([ends], `${pen(palette.tints[zone], 2 * BAR)} stroke-linecap="butt"`);
  }
  yield lines(
    Array.from(mesh.points, (_, v) => tick(place(v))),
    pen(MUTED, 0.7),
  );
  for (const { colour, members } of palette.boundaries) {
    yield lines(
      members.map((facet) => tick(place(facetVertices(mesh, facet)[0]))),
      pen(colour, 5),
    );
  }
}

function legendOf(
  { boundaries, regions }: Palette,
  left: number,
): { elements: string[]; right: number; bottom: number } {
  const elements: string[] = [];
  let [right, y] = [left - MARGIN, TOP + 12];
  for (const [heading, entries, width] of [
    ["Boundaries", boundaries, 3.5],
    ["Regions", regions, 13],
  ] as const) {
    if (entries.length === 0) continue;
    elements.push(text(left, y, heading, ' font-weight="bold"'));
    for (const { label, colour } of entries) {
      y += ROW;
      elements.push(
        lines(
          [
            [
              [left + 6, y - 5],
              [left + 22, y - 5],
            ],
          ],
          pen(colour, width),
        ),
        text(left + 38, y, label),
      );
      right = Math.max(right, left + 38 + 9 * Math.max(label.length, 6));
    }
    y += 1.5 * ROW;
  }
  return { elements, right, bottom: y - ROW };
}
