import type { AdaptiveMesh } from "./adaptive.js";
import { checkCellCount, smallestSize } from "./limits.js";
import type { Mesh } from "./mesh.js";

/** The largest slope of the size function. Equidistributed neighbours differ by at most exp(SLOPE). */
const SLOPE = 0.5;
/** The largest ratio of neighbours; not 2, which halving gives up to rounding. */
const RATIO = 2.1;
/** A cell whose factor is between 1 and this keeps its vertices. */
const CONTENT = 2;

interface Cell {
  readonly a: number;
  readonly b: number;
  /** The cell of the base mesh in which it lies. */
  readonly parent: number;
}

/** A stretch on which the size function is `size` at its lower end and has a slope of 0 or ±SLOPE. */
interface Ramp {
  readonly a: number;
  readonly b: number;
  readonly size: number;
  readonly slope: number;
  /** ∫ dx/size, the number of cells that it needs. */
  readonly weight: number;
}

/**
 * Adapts intervals by equidistribution (de Boor 1973). The vertices of the base mesh stay, and so do those of
 * cells that are about as large as wanted; each run of other cells is divided anew.
 */
export function equidistributedMesh(base: Mesh): AdaptiveMesh {
  const smallest = smallestSize(base);
  const roots = Array.from(base.zones, (_, parent): Cell => {
    return { a: base.points[base.cells[2 * parent]], b: base.points[base.cells[2 * parent + 1]], parent };
  });
  const of = (cells: readonly Cell[]): AdaptiveMesh => ({
    mesh: cells.length === roots.length ? base : meshOf(base, cells),
    adapt(factors) {
      const possible = cells.map(({ a, b }, i) => {
        if (!(factors[i] < 1)) return factors[i] || 1;
        const least = smallest(Math.max(Math.abs(a), Math.abs(b))) / (b - a);
        return least > 0.5 ? 1 : Math.max(least, Math.min(factors[i], 0.99));
      });
      const next = balanced(redivided(cells, possible, roots), roots);
      return next.length === cells.length && next.every(({ a }, i) => a === cells[i].a) ? this : of(next);
    },
  });
  return of(roots);
}

const length = ({ a, b }: Cell): number => b - a;

function redivided(cells: readonly Cell[], factors: readonly number[], roots: readonly Cell[]): Cell[] {
  const wanted = cells.map((cell, i) => Math.min(factors[i] * length(cell), length(roots[cell.parent])));
  // The size that the cells to one side allow at each cell's near end. The base mesh need not be graded.
  const [fromLeft, fromRight] = [1, -1].map((step) => {
    const allowed = new Float64Array(cells.length).fill(Infinity);
    for (let i = step > 0 ? 0 : cells.length - 1; cells[i + step]; i += step) {
      if (step > 0 ? cells[i].b !== cells[i + 1].a : cells[i].a !== cells[i - 1].b) continue;
      const own = wanted[i] < 0.999 * length(roots[cells[i].parent]) ? wanted[i] : Infinity;
      allowed[i + step] = Math.min(own, allowed[i] + SLOPE * length(cells[i]));
    }
    return allowed;
  });
  const content = (i: number): boolean => factors[i] >= 1 && factors[i] < CONTENT;
  const next: Cell[] = [];
  for (let first = 0, end = 1; first < cells.length; first = end++) {
    const { parent } = cells[first];
    if (content(first)) {
      next.push(cells[first]);
      continue;
    }
    while (cells[end]?.parent === parent && !content(end)) end++;
    const run = cells.slice(first, end);
    const ramps = run.flatMap((cell, k) =>
      rampsOf(cell, wanted[first + k], fromLeft[first + k], fromRight[first + k]),
    );
    const total = ramps.reduce((sum, { weight }) => sum + weight, 0);
    const parts = Math.max(1, Math.ceil(total - 0.003));
    checkCellCount(next.length + parts);
    if (parts >= run.length && run.every((_, k) => factors[first + k] >= 1)) {
      for (const cell of run) next.push(cell);
      continue;
    }
    const marks = [cells[first].a, ...cuts(ramps, total, parts), cells[end - 1].b];
    for (let k = 0; k < parts; k++) next.push({ a: marks[k], b: marks[k + 1], parent });
  }
  return next;
}

