import type { Sampled } from "../fem/sampled.js";
import { type Range, rangeOf } from "../range.js";
import { type Box, type Canvas, type Path, rectangle, sharp } from "./canvas.js";
import { DISTINCT, INK, MUTED, WHITE } from "./colours.js";
import { drawScaleName, Figure, REMARK_SIZE, widestLabel } from "./figure.js";
import { drawText, textWidth } from "./lettering.js";
import { findOutline } from "./outline.js";
import { isolines, levelColour, shade } from "./shading.js";
import { formatNumber, roundTicks, type Tick } from "./ticks.js";

export interface FieldOptions {
  readonly title?: string;
  /** The name of the quantity, beside the colour bar or the vertical axis. */
  readonly label?: string;
  /** Points to mark with a ringed cross. */
  readonly marks?: readonly (readonly number[])[];
  /** The values beyond it are cut off. Default: none are. */
  readonly range?: Range;
}

/** A PNG of a field: a colour map in 2D, a curve in 1D. Values that are not finite show as grey, or as gaps. */
export function drawField(field: Sampled, options: FieldOptions = {}): Uint8Array {
  const { title, range: [low, high] = [-Infinity, Infinity] } = options;
  const peak = rangeOf(field.values).findLast((value) => value < low || value > high);
  const remark = peak === undefined ? undefined : `peak of ${formatNumber(peak, 2)} cut off`;
  const titled = { ...options, title: title && remark ? `${title} (${remark})` : (title ?? remark) };
  const cut = (value: number): number => Math.max(low, Math.min(high, value));
  const shown = remark ? { ...field, values: field.values.map(cut) } : field;
  return (field.dimension === 1 ? drawCurve(shown, titled) : drawMap(shown, titled, field.values)).png();
}

function drawMark(canvas: Canvas, x: number, y: number): void {
  const around = (k: number): [number, number] => [
    x + 11 * Math.cos((k * Math.PI) / 16),
    y + 11 * Math.sin((k * Math.PI) / 16),
  ];
  const path: Path = (line) => {
    for (let k = 0; k < 32; k++) line(...around(k), ...around(k + 1));
    for (const k of [0, 8]) line(...around(k), ...around(k + 16));
  };
  canvas.stroke({ colour: WHITE, width: 5 }, path);
  canvas.stroke({ colour: INK, width: 2 }, path);
}

/** The relative size of a solver's rounding errors. */
const NOISE = 1e-11;

/** The range of the values. One that is no wider than their noise is a single value. */
function valueRange(values: Float64Array): Range {
  const [low, high] = rangeOf(values);
  if (high - low > Math.max(NOISE * Math.max(-low, high), 1e-300)) return [low, high];
  const value = Number(low.toPrecision(10));
  return [value, value];
}

function drawCurve(
  { points, cells, zones, values }: Sampled,
  { title, label = "", marks = [] }: FieldOptions,
): Canvas {
  const [low, high] = valueRange(values);
  const pad = 0.04 * (high - low);
  const figure = new Figure({
    title,
    x: rangeOf(points),
    y: [low - pad, high + pad],
    yLabel: label,
    height: 560,
  });
  const { canvas, data } = figure;
  const x = points.map((point) => figure.column(point));
  const y = values.map((value) => figure.row(value));
  const leftEnd = (cell: number): number => Math.min(x[cells[2 * cell]], x[cells[2 * cell + 1]]);
  const order = zones.map((_, cell) => cell).sort((a, b) => leftEnd(a) - leftEnd(b));
  figure.drawGrid();
  // A dashed line marks each change of zone.
  canvas.stroke({ colour: MUTED, width: 1 }, (line) => {
    for (let k = 1; k < order.length; k++) {
      if (zones[order[k]] === zones[order[k - 1]]) continue;
      const at = sharp(leftEnd(order[k]));
      for (let row = data.top; row + 5 <= data.top + data.height; row += 10) line(at, row, at, row + 5);
    }
  });
  canvas.stroke({ colour: DISTINCT[0], width: 3 }, (line) => {
    for (let i = 0; i < cells.length; i += 2)
      line(x[cells[i]], y[cells[i]], x[cells[i + 1]], y[cells[i + 1]]);
  });
  for (const [at] of marks) {
    const nearest = points.reduce(
      (best, p, i) => (Math.abs(p - at) < Math.abs(points[best] - at) ? i : best),
      0,
    );
    drawMark(canvas, figure.column(at), y[nearest]);
  }
  return canvas;
}

