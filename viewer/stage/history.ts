import type { Lattice, Still, Values } from "../../src/film/film.js";
import { rangeOf } from "../../src/range.js";
import { profileOf } from "./profile.js";
import { clamp, Scale } from "./scale.js";
import type { Point } from "./scene.js";
import { boundsOf, memo, type Sheet } from "./sheet.js";

const COLUMNS = 600;
/** Values are cut off so many spans beyond the scale, which keeps the digits of those within it. */
const REACH = 1000;

interface Column {
  readonly x: number;
  readonly fromRight: boolean;
}

/** At most `most` entries, evenly spaced by rank, with the first and the last. */
function thin(sorted: ArrayLike<number>, most: number): number[] {
  const count = Math.min(most, sorted.length);
  return Array.from(
    { length: count },
    (_, i) => sorted[Math.round((i * (sorted.length - 1)) / (count - 1)) || 0],
  );
}

const distinct = (xs: number[]): Float64Array => Float64Array.from(new Set(xs)).sort();

const landmarksOf = memo((lattice: Lattice) => ({
  points: thin(lattice.points.slice().sort(), COLUMNS),
  breaks: thin(profileOf(lattice).breaks(), COLUMNS),
  vertices: new Set(
    thin(Float64Array.from(lattice.edges, (point) => lattice.points[point]).sort(), 2 * COLUMNS),
  ),
  borders: new Set(
    lattice.borders.flatMap(({ segments }) => Array.from(segments, (point) => lattice.points[point])),
  ),
}));

/** Common x for all the lattices: their points, thinned, and each break once from either side. */
function columnsOf(lattices: readonly Lattice[]): Column[] {
  const marks = lattices.map(landmarksOf);
  const breaks = new Set(thin(distinct(marks.flatMap((mark) => mark.breaks)), COLUMNS));
  const own = distinct(marks.flatMap((mark) => mark.points));
  // Meshes that follow a singularity have most of their points there, so the rest gets even columns.
  const whole = new Scale([own[0], own[own.length - 1]]);
  const even = lattices.length > 1 ? COLUMNS / 2 : 0;
  const points = [
    ...thin(own, COLUMNS - even),
    ...Array.from({ length: even }, (_, i) => whole.at(i / even)),
  ];
  const ends = lattices.flatMap((lattice) => [...landmarksOf(lattice).borders, ...boundsOf(lattice)[0]]);
  return [...distinct([...points, ...breaks, ...thin(distinct(ends), COLUMNS)])].flatMap((x) =>
    (breaks.has(x) ? [false, true] : [true]).map((fromRight) => ({ x, fromRight })),
  );
}

/** A 1D run as a sheet over x and t, with a row of points for each still. */
export class History implements Sheet {
  readonly x: Scale;
  readonly y: Scale;
  readonly points: Float32Array;
  readonly triangles: Int32Array;
  readonly outline: Int32Array;
  readonly edges: Int32Array;
  private readonly columns: Column[];
  private readonly layers: Values[] = [];

  constructor(private readonly stills: readonly Still[]) {
    const lattices = [...new Set(stills.map(({ lattice }) => lattice))];
    this.columns = columnsOf(lattices);
    const { columns } = this;
    const width = columns.length;
    this.x = new Scale([columns[0].x, columns[width - 1].x]);
    this.y = new Scale([stills[0].time, stills[stills.length - 1].time]);
    this.points = new Float32Array(2 * width * stills.length);
    const [triangles, outline, edges]: number[][] = [[], [], []];
    stills.forEach(({ lattice, time }, row) => {
      const [low, high] = boundsOf(lattice)[0];
      const { vertices, borders } = landmarksOf(lattice);
      const profile = profileOf(lattice);
      const cellAt = (column: number): number =>
        Math.floor(profile.find(columns[column].x) / lattice.divisions);
      /** Where the meshes differ, a vertex is drawn at the next column. */
      const isVertex = (column: number): boolean =>
        lattices.length > 1 ? cellAt(column) !== cellAt(column - 1) : vertices.has(columns[column].x);
      columns.forEach(({ x, fromRight }, column) => {
        const at = row * width + column;
        this.points[2 * at] = this.x.fraction(clamp(x, low, high));
        this.points[2 * at + 1] = this.y.fraction(time);
        const inside = column > 0 && profile.covers(clamp((x + columns[column - 1].x) / 2, low, high));
        if (inside && (row === 0 || row === stills.length - 1)) outline.push(at - 1, at);
        if (row === 0) return;
        const below = at - width;
        if (inside && x > columns[column - 1].x) triangles.push(below - 1, below, at, below - 1, at, at - 1);
        if (column === 0 || column === width - 1 || (borders.has(x) && x > low && x < high))
          outline.push(below, at);
        else if (fromRight && isVertex(column)) edges.push(below, at);
      });
    });
    [this.triangles, this.outline, this.edges] = [triangles, outline, edges].map((list) =>
      Int32Array.from(list),
    );
  }

  cell(_from: number, to: number): Point {
    return [1 / this.stills[Math.floor(to / this.columns.length)].lattice.zones.length, 0];
  }

  values(layer: number, z: Scale): Values {
    const whole = rangeOf(this.stills.flatMap(({ values }) => [values[layer].low, values[layer].high]));
    const [low, high] = whole.map((end) => clamp(end, z.at(-REACH), z.at(REACH)));
    const known = this.layers[layer];
    if (known?.low !== low || known.high !== high) this.layers[layer] = this.sample(layer, low, high);
    return this.layers[layer];
  }

  private sample(layer: number, low: number, high: number): Values {
    const [base, scale] = [low / 2 + high / 2, high / 2 - low / 2];
    const data = new Float32Array(this.points.length / 2);
    let at = 0;
    for (const { lattice, values } of this.stills) {
      const profile = profileOf(lattice);
      for (const { x, fromRight } of this.columns) {
        data[at++] = scale && (clamp(profile.value(values[layer], x, fromRight), low, high) - base) / scale;
      }
    }
    return { base, scale, data, low, high };
  }
}

export const historyOf = memo((stills: readonly Still[]) => new History(stills));
