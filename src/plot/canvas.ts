import { encode } from "fast-png";
import { type Colour, mix, WHITE } from "./colours.js";

/** A rectangle in whole pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Pen {
  readonly colour: Colour;
  readonly width: number;
  readonly opacity?: number;
}

export type Line = (x0: number, y0: number, x1: number, y1: number) => void;
/** A drawing, which hands each of its straight segments to `line`. */
export type Path = (line: Line) => void;

/** A picture in memory. Pixel (i, j) covers [i, i + 1] × [j, j + 1], and y points down. */
export class Canvas {
  readonly pixels: Int32Array;
  /** How much of each pixel the current stroke covers, out of 255, and the rows that it has reached. */
  private readonly coverage: Uint8Array;
  private firstRow = 0;
  private lastRow = 0;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Int32Array(width * height).fill(WHITE);
    this.coverage = new Uint8Array(width * height);
  }

  /** Antialiased lines with round ends. The path is inked as a whole, so that overlaps do not darken. */
  stroke(pen: Pen, path: Path): void {
    const { pixels, coverage, width } = this;
    this.firstRow = this.height;
    this.lastRow = -1;
    // A line thinner than a pixel is drawn fainter instead.
    const reach = (Math.max(pen.width, 1) + 1) / 2;
    const opacity = ((pen.opacity ?? 1) * Math.min(pen.width, 1)) / 255;
    path((x0, y0, x1, y1) => this.cover(x0 - 0.5, y0 - 0.5, x1 - x0, y1 - y0, reach));
    for (let i = this.firstRow * width, end = (this.lastRow + 1) * width; i < end; i++) {
      if (coverage[i] === 0) continue;
      pixels[i] = mix(pixels[i], pen.colour, coverage[i] * opacity);
      coverage[i] = 0;
    }
  }

  /** Covers each pixel by how far its centre lies within `reach` of the segment from (x, y) along (dx, dy). */
  private cover(x: number, y: number, dx: number, dy: number, reach: number): void {
    if (!Number.isFinite(x + y + dx + dy)) return;
    const { coverage, width } = this;
    const inverse = 1 / (dx * dx + dy * dy + 1e-12);
    const top = Math.max(0, Math.ceil(y + Math.min(0, dy) - reach));
    const bottom = Math.min(this.height - 1, Math.floor(y + Math.max(0, dy) + reach));
    this.firstRow = Math.min(this.firstRow, top);
    this.lastRow = Math.max(this.lastRow, bottom);
    const steep = Math.abs(dy) > reach;
    for (let row = top; row <= bottom; row++) {
      const v = row - y;
      const from = steep ? dx * clamp((v - reach) / dy) : 0;
      const to = steep ? dx * clamp((v + reach) / dy) : dx;
      const right = Math.min(width - 1, x + Math.max(from, to) + reach);
      for (let column = Math.max(0, Math.ceil(x + Math.min(from, to) - reach)); column <= right; column++) {
        const u = column - x;
        const along = clamp((u * dx + v * dy) * inverse);
        const distance = Math.sqrt((u - along * dx) ** 2 + (v - along * dy) ** 2);
        const i = row * width + column;
        coverage[i] = Math.max(coverage[i], 255 * clamp(reach - distance) + 0.5);
      }
    }
  }

  /** Fills closed loops, given in any order, by the even-odd rule. The edge is hard: stroke it afterwards. */
  fill(colour: Colour, path: Path): void {
    const crossings: number[][] = [];
    path((x0, y0, x1, y1) => {
      const end = Math.min(this.height, Math.round(Math.max(y0, y1)));
      for (let row = Math.max(0, Math.round(Math.min(y0, y1))); row < end; row++) {
        crossings[row] ??= [];
        crossings[row].push(x0 + ((row + 0.5 - y0) / (y1 - y0)) * (x1 - x0));
      }
    });
    crossings.forEach((xs, row) => {
      xs.sort((a, b) => a - b);
      const at = (x: number): number => row * this.width + Math.max(0, Math.min(this.width, Math.round(x)));
      for (let k = 1; k < xs.length; k += 2) this.pixels.fill(colour, at(xs[k - 1]), at(xs[k]));
    });
  }

  png(): Uint8Array {
    const { width, height, pixels } = this;
    const data = new Uint8Array(3 * pixels.length);
    for (let i = 0; i < pixels.length; i++) {
      data[3 * i] = pixels[i] >> 16;
      data[3 * i + 1] = pixels[i] >> 8;
      data[3 * i + 2] = pixels[i];
    }
    return encode({ width, height, data, channels: 3 });
  }
}

/** The sides of a box, moved outwards by a margin. */
export function rectangle({ left, top, width, height }: Box, margin = 0): Path {
  const [x0, y0, x1, y1] = [left - margin, top - margin, left + width + margin, top + height + margin];
  return (line) => {
    line(x0, y0, x1, y0);
    line(x1, y0, x1, y1);
    line(x1, y1, x0, y1);
    line(x0, y1, x0, y0);
  };
}

/** The nearest pixel centre, where a thin level or upright line is sharp. */
export function sharp(position: number): number {
  return Math.floor(position) + 0.5;
}

function clamp(fraction: number): number {
  return Math.max(0, Math.min(1, fraction));
}