/** The function min(wanted, left + SLOPE (x - a), right + SLOPE (b - x)) on a cell. */
function rampsOf({ a, b }: Cell, wanted: number, left: number, right: number): Ramp[] {
  const h = b - a;
  let [rise, fall] = [left, right].map((size) => Math.max(0, (wanted - size) / SLOPE));
  if (rise + fall > h) {
    rise = Math.min(h, Math.max(0, (h + (right - left) / SLOPE) / 2));
    fall = h - rise;
  }
  const weight = (span: number, size: number): number => Math.log1p((SLOPE * span) / size) / SLOPE;
  return [
    { a, b: a + rise, size: left, slope: SLOPE, weight: weight(rise, left) },
    { a: a + rise, b: b - fall, size: wanted, slope: 0, weight: (h - rise - fall) / wanted },
    { a: b - fall, b, size: right, slope: -SLOPE, weight: weight(fall, right) },
  ].filter((ramp) => ramp.weight > 0);
}

/** The points between parts of equal weight. Each is measured from the fine end of its ramp. */
function cuts(ramps: readonly Ramp[], total: number, parts: number): number[] {
  const points: number[] = [];
  let before = 0;
  for (const { a, b, size, slope, weight } of ramps) {
    while (points.length + 1 < parts) {
      const t = ((points.length + 1) * total) / parts - before;
      if (t > weight) break;
      if (slope === 0) points.push(a + size * t);
      else if (slope > 0) points.push(a + (size * Math.expm1(SLOPE * t)) / SLOPE);
      else points.push(b - (size * Math.expm1(SLOPE * (weight - t))) / SLOPE);
    }
    before += weight;
  }
  return points;
}

/** Halves the cells that are too large for a neighbour, unless that is a cell of the base mesh. */
function balanced(cells: readonly Cell[], roots: readonly Cell[]): readonly Cell[] {
  const dwarfs = (cell: Cell, other?: Cell): boolean =>
    other !== undefined &&
    length(cell) > RATIO * length(other) &&
    (other.a === cell.b || other.b === cell.a) &&
    (length(other) < length(roots[other.parent]) || length(cell) < length(roots[cell.parent]));
  const next: Cell[] = [];
  cells.forEach((cell, i) => {
    const middle = (cell.a + cell.b) / 2;
    if (!dwarfs(cell, cells[i - 1]) && !dwarfs(cell, cells[i + 1])) next.push(cell);
    else next.push({ ...cell, b: middle }, { ...cell, a: middle });
  });
  return next.length === cells.length ? cells : balanced(next, roots);
}

/** Cells and vertices are numbered from left to right. */
function meshOf(base: Mesh, cells: readonly Cell[]): Mesh {
  const points: number[] = [];
  const vertices = new Int32Array(2 * cells.length);
  // The last and the first cell within each base cell: those that hold its sides 0 and 1.
  const holder = new Int32Array(base.cells.length);
  cells.forEach(({ a, b, parent }, i) => {
    if (points.at(-1) !== a) points.push(a);
    vertices[2 * i] = points.length - 1;
    vertices[2 * i + 1] = points.push(b) - 1;
    holder[2 * parent] = i;
    if (cells[i - 1]?.parent !== parent) holder[2 * parent + 1] = i;
  });
  return {
    dimension: 1,
    points: Float64Array.from(points),
    cells: vertices,
    zones: Int32Array.from(cells, ({ parent }) => base.zones[parent]),
    zoneNames: base.zoneNames,
    facets: base.facets.map(({ cell, side, neighbour, names }) => {
      const across = neighbour < 0 ? -1 : holder[2 * neighbour + 1 - side];
      return { cell: holder[2 * cell + side], side, neighbour: across, names };
    }),
  };
}