function drawMap(
  field: Sampled,
  { title, label = "", marks = [] }: FieldOptions,
  uncut: Float64Array,
): Canvas {
  const bar = new ColourBar(field.values, label, valueRange(uncut));
  const figure = new Figure({
    title,
    x: rangeOf(field.points, 0, 2),
    y: rangeOf(field.points, 1, 2),
    key: bar,
  });
  const { canvas } = figure;
  const points = figure.project(field.points);
  const surface = { points, cells: field.cells, levels: field.values.map((value) => bar.level(value)) };
  shade(canvas, figure.data, surface);

  // An isoline close to an extreme would trace the ripples of a flat part.
  const levels = bar.ticks
    .map(({ value }) => bar.level(value))
    .filter((level) => level > 0.02 && level < 0.98);
  const [dark, bright] = [levels.filter((level) => level < 0.75), levels.filter((level) => level >= 0.75)];
  canvas.stroke({ colour: WHITE, width: 1, opacity: 0.45 }, isolines(surface, dark));
  canvas.stroke({ colour: INK, width: 1, opacity: 0.3 }, isolines(surface, bright));

  const { boundary, interfaces } = findOutline(field);
  canvas.stroke({ colour: WHITE, width: 3.6, opacity: 0.3 }, edgePath(points, interfaces));
  canvas.stroke({ colour: INK, width: 1.6 }, edgePath(points, interfaces));
  canvas.stroke({ colour: INK, width: 1.6 }, edgePath(points, boundary));
  for (const [x, y] of marks) drawMark(canvas, figure.column(x), figure.row(y));
  bar.draw(canvas, figure.key);
  return canvas;
}

function edgePath(points: Float64Array, edges: readonly number[]): Path {
  return (line) => {
    for (let i = 0; i < edges.length; i += 2) {
      const [p, q] = [2 * edges[i], 2 * edges[i + 1]];
      line(points[p], points[p + 1], points[q], points[q + 1]);
    }
  };
}

const BAR_WIDTH = 26;
/** The room above and below the bar, for the extreme values. */
const CAPTION = 36;

/** The scale from values to colours, and its picture. */
class ColourBar {
  readonly ticks: readonly Tick[];
  readonly width: number;
  readonly height = 350;
  private readonly range: Range;
  /** The captions of the lower and upper end; none for a constant. */
  private readonly extremes: readonly string[] = [];
  private readonly scaleWidth: number;

  constructor(
    values: Float64Array,
    private readonly name: string,
    [least, most]: Range,
  ) {
    this.range = valueRange(values);
    this.ticks = values.some(Number.isFinite) ? roundTicks(this.range, 11) : [];
    const [low, high] = this.range;
    if (high > low) {
      const digits = 4 + Math.max(0, Math.round(Math.log10(Math.max(-low, high) / (high - low))));
      const show = (value: number): string =>
        formatNumber(Math.abs(value) < NOISE * (high - low) ? 0 : value, digits);
      this.extremes = [`min ${show(least)}`, `max ${show(most)}`];
    }
    this.scaleWidth = BAR_WIDTH + 14 + widestLabel(this.ticks);
    const captions = this.extremes.map((text) => textWidth(text, REMARK_SIZE));
    this.width = Math.max(this.scaleWidth + (name ? 40 : 0), ...captions);
  }

  /** Where a value lies on the bar, from 0 to 1. */
  level(value: number): number {
    const [low, high] = this.range;
    if (!Number.isFinite(value)) return Number.NaN;
    return high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
  }

  draw(canvas: Canvas, room: Box): void {
    const bar = {
      left: room.left,
      top: room.top + CAPTION,
      width: BAR_WIDTH,
      height: room.height - 2 * CAPTION,
    };
    const [low, high] = this.range;
    for (let row = 0; row < bar.height; row++) {
      const start = (bar.top + row) * canvas.width + bar.left;
      canvas.pixels.fill(
        levelColour(high > low ? 1 - (row + 0.5) / bar.height : 0.5),
        start,
        start + bar.width,
      );
    }
    const right = bar.left + bar.width;
    const rowOf = (value: number): number => bar.top - 0.5 + (1 - this.level(value)) * (bar.height + 1);
    canvas.stroke({ colour: MUTED, width: 1 }, (line) => {
      rectangle(bar, 0.5)(line);
      for (const y of this.ticks.map(({ value }) => sharp(rowOf(value))))
        line(right + 0.5, y, right + 6.5, y);
    });
    for (const { value, label } of this.ticks) drawText(canvas, label, right + 14, rowOf(value));
    this.extremes.forEach((text, upper) => {
      const y = upper ? room.top + 6 : room.top + room.height - 6;
      drawText(canvas, text, bar.left, y, { size: REMARK_SIZE, colour: MUTED });
    });
    drawScaleName(canvas, this.name, bar.left + this.scaleWidth + 26, bar);
  }
}
