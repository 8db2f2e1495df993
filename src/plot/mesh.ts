import { pointOn } from "../geometry/arc.js";
import type { Facet, Mesh } from "../mesh/mesh.js";
import { facetVertices, neighbourSide } from "../mesh/select.js";
import { rangeOf } from "../range.js";
import { type Canvas, type Path, rectangle } from "./canvas.js";
import { type Colour, categoryColour, INK, mix, WHITE } from "./colours.js";
import { Figure, type FigurePlan } from "./figure.js";
import { Legend } from "./legend.js";

const EDGE: Colour = 0x4b5563;
const UNNAMED_ZONE: Colour = 0xf2f4f6;
/** Pale, so that the edges and the coloured boundaries stand out. */
const TINTS: readonly Colour[] = [
  0xd9e8f7, 0xfde3c3, 0xd5eed3, 0xf6d7e5, 0xf9f3bc, 0xe0d8f3, 0xc9eeec, 0xe4d6c8,
];

/** A PNG of a mesh, with a legend of the names of its boundaries and regions. */
export function drawMesh(mesh: Mesh, options: { readonly title?: string } = {}): Uint8Array {
  const palette = choosePalette(mesh);
  const legend = new Legend([
    { heading: "Boundaries", swatch: mesh.dimension === 1 ? "dot" : "line", entries: palette.boundaries },
    { heading: "Regions", swatch: "patch", entries: palette.regions },
  ]);
  const plan = { title: options.title, key: legend.height > 0 ? legend : undefined };
  const figure = (mesh.dimension === 1 ? drawIntervals : drawTriangles)(mesh, palette, plan);
  legend.draw(figure.canvas, figure.key);
  return figure.canvas.png();
}

/** The things that bear exactly the same names. */
interface Group<Member> {
  readonly label: string;
  readonly colour: Colour;
  readonly members: readonly Member[];
}

export interface Palette {
  readonly boundaries: readonly Group<Facet>[];
  readonly regions: readonly Group<number>[];
  /** The colour of each zone. */
  readonly tints: readonly Colour[];
}

export function choosePalette({ facets, zones, zoneNames }: Mesh): Palette {
  const tint = (index: number): Colour => TINTS[index] ?? mix(WHITE, categoryColour(index + 1), 0.3);
  const used = [...new Set(zones)].sort((a, b) => a - b);
  const regions = groupByNames(used, (zone) => zoneNames[zone], tint);
  const tints = zoneNames.map(() => UNNAMED_ZONE);
  for (const { members, colour } of regions) for (const zone of members) tints[zone] = colour;
  return { boundaries: groupByNames(facets, ({ names }) => names, categoryColour), regions, tints };
}

function groupByNames<Member>(
  all: readonly Member[],
  namesOf: (member: Member) => readonly string[],
  colourOf: (index: number) => Colour,
): Group<Member>[] {
  const groups = new Map<string, { label: string; members: Member[] }>();
  for (const member of all) {
    const names = namesOf(member);
    const key = names.toSorted().join("\n");
    if (names.length > 0 && !groups.has(key)) groups.set(key, { label: describe(names), members: [] });
    groups.get(key)?.members.push(member);
  }
  return [...groups.values()]
    .sort((a, b) => a.label.localeCompare(b.label, "en", { numeric: true }))
    .map((group, index) => ({ ...group, colour: colourOf(index) }));
}

/** The names, without those that a dotted one spells out: `plate.left` also stands for `plate` and `left`. */
function describe(names: readonly string[]): string {
  const parts = names.filter((name) => name.includes(".")).flatMap((name) => name.split("."));
  return names.filter((name) => !parts.includes(name)).join(", ");
}

type Surroundings = Pick<FigurePlan, "title" | "key">;

