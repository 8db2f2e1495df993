/** Colour maps and isolines of a piecewise linear function. */
import { interpolateInferno } from "d3-scale-chromatic";
import type { Box, Canvas, Path } from "./canvas.js";
import { type Colour, mix, WHITE } from "./colours.js";

/** Triangles with their points in pixels, and a level from 0 to 1, or NaN, at each point. */
export interface Surface {
  readonly points: Float64Array;
  readonly cells: Int32Array;
  readonly levels: Float64Array;
}

/** Inferno, which is perceptually uniform, short of the ends that would hide black lines or fade into white. */
const RAMP = Int32Array.from({ length: 256 }, (_, k) =>
  Number.parseInt(interpolateInferno(0.12 + (0.83 * k) / 255).slice(1), 16),
);
const UNDEFINED: Colour = 0xb4b9bf;

export function levelColour(level: number): Colour {
  return Number.isNaN(level) ? UNDEFINED : RAMP[Math.round(255 * Math.max(0, Math.min(1, level)))];
}

/** Paints the part of a surface within a box, each pixel as the mean of 2 × 2 samples. */
export function shade(canvas: Canvas, box: Box, surface: Surface): void {
  const samples = rasterise(box, surface);
  const stride = 2 * box.width;
  for (let row = 0; row < box.height; row++) {
    for (let column = 0; column < box.width; column++) {
      const i = 2 * (row * stride + column);
      const upper = mean(samples[i], samples[i + 1]);
      const lower = mean(samples[i + stride], samples[i + stride + 1]);
      canvas.pixels[(box.top + row) * canvas.width + box.left + column] = mean(upper, lower);
    }
  }
}

function mean(a: Colour, b: Colour): Colour {
  return a === b ? a : mix(a, b, 0.5);
}

/** Scan conversion at twice the resolution. An edge gives both its triangles the same crossings: no cracks. */
function rasterise(box: Box, { points, cells, levels }: Surface): Int32Array {
  const [width, height] = [2 * box.width, 2 * box.height];
  const samples = new Int32Array(width * height).fill(WHITE);
  // Samples lie a little off centre, and so off the edges of a regular grid, where two copies of an edge
  // that differ by rounding would let them fall through.
  const x = levels.map((_, p) => 2 * (points[2 * p] - box.left) - (0.5 + Math.SQRT2 / 100));
  const y = levels.map((_, p) => 2 * (points[2 * p + 1] - box.top) - (0.5 + Math.PI / 100));
  for (let cell = 0; cell < cells.length; cell += 3) {
    let a = cells[cell];
    let b = cells[cell + 1];
    let c = cells[cell + 2];
    if (y[a] > y[b]) [a, b] = [b, a];
    if (y[b] > y[c]) [b, c] = [c, b];
    if (y[a] > y[b]) [a, b] = [b, a];
    for (let row = Math.max(0, Math.ceil(y[a])); row < Math.min(height, y[c]); row++) {
      // The row crosses the long edge ac and the short edge pq.
      const p = row < y[b] ? a : b;
      const q = row < y[b] ? b : c;
      const s = (row - y[a]) / (y[c] - y[a]);
      const t = (row - y[p]) / (y[q] - y[p]);
      const from = x[a] + s * (x[c] - x[a]);
      const to = x[p] + t * (x[q] - x[p]);
      const start = levels[a] + s * (levels[c] - levels[a]);
      const slope = (levels[p] + t * (levels[q] - levels[p]) - start) / (to - from);
      const end = Math.min(width, Math.max(from, to));
      for (let column = Math.max(0, Math.ceil(Math.min(from, to))); column < end; column++) {
        samples[row * width + column] = levelColour(start + slope * (column - from));
      }
    }
  }
  return samples;
}

/** A cell that rises by less than this holds only the rounding noise of a plateau. */
const FLAT = 1e-7;

/** The curves along which a surface takes any of the given levels. */
export function isolines({ points, cells, levels }: Surface, wanted: readonly number[]): Path {
  const crossing = (p: number, q: number, level: number, axis: number): number =>
    points[2 * p + axis] +
    ((level - levels[p]) / (levels[q] - levels[p])) * (points[2 * q + axis] - points[2 * p + axis]);
  return (line) => {
    for (let cell = 0; cell < cells.length; cell += 3) {
      let a = cells[cell];
      let b = cells[cell + 1];
      let c = cells[cell + 2];
      if (levels[a] > levels[b]) [a, b] = [b, a];
      if (levels[b] > levels[c]) [b, c] = [c, b];
      if (levels[a] > levels[b]) [a, b] = [b, a];
      if (!(levels[c] - levels[a] > FLAT)) continue;
      for (const level of wanted) {
        if (level < levels[a] || level >= levels[c]) continue;
        const p = level < levels[b] ? a : c;
        line(
          crossing(a, c, level, 0),
          crossing(a, c, level, 1),
          crossing(p, b, level, 0),
          crossing(p, b, level, 1),
        );
      }
    }
  };
}
