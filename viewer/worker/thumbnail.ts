import {
  type Film,
  type Lattice,
  mainLayerOf,
  type Still,
  type Values,
  valueAt,
} from "../../src/film/film.js";
import { rangeOf } from "../../src/range.js";
import { COLOUR_MAPS, paletteOf } from "../stage/colour-maps.js";

type Pen = OffscreenCanvasRenderingContext2D;

const MARGIN = 0.08;
const AZIMUTH = 0.45;
const ELEVATION = 0.75;
const HEIGHT = 0.4;

/** Curves at several times, from dark to bright. */
function drawCurves(pen: Pen, stills: readonly Still[], layer: number): void {
  const { width, height } = pen.canvas;
  const shown = stills.filter((_, i) => (stills.length - 1 - i) % Math.ceil(stills.length / 10) === 0);
  const [low, high] = rangeOf(shown.flatMap(({ values }) => [values[layer].low, values[layer].high]));
  const [left, right] = rangeOf(stills[0].lattice.points);
  const placed = (fraction: number): number => MARGIN + (1 - 2 * MARGIN) * fraction;
  pen.lineWidth = width / 160;
  pen.lineCap = "round";
  shown.forEach(({ lattice: { pieces, points }, values }, n) => {
    pen.strokeStyle = COLOUR_MAPS.plasma(0.15 + (0.7 * (n + 1)) / shown.length);
    pen.beginPath();
    pieces.forEach((point, i) => {
      const x = width * placed((points[point] - left) / (right - left));
      const y = height * placed((high - valueAt(values[layer], point)) / (high - low || 1));
      if (i % 2) pen.lineTo(x, y);
      else pen.moveTo(x, y);
    });
    pen.stroke();
  });
}

/** The surface in parallel projection, painted from the back. */
function drawSurface(pen: Pen, { points, pieces }: Lattice, values: Values): void {
  const { width, height } = pen.canvas;
  const [[x0, x1], [y0, y1]] = [rangeOf(points, 0, 2), rangeOf(points, 1, 2)];
  const size = Math.max(x1 - x0, y1 - y0);
  const corners = Array.from(values.data, (_, i) => {
    const [x, y] = [(points[2 * i] - x0) / size, (points[2 * i + 1] - y0) / size];
    const level = (valueAt(values, i) - values.low) / (values.high - values.low || 1);
    const depth = y * Math.cos(AZIMUTH) - x * Math.sin(AZIMUTH);
    const up = depth * Math.sin(ELEVATION) + HEIGHT * level * Math.cos(ELEVATION);
    return { across: x * Math.cos(AZIMUTH) + y * Math.sin(AZIMUTH), up, depth, level };
  });
  const [[a0, a1], [u0, u1]] = [rangeOf(corners.map((c) => c.across)), rangeOf(corners.map((c) => c.up))];
  const zoom = (1 - 2 * MARGIN) * Math.min(width / (a1 - a0), height / (u1 - u0));
  const triangles = Array.from({ length: pieces.length / 3 }, (_, i) =>
    Array.from(pieces.subarray(3 * i, 3 * i + 3), (point) => corners[point]),
  ).sort((p, q) => q[0].depth + q[1].depth + q[2].depth - p[0].depth - p[1].depth - p[2].depth);
  const palette = paletteOf("plasma");
  pen.lineJoin = "round";
  for (const triangle of triangles) {
    const entry = 4 * Math.round(15 + (230 * triangle.reduce((sum, { level }) => sum + level, 0)) / 3);
    pen.fillStyle = pen.strokeStyle = `rgb(${palette.subarray(entry, entry + 3).join()})`;
    pen.beginPath();
    for (const { across, up } of triangle)
      pen.lineTo(width / 2 + zoom * (across - (a0 + a1) / 2), height / 2 - zoom * (up - (u0 + u1) / 2));
    pen.closePath();
    pen.fill();
    pen.stroke();
  }
}

/** A small picture of the solution, on a clear background. */
export function drawThumbnail(film: Film, width: number, height: number): ImageBitmap {
  const [{ stills }, layer] = [film, mainLayerOf(film)];
  const canvas = new OffscreenCanvas(width, height);
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  const last = stills.at(-1);
  if (pen && last?.lattice.dimension === 1) drawCurves(pen, stills, layer);
  else if (pen && last) drawSurface(pen, last.lattice, last.values[layer]);
  return canvas.transferToImageBitmap();
}