function drawIntervals(mesh: Mesh, palette: Palette, plan: Surroundings): Figure {
  const { points, cells, zones, facets } = mesh;
  const figure = new Figure({ ...plan, x: rangeOf(points), height: 56 });
  const { canvas } = figure;
  const { top, width, height } = figure.data;
  const x = points.map((point) => figure.column(point));
  const y = top + height / 2;
  const at = (facet: Facet): number => x[facetVertices(mesh, facet)[0]];
  zones.forEach((zone, cell) => {
    const [left, right] = [Math.round(x[cells[2 * cell]]), Math.round(x[cells[2 * cell + 1]])];
    if (right > left) canvas.fill(palette.tints[zone], rectangle({ left, top, width: right - left, height }));
  });
  canvas.stroke({ colour: EDGE, width: Math.max(0.4, Math.min(1.4, width / zones.length / 3)) }, (line) => {
    for (const column of x) line(column, y - 9, column, y + 9);
  });
  canvas.stroke({ colour: INK, width: 2 }, (line) => {
    for (let i = 0; i < cells.length; i += 2) line(x[cells[i]], y, x[cells[i + 1]], y);
    for (const column of facets.map(at)) line(column, top + 1, column, top + height - 1);
  });
  for (const { colour, members } of palette.boundaries) {
    canvas.stroke({ colour, width: 16 }, (line) => {
      for (const column of members.map(at)) line(column, y, column, y);
    });
  }
  return figure;
}

function drawTriangles(mesh: Mesh, palette: Palette, plan: Surroundings): Figure {
  const traces = new Map(mesh.facets.map((facet) => [facet, trace(mesh, facet)]));
  // An arc may bulge beyond the vertices, but no vertex lies beyond the facets.
  const extent = [...traces.values()].flat();
  const figure = new Figure({ ...plan, x: rangeOf(extent, 0, 2), y: rangeOf(extent, 1, 2) });
  const { canvas } = figure;
  const along =
    (facets: readonly Facet[]): Path =>
    (line) => {
      for (const facet of facets) {
        const p = figure.project(Float64Array.from(traces.get(facet) ?? []));
        for (let i = 2; i < p.length; i += 2) line(p[i - 2], p[i - 1], p[i], p[i + 1]);
      }
    };
  const borders = mesh.zoneNames.map((): Facet[] => []);
  for (const facet of mesh.facets) {
    borders[mesh.zones[facet.cell]].push(facet);
    if (facet.neighbour >= 0) borders[mesh.zones[facet.neighbour]].push(facet);
  }
  for (const [zone, facets] of borders.entries()) canvas.fill(palette.tints[zone], along(facets));
  drawInnerEdges(canvas, mesh, figure.project(mesh.points));
  canvas.stroke({ colour: INK, width: 1.8 }, along(mesh.facets));
  for (const { colour, members } of palette.boundaries) canvas.stroke({ colour, width: 4.5 }, along(members));
  return figure;
}

const ARC_PIECES = 24;

/** A facet as a polyline x, y, x, y, …. Its ends are the mesh's own vertices, so that loops close exactly. */
function trace(mesh: Mesh, facet: Facet): number[] {
  const [start, end] = facetVertices(mesh, facet).map((v) => mesh.points.subarray(2 * v, 2 * v + 2));
  const polyline = [...start];
  for (let k = 1; facet.arc && k < ARC_PIECES; k++) polyline.push(...pointOn(facet.arc, k / ARC_PIECES));
  return [...polyline, ...end];
}

/** Edges up to so many pixels long get so wide a pen: a fine mesh then tones its zone without hiding it. */
const PENS = [
  { longest: 3, width: 0.22 },
  { longest: 6, width: 0.36 },
  { longest: 12, width: 0.52 },
  { longest: 24, width: 0.68 },
  { longest: Number.POSITIVE_INFINITY, width: 0.85 },
];

/** The edges that are not facets. Each has two cells, and is drawn from the one where its numbers ascend. */
function drawInnerEdges(canvas: Canvas, mesh: Mesh, points: Float64Array): void {
  const { cells, facets } = mesh;
  const isFacet = new Uint8Array(cells.length);
  for (const facet of facets) {
    isFacet[3 * facet.cell + facet.side] = 1;
    if (facet.neighbour >= 0) isFacet[3 * facet.neighbour + neighbourSide(mesh, facet)] = 1;
  }
  PENS.forEach(({ longest, width }, k) => {
    const shortest = k > 0 ? PENS[k - 1].longest : 0;
    canvas.stroke({ colour: EDGE, width }, (line) => {
      for (let i = 0; i < cells.length; i++) {
        const p = 2 * cells[i - (i % 3) + ((i + 1) % 3)];
        const q = 2 * cells[i - (i % 3) + ((i + 2) % 3)];
        if (p > q || isFacet[i]) continue;
        const length = Math.sqrt((points[q] - points[p]) ** 2 + (points[q + 1] - points[p + 1]) ** 2);
        if (length > shortest && length <= longest) line(points[p], points[p + 1], points[q], points[q + 1]);
      }
    });
  });
}
