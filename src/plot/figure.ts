import type { Range } from "../range.js";
import { type Box, Canvas, sharp } from "./canvas.js";
import { GRID, MUTED } from "./colours.js";
import { drawText, shorten, textWidth } from "./lettering.js";
import { formatNumber, roundTicks, type Tick } from "./ticks.js";

const WIDTH = 1200;
const TALLEST = 820;
const MARGIN = 36;
const TITLE_SIZE = 20;
export const REMARK_SIZE = 12;
/** The axes stand off from the data by this much, and their ticks are this long. */
const STANDOFF = 14;
const TICK = 6;
const KEY_GAP = 40;
/** A domain more slender than this would show nothing at its true proportions. */
const MOST_SLENDER = 30;

export interface FigurePlan {
  readonly title?: string;
  readonly x: Range;
  /** Without it there is no vertical axis. */
  readonly y?: Range;
  readonly yLabel?: string;
  /** The height of the data in pixels. Without it, x and y have the same scale. */
  readonly height?: number;
  /** The room that a colour bar or legend needs, to the right of the data. */
  readonly key?: { readonly width: number; readonly height: number };
}

/** A canvas laid out with a title and axes, ready for the data and their key. */
export class Figure {
  readonly canvas: Canvas;
  /** Where the ranges of the plan lie. */
  readonly data: Box;
  /** Where the key goes; at least as tall as the data. */
  readonly key: Box;
  private readonly x: Range;
  private readonly y: Range;
  private readonly xTicks: readonly Tick[];
  private readonly yTicks: readonly Tick[];

  constructor(plan: FigurePlan) {
    this.x = widen(plan.x);
    this.y = widen(plan.y ?? [0, 1]);
    const keyRoom = plan.key ? KEY_GAP + plan.key.width : 0;
    const fit = (axisRoom: number): Extent => {
      const width = WIDTH - 2 * MARGIN - axisRoom - Math.max(keyRoom, 24);
      return plan.height ? { width, height: plan.height } : proportion(this.x, this.y, width);
    };
    // The ticks depend on the height, and the room left for the data on their labels.
    this.yTicks = plan.y ? spacedTicks(this.y, fit(100).height, 80, () => 24) : [];
    const axisRoom = plan.y ? STANDOFF + TICK + widestLabel(this.yTicks) + 44 : 24;
    const { width, height, remark } = fit(axisRoom);
    this.xTicks = spacedTicks(this.x, width, 90, (ticks) => widestLabel(ticks) + 24);

    const top = plan.title ? MARGIN + TITLE_SIZE + 34 : MARGIN;
    const left = axisRoom + Math.round((WIDTH - axisRoom - width - Math.max(keyRoom, 24)) / 2);
    const keyHeight = Math.max(height, plan.key?.height ?? 0);
    const below = STANDOFF + TICK + (remark ? 84 : 56);
    const drop = Math.max(0, Math.round((keyHeight - height - below) / 2));
    this.data = { left, top: top + drop, width, height };
    this.key = { left: left + width + KEY_GAP, top, width: plan.key?.width ?? 0, height: keyHeight };
    this.canvas = new Canvas(WIDTH, top + Math.max(keyHeight + 8, drop + height + below) + MARGIN - 8);

    if (plan.title) this.drawTitle(plan.title);
    this.drawXAxis(remark);
    if (plan.y) this.drawYAxis(plan.yLabel ?? "y");
  }

  /** The position, in pixels, of a coordinate of the data. */
  column(x: number): number {
    return this.data.left + ((x - this.x[0]) / (this.x[1] - this.x[0])) * this.data.width;
  }

  row(y: number): number {
    return this.data.top + ((this.y[1] - y) / (this.y[1] - this.y[0])) * this.data.height;
  }

  /** Points x, y, x, y, … in pixels. */
  project(points: Float64Array): Float64Array {
    return points.map((value, i) => (i % 2 === 0 ? this.column(value) : this.row(value)));
  }

  drawGrid(): void {
    const { left, top, width, height } = this.data;
    this.canvas.stroke({ colour: GRID, width: 1 }, (line) => {
      for (const x of this.xTicks.map(({ value }) => sharp(this.column(value))))
        line(x, top, x, top + height);
      for (const y of this.yTicks.map(({ value }) => sharp(this.row(value)))) line(left, y, left + width, y);
    });
  }

