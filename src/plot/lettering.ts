import { rangeOf } from "../range.js";
import { type Canvas, sharp } from "./canvas.js";
import { type Colour, INK } from "./colours.js";
import { GLYPHS, MISSING, STAND_INS } from "./glyphs.js";

/** The height of capitals, in the units of the font; also the default size in pixels. */
const CAPITAL = 14;
/** The gap between letters, and the width of a space. */
const GAP = 3.6;
const SPACE = 5.2;
const DIGIT_WIDTH = 8;

export interface TextStyle {
  /** The height of capitals, in pixels. */
  readonly size?: number;
  readonly colour?: Colour;
  /** The fraction of the text that comes before the anchor: 0 (the default), 0.5 or 1. */
  readonly align?: number;
  /** Reads from the bottom upwards. */
  readonly turned?: boolean;
}

/** Polylines as x, y, x, y, …, in the units of the font. */
type Strokes = readonly (readonly number[])[];

interface Shape {
  readonly strokes: Strokes;
  readonly width: number;
}

/** Writes one line, with the middle of its capitals level with the anchor (x, y). */
export function drawText(canvas: Canvas, text: string, x: number, y: number, style: TextStyle = {}): void {
  const { size = CAPITAL, colour = INK, align = 0, turned = false } = style;
  const { normal, scripts, width } = typeset(text);
  const scale = size / CAPITAL;
  const start = -align * width * scale;
  const baseline = sharp((turned ? x : y) + size / 2);
  const write = (strokes: Strokes, weight: number): void =>
    canvas.stroke({ colour, width: weight * size }, (line) => {
      for (const stroke of strokes) {
        for (let i = 2; i < stroke.length; i += 2) {
          const [u0, u1] = [start + scale * stroke[i - 2], start + scale * stroke[i]];
          const [v0, v1] = [baseline - scale * stroke[i - 1], baseline - scale * stroke[i + 1]];
          if (turned) line(v0, y - u0, v1, y - u1);
          else line(x + u0, v0, x + u1, v1);
        }
      }
    });
  write(normal, 0.112);
  write(scripts, 0.088);
}

export function textWidth(text: string, size = CAPITAL): number {
  return Math.ceil((typeset(text).width * size) / CAPITAL);
}

/** The text, cut short with an ellipsis if it is wider than `room`. */
export function shorten(text: string, room: number, size = CAPITAL): string {
  if (textWidth(text, size) <= room) return text;
  let kept = "";
  for (const character of text) {
    if (textWidth(`${kept}${character}…`, size) > room) break;
    kept += character;
  }
  return `${kept}…`;
}

/** The strokes of a line, with those of superscripts and subscripts apart, since they take a finer pen. */
function typeset(text: string): { normal: Strokes; scripts: Strokes; width: number } {
  const normal: number[][] = [];
  const scripts: number[][] = [];
  let x = 0;
  for (const character of text) {
    const raised = /[⁰¹²³⁴-⁾ⁿ]/.test(character);
    const lowered = /[₀-₎]/.test(character);
    const scale = raised || lowered ? 0.7 : 1;
    const strokes = raised || lowered ? scripts : normal;
    const rise = raised ? 7 : lowered ? -3.5 : 0;
    for (const letter of fold(character)) {
      if (/\s/.test(letter)) {
        x += SPACE;
        continue;
      }
      const shape = glyph(letter);
      for (const stroke of shape.strokes) strokes.push(stroke.map((v, i) => scale * v + (i % 2 ? rise : x)));
      x += scale * shape.width + Math.sqrt(scale) * GAP;
    }
  }
  return { normal, scripts, width: Math.max(0, x - GAP) };
}

/** The plain letters of a character: é gives e, ² gives 2 and … gives three full stops. */
function fold(character: string): string {
  const letters = character.normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "");
  return Array.from(letters, (letter) => STAND_INS.get(letter) ?? letter).join("");
}

const traced = new Map<string, Shape>();

function glyph(letter: string): Shape {
  const outline = GLYPHS[letter] ?? MISSING;
  let shape = traced.get(outline);
  if (!shape) {
    const strokes = outline.split("|").map(trace);
    // Digits share one width, so that columns of numbers line up.
    shape = { strokes, width: /\d/.test(letter) ? DIGIT_WIDTH : rangeOf(strokes.flat(), 0, 2)[1] };
    traced.set(outline, shape);
  }
  return shape;
}

function trace(stroke: string): number[] {
  const points: number[] = [];
  for (const step of stroke.split(" ")) {
    const numbers = step.split(",").map(Number);
    if (numbers.length === 2) points.push(...numbers);
    else if (numbers.length === 4) points.push(...bezier([...points.slice(-2), ...numbers]));
    else points.push(...arc(numbers));
  }
  return points;
}

function bezier([x0, y0, x1, y1, x2, y2]: readonly number[]): number[] {
  return sample(8, (t) => {
    const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
    return [a * x0 + b * x1 + c * x2, a * y0 + b * y1 + c * y2];
  });
}

function arc([x, y, rx, ry, from, to]: readonly number[]): number[] {
  return sample(24, (t) => {
    const angle = ((from + t * (to - from)) * Math.PI) / 180;
    return [x + rx * Math.cos(angle), y + ry * Math.sin(angle)];
  });
}

function sample(pieces: number, at: (t: number) => number[]): number[] {
  return Array.from({ length: pieces + 1 }, (_, k) => at(k / pieces)).flat();
}
