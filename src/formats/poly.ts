// Triangle's .poly format: vertices, segments, hole points and, optionally, region points, each section
// after a line that counts it.

import { InputError } from "../errors.js";
import type { Point } from "../geometry/curve.js";
import type { Drawing, DrawingLine } from "../geometry/shape.js";
import type { Reader } from "./readers.js";
import { decodeText } from "./text.js";

export const readPolyFile: Reader = async ({ file, bytes, companion }) => {
  const text = decodeText(bytes);
  const nodes = needsNodeFile(text) ? decodeText((await companion("node")).bytes) : undefined;
  return { kind: "drawing", drawing: readPoly(text, file, nodes) };
};

/** Whether the file lists no vertices, which means that they are in the .node file of the same name. */
export function needsNodeFile(text: string): boolean {
  return /^\+?0+$/.test(new Records(text, "").peek()?.[0] ?? "");
}

/**
 * Reads a .poly file. Segments with the marker 3 are named `boundary3` (0 is no marker), and faces with the
 * attribute 3 `region3`. Vertex attributes, vertex markers and area limits are not used.
 */
export function readPoly(text: string, file: string, nodeText?: string): Drawing {
  const records = new Records(text, file);
  let vertices = readVertices(records);
  if (vertices.size === 0) {
    const nodeFile = `${file.replace(/\.poly$/i, "")}.node`;
    if (nodeText === undefined) {
      throw records.error("the file lists no vertices", `They belong in ${nodeFile}, which is missing.`);
    }
    const nodes = new Records(nodeText, nodeFile);
    vertices = readVertices(nodes);
    if (vertices.size === 0) throw nodes.error("the file lists no vertices");
  }
  const lines = readSegments(records, vertices);
  const holes = readSection(records, "hole", "number, x, y", 3).map(([, x, y]): Point => [x, y]);
  const regions = readSection(records, "region", "number, x, y, attribute", 4).map(([, x, y, attribute]) => {
    return { at: [x, y] as const, names: [`region${attribute}`] };
  });
  if (records.peek()) {
    records.take("", "", 0);
    throw records.error(
      "the file goes on after its last section",
      "Check the counts that head the sections.",
    );
  }
  return { lines, holes, regions };
}

/** The vertices by their numbers, which count up from 0 or from 1. */
function readVertices(records: Records): Map<number, Point> {
  const [count, dimension = 2] = records.header("vertices", 4);
  if (count > 0 && dimension !== 2)
    throw records.error(`the vertices have ${dimension} dimensions, but only 2 can be meshed`);
  const vertices = new Map<number, Point>();
  for (let i = 1; i <= count; i++) {
    const [number, x, y] = records.take(`vertex ${i} of ${count}`, "number, x, y", 3);
    if (!Number.isInteger(number) || vertices.has(number)) {
      throw records.error(
        `the vertex number ${number} is ${vertices.has(number) ? "used twice" : "not a whole number"}`,
        "Each vertex is written as: number, x, y. Check also the count of vertices.",
      );
    }
    vertices.set(number, [x, y]);
  }
  return vertices;
}

function readSegments(records: Records, vertices: ReadonlyMap<number, Point>): DrawingLine[] {
  const [count, markers = 0] = records.header("segments", 2);
  if (count === 0)
    throw records.error("the file has no segments, so it encloses nothing", "List the outline as segments.");
  const lines: DrawingLine[] = [];
  for (let i = 1; i <= count; i++) {
    const [, first, second, marker = 0] = records.take(
      `segment ${i} of ${count}`,
      "number, vertex, vertex",
      3,
    );
    const [start, end] = [first, second].map((number) => {
      const point = vertices.get(number);
      if (point) return point;
      const numbers = [...vertices.keys()];
      throw records.error(
        `the segment ends at vertex ${number}, which does not exist`,
        `The vertices are numbered from ${numbers[0]} to ${numbers.at(-1)}.`,
      );
    });
    lines.push({ start, end, names: markers > 0 && marker !== 0 ? [`boundary${marker}`] : [] });
  }
  return lines;
}

/** The records of a section that may be left out at the end of the file. */
function readSection(records: Records, item: string, layout: string, fields: number): number[][] {
  if (!records.peek()) return [];
  const [count] = records.header(`${item}s`, 1);
  const section: number[][] = [];
  for (let i = 1; i <= count; i++) section.push(records.take(`${item} ${i} of ${count}`, layout, fields));
  return section;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** The lines of a file that hold anything but a comment, as numbers. */
class Records {
  private readonly lines: string[];
  /** The number of the line that was taken last. */
  private line = 0;
  private cursor = 0;

  constructor(
    text: string,
    private readonly file: string,
  ) {
    this.lines = text.split(/\r\n|\r|\n/);
  }

  /** The words of the next record, if there is one. */
  peek(): string[] | undefined {
    for (; this.cursor < this.lines.length; this.cursor++) {
      const content = this.lines[this.cursor].replace(/#.*/s, "").trim();
      // Commas may separate fields, but not in a line such as "1 0,5 0,5", where they are decimal commas.
      const separator = /\s/.test(content) && /\d,\d/.test(content) ? /\s+/ : /[\s,]+/;
      const words = content.split(separator).filter((word) => word !== "");
      if (words.length > 0) return words;
    }
    return undefined;
  }

  /** The next record, which must start with `fields` numbers. Words after those end it, as a comment would. */
  take(what: string, layout: string, fields: number): number[] {
    const words = this.peek();
    if (!words)
      throw this.error(`the file ends before ${what}`, "It may be cut short, or a count may be too large.");
    this.line = ++this.cursor;
    const numbers: number[] = [];
    for (const word of words) {
      const value = NUMBER.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN;
      if (Number.isFinite(value)) numbers.push(value);
      else if (fields === 0 || (numbers.length >= fields && /^\p{L}/u.test(word))) break;
      else {
        const hint = /\d,\d/.test(word) ? "Write decimals with a point." : "Comments start with #.";
        throw this.error(
          `expected a number in ${what}, but found ${JSON.stringify(word.slice(0, 30))}`,
          hint,
        );
      }
    }
    if (numbers.length < fields) {
      throw this.error(
        `expected ${what} (${layout}), but the line has only ${numbers.length} of these`,
        "Check the line, and the count that heads its section.",
      );
    }
    return numbers;
  }

  /** The line that heads a section: at most `fields` counts. */
  header(items: string, fields: number): number[] {
    const counts = this.take(`the count of ${items}`, "count", 1);
    if (counts.length > fields || counts.some((count) => !Number.isInteger(count) || count < 0)) {
      throw this.error(
        `expected the count of ${items}, but found "${counts.slice(0, 6).join(" ")}"`,
        items === "vertices"
          ? "A .poly file starts like this: 4 2 0 0."
          : "The count of the section before may be too small.",
      );
    }
    return counts;
  }

  error(cause: string, hint?: string): InputError {
    return new InputError(cause, { hint, position: { file: this.file, line: Math.max(this.line, 1) } });
  }
}