  /** Centred over the data, as far as the margins allow. */
  private drawTitle(title: string): void {
    const text = shorten(title, WIDTH - 2 * MARGIN, TITLE_SIZE);
    const width = textWidth(text, TITLE_SIZE);
    const centred = this.data.left + (this.data.width - width) / 2;
    const x = Math.max(MARGIN, Math.min(centred, WIDTH - MARGIN - width));
    drawText(this.canvas, text, x, MARGIN + TITLE_SIZE / 2, { size: TITLE_SIZE });
  }

  private drawXAxis(remark?: string): void {
    const { canvas } = this;
    const { left, top, width, height } = this.data;
    const y = sharp(top + height + STANDOFF);
    canvas.stroke({ colour: MUTED, width: 1 }, (line) => {
      line(sharp(left), y, sharp(left + width), y);
      for (const x of this.xTicks.map(({ value }) => sharp(this.column(value)))) line(x, y, x, y + TICK);
    });
    for (const { value, label } of this.xTicks) {
      drawText(canvas, label, this.column(value), y + TICK + 17, { align: 0.5 });
    }
    const middle = left + width / 2;
    drawText(canvas, "x", middle, y + TICK + 46, { align: 0.5, size: 16 });
    if (remark)
      drawText(canvas, remark, middle, y + TICK + 76, { align: 0.5, size: REMARK_SIZE, colour: MUTED });
  }

  private drawYAxis(name: string): void {
    const { canvas } = this;
    const { left, top, height } = this.data;
    const x = sharp(left - STANDOFF);
    canvas.stroke({ colour: MUTED, width: 1 }, (line) => {
      line(x, sharp(top), x, sharp(top + height));
      for (const y of this.yTicks.map(({ value }) => sharp(this.row(value)))) line(x, y, x - TICK, y);
    });
    for (const { value, label } of this.yTicks)
      drawText(canvas, label, x - TICK - 8, this.row(value), { align: 1 });
    drawScaleName(canvas, name, x - TICK - widestLabel(this.yTicks) - 34, this.data);
  }
}

/** The name of a vertical scale, halfway up its box: upright if it is a short symbol, otherwise turned. */
export function drawScaleName(canvas: Canvas, name: string, x: number, beside: Box): void {
  const size = 16;
  const text = shorten(name, beside.height + MARGIN, size);
  drawText(canvas, text, x, beside.top + beside.height / 2, {
    size,
    align: 0.5,
    turned: textWidth(text, size) > 30,
  });
}

export function widestLabel(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
}

/** Round ticks about `spacing` pixels apart, but two at least, and never closer than their labels `need`. */
function spacedTicks(range: Range, length: number, spacing: number, need: (ticks: Tick[]) => number): Tick[] {
  const roomy = (ticks: Tick[]): boolean =>
    ticks.length < 2 || ((ticks[1].value - ticks[0].value) / (range[1] - range[0])) * length >= need(ticks);
  let parts = Math.max(1, Math.round(length / spacing));
  while (parts < 5 && roundTicks(range, parts).length < 2) parts++;
  for (; parts > 1; parts--) if (roomy(roundTicks(range, parts))) break;
  const ticks = roundTicks(range, parts);
  const few = ticks.length > 0 ? ticks : roundTicks(range, 3);
  return roomy(few) ? few : few.slice(0, 1);
}

/** A range with some length, about a single value if need be. */
function widen(range: Range): Range {
  if (range[1] > range[0]) return range;
  const half = Math.abs(range[0]) / 10 || 1;
  return [range[0] - half, range[0] + half];
}

interface Extent {
  readonly width: number;
  readonly height: number;
  readonly remark?: string;
}

/** The largest box of true proportions. A very slender one is stretched by a round factor, and says so. */
function proportion(x: Range, y: Range, widest: number): Extent {
  const aspect = (x[1] - x[0]) / (y[1] - y[0]);
  const slenderness = Math.max(aspect, 1 / aspect);
  const stretch = slenderness > MOST_SLENDER ? roundTicks([0, slenderness], 10)[1].value : 1;
  const shown = aspect > 1 ? aspect / stretch : aspect * stretch;
  const width = Math.min(widest, TALLEST * shown);
  const remark =
    stretch > 1 ? `${aspect > 1 ? "y" : "x"} stretched ${formatNumber(stretch, 1)} times` : undefined;
  return { width: Math.round(width), height: Math.round(width / shown), remark };
}
