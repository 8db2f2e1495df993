// SVG's path data, as in the attribute `d` and in a problem's `path`.
import { InputError, type Place } from "../../errors.js";
import { distance, line } from "../../geometry/arc.js";
import { boxAround, extent, showPoint } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import type { Shape } from "../../geometry/shape.js";
import { arcPiece, endOf, filledLoops, type Piece, type Subpath, startOf } from "./pieces.js";

export const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/;

const COUNTS: Readonly<Record<string, number>> = {
  m: 2,
  l: 2,
  h: 1,
  v: 1,
  c: 6,
  s: 4,
  q: 4,
  t: 2,
  a: 7,
  z: 0,
};

type Fail = (cause: string, offset: number) => InputError;

/** Each command with one set of its numbers. */
function* commandsOf(data: string, fail: Fail): Generator<[letter: string, numbers: number[]]> {
  const [gap, letters, number, flag] = [/[\s,]*/y, /[mlhvcsqtaz]/iy, new RegExp(NUMBER, "y"), /[01]/y];
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const word = pattern.exec(data)?.[0];
    at += word?.length ?? 0;
    return word;
  };
  const expected = (what: string) => {
    const found = at < data.length ? `has ${JSON.stringify(data.slice(at, at + 12))}` : "ends";
    return fail(`the path data ${found} where ${what} is expected`, at);
  };
  let letter = "";
  for (take(gap); at < data.length; take(gap)) {
    if (!letter && !/m/i.test(data[at])) throw expected("the command M");
    const written = take(letters);
    if (!written && /z/i.test(letter)) throw expected("a command");
    letter = written ?? { m: "l", M: "L" }[letter] ?? letter;
    const numbers = Array.from({ length: COUNTS[letter.toLowerCase()] }, (_, i) => {
      take(gap);
      const isFlag = (i === 3 || i === 4) && /a/i.test(letter);
      const value = Number(take(isFlag ? flag : number));
      if (Number.isFinite(value)) return value;
      throw expected(isFlag ? `a flag of ${letter}, 0 or 1,` : `a number of ${letter}`);
    });
    yield [letter, numbers];
  }
}

export function parsePath(data: string, fail: Fail): Subpath[] {
  const subpaths: Subpath[] = [];
  let pieces: Piece[] = [];
  let start: Point = [0, 0];
  let here = start;
  /** The last control point of the command before, which S or T mirrors. */
  let controls: { s?: Point; t?: Point } = {};
  const finish = (closed: boolean) => {
    if (pieces.length > 0) subpaths.push({ pieces, closed });
    pieces = [];
  };
  for (const [letter, numbers] of commandsOf(data, fail)) {
    const command = letter.toLowerCase();
    const [x, y] = command === letter ? here : [0, 0];
    const point = (i: number): Point => [x + numbers[i], y + numbers[i + 1]];
    const mirrored = (control = here) => line(here, control).at(-1);
    const before = controls;
    controls = {};
    let end = point(numbers.length - 2);
    if (command === "h") end = [x + numbers[0], here[1]];
    if (command === "v") end = [here[0], y + numbers[0]];
    if (command === "m" || command === "z") {
      finish(command === "z");
      if (command === "m") start = end;
      end = start;
    } else if (command === "c" || command === "s") {
      controls.s = point(numbers.length - 4);
      pieces.push({ points: [here, command === "c" ? point(0) : mirrored(before.s), controls.s, end] });
    } else if (command === "q" || command === "t") {
      controls.t = command === "q" ? point(0) : mirrored(before.t);
      pieces.push({ points: [here, line(here, controls.t).at(2 / 3), line(end, controls.t).at(2 / 3), end] });
    } else {
      pieces.push(command === "a" ? arcPiece(here, end, numbers) : { points: [here, end] });
    }
    here = end;
  }
  finish(false);
  return subpaths;
}

/** The shape of a problem's `path`: taken as written, and filled by SVG's default rule. */
export function pathShape(data: string, place: Place, warn: (warning: string) => void): Shape {
  const subpaths = parsePath(data, (cause, offset) => new InputError(cause, { place: { ...place, offset } }));
  const loops = filledLoops(subpaths, []);
  if (loops.length === 0) throw new InputError("the path encloses no area", { place });
  for (const subpath of subpaths.filter(({ closed }) => !closed)) {
    const size = extent(boxAround(subpath.pieces.flatMap((piece) => piece.points)));
    if (distance(startOf(subpath), endOf(subpath)) > 1e-6 * size)
      warn(`The path is open at ${showPoint(endOf(subpath))}, and was closed by a straight line.`);
  }
  return { kind: "figures", figures: [{ loops, rule: "nonzero", names: [] }] };
}
