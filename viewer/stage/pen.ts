import type { Point } from "./scene.js";

export interface Rect {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const LIGHT = {
  paper: "#ffffff",
  ink: "#1c2128",
  text: "#444c57",
  axis: "#7d8590",
  grid: "#e3e6eb",
  pane: "#f7f8fa",
  accent: "#0b63ce",
};

const DARK: typeof LIGHT = {
  paper: "#14171c",
  ink: "#e6eaf0",
  text: "#b4bcc8",
  axis: "#737d8a",
  grid: "#2d333c",
  pane: "#1b1f26",
  accent: "#6cb2ff",
};

export type Theme = typeof LIGHT;

export const themeOf = (dark: boolean): Theme => (dark ? DARK : LIGHT);

export type Style = "tick" | "title" | "badge";

/** Draws in CSS pixels on a canvas with `ratio` device pixels to each. */
export class Pen {
  /** The height of a tick's label. */
  readonly em: number;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly width: number,
    readonly height: number,
    readonly ratio: number,
    readonly theme: Theme,
  ) {
    const room = Math.min(width, 1.3 * height);
    this.em = room < 480 ? 11 : room < 800 ? 12 : 13;
  }

  measure(text: string, style: Style = "tick"): number {
    this.choose(text, style);
    return this.context.measureText(text).width;
  }

  widest(ticks: readonly { label: string }[]): number {
    return Math.max(0, ...ticks.map(({ label }) => this.measure(label)));
  }

  /** Text whose digits are centred on y. */
  text(text: string, [x, y]: Point, align: CanvasTextAlign, style: Style = "tick", colour?: string): void {
    const size = this.choose(text, style);
    this.context.fillStyle = colour ?? (style === "tick" ? this.theme.text : this.theme.ink);
    this.context.textAlign = align;
    this.context.fillText(text, x, y + 0.36 * size);
  }

  /** A title beside a vertical axis. It reads upwards, unless it is a short symbol. */
  sideTitle(text: string, [x, y]: Point): void {
    this.context.save();
    this.context.translate(x, y);
    if (text.length > 2) this.context.rotate(-Math.PI / 2);
    this.text(text, [0, 0], "center", "title");
    this.context.restore();
  }

  stroke(lines: readonly (readonly Point[])[], colour: string, width = 1): void {
    this.trace(lines);
    Object.assign(this.context, {
      strokeStyle: colour,
      lineWidth: width,
      lineJoin: "round",
      lineCap: "round",
    });
    this.context.stroke();
  }

  fill(polygon: readonly Point[], colour: string): void {
    this.trace([polygon]);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  dot([x, y]: Point, radius: number, colour: string): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  /** A horizontal or vertical hairline that covers whole device pixels. */
  rule([x0, y0]: Point, [x1, y1]: Point, colour: string): void {
    const thick = Math.max(1, Math.round(0.8 * this.ratio)) / this.ratio;
    const snap = (at: number): number => Math.round((at - thick / 2) * this.ratio) / this.ratio;
    const [left, top] = [snap(Math.min(x0, x1)), snap(Math.min(y0, y1))];
    this.context.fillStyle = colour;
    this.context.fillRect(
      left,
      top,
      snap(Math.max(x0, x1)) - left + thick,
      snap(Math.max(y0, y1)) - top + thick,
    );
  }

  outline({ left, top, right, bottom }: Rect, colour: string): void {
    for (const y of [top, bottom]) this.rule([left, y], [right, y], colour);
    for (const x of [left, right]) this.rule([x, top], [x, bottom], colour);
  }

  within({ left, top, right, bottom }: Rect, draw: () => void): void {
    this.context.save();
    this.context.beginPath();
    this.context.rect(left, top, right - left, bottom - top);
    this.context.clip();
    draw();
    this.context.restore();
  }

  faded(opacity: number, draw: () => void): void {
    this.context.globalAlpha = opacity;
    draw();
    this.context.globalAlpha = 1;
  }

  private trace(lines: readonly (readonly Point[])[]): void {
    this.context.beginPath();
    for (const line of lines) {
      for (let i = 0; i < line.length; i++) this.context[i ? "lineTo" : "moveTo"](line[i][0], line[i][1]);
    }
  }

  /** Sets the font and gives its size. A title of one letter is a symbol, so italic. */
  private choose(text: string, style: Style): number {
    const size = { tick: this.em, title: this.em + 2, badge: 10.5 }[style];
    const face = style === "badge" ? "600" : style === "title" && text.length === 1 ? "italic" : "";
    this.context.font = `${face} ${size}px Inter, system-ui, sans-serif`;
    return size;
  }
}
