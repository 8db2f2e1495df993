// An outline as a table of x and y. Whatever could be read in two ways is refused.
import { InputError } from "../errors.js";
import { distance } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import type { Reader, Source } from "./readers.js";
import { sidesOf } from "./rings.js";
import { isComment, isNumber, numberIn, type Row, rowsOf } from "./table.js";
import { decodeText } from "./text.js";

type Fail = (row: Row | undefined, cause: string, hint?: string) => InputError;

interface Vertex {
  readonly point: Point;
  readonly row: Row;
}

/** The headings of x and of y, such as "X (mm)", "x/c" or "point_x". */
const HEADINGS = ["x|lon|lng|long|longitude|east|easting", "y|lat|latitude|north|northing"].map(
  (words) => new RegExp(`^((point|pos|position|coord)[ _.]?)?(${words})(_?coord|[^\\p{L}\\d]|$)`, "iu"),
);
const NAME_COLUMNS = "Put a row above the numbers that names the columns, with x and y among them.";

export const readPointsFile: Reader = ({ file, bytes, warn }) => {
  const fail: Fail = (row, cause, hint) =>
    new InputError(cause, { hint, position: { file, line: row?.line } });
  const text = decodeText(bytes);
  if (text.includes("\0")) throw fail(undefined, "the file is not text, so it has no rows of x and y");
  const { titles, data } = divide(rowsOf(text), fail, warn);
  const columns = columnsOf(titles, data, fail, warn);
  checkCommas(data, columns, fail);
  const vertices = data.map((row): Vertex => {
    const [x, y] = columns.map((k) => {
      if (isNumber(row.cells[k])) return numberIn(row.cells[k]);
      throw fail(row, `expected a number in column ${k + 1}, but found ${quoted(row.cells[k] ?? "")}`);
    });
    if (x === 999 && y === 999 && /\.dat$/i.test(file))
      throw fail(row, "999 999 parts the elements of an airfoil", "Give each element a file of its own.");
    return { point: [x, y], row };
  });
  const loops = ringsOf(joinSurfaces(vertices)).map((ring) => {
    const sides = sidesOf(ring.map(({ point }) => point));
    if (sides.length < 3) throw fail(ring[0].row, "the outline that starts here has fewer than three points");
    const gap = ring.slice(3, -2).find(({ row }) => row.afterBlank);
    if (gap && vertices[0].row === ring[0].row) {
      warn(
        `The outline goes on after the empty row above line ${gap.row.line}. To start a hole, first repeat the outline's first point.`,
      );
    }
    return sides;
  });
  return { kind: "figures", figures: [{ loops, rule: "rings", names: [] }] };
};

const quoted = (text: string): string => JSON.stringify(text.slice(0, 40));

/** The rows above the numbers, and the rest. */
function divide(rows: readonly Row[], fail: Fail, warn: Source["warn"]): { titles: Row[]; data: Row[] } {
  const numeric = rows.filter((row) => !isComment(row) && row.cells.filter(isNumber).length >= 2);
  const typical = numeric.at(numeric.length >> 1);
  if (!typical)
    throw fail(rows.at(0), "the file has no rows of x and y", "Write one point in each row, such as 0.5, 2.");
  const heading = rows.findIndex((row) => row.line < typical.line && !isComment(row) && headedColumns(row));
  const fits = (row: Row) =>
    !isComment(row) && typical.cells.every((cell, k) => !isNumber(cell) || isNumber(row.cells[k]));
  const first = rows.findIndex((row, i) => i > heading && fits(row));
  const [titles, data] = [rows.slice(0, first), rows.slice(first).filter((row) => !isComment(row))];
  for (const row of titles.slice(heading + 1).filter((title) => !isComment(title))) {
    if (row.cells.length === 1 && /^\d+$/.test(row.text)) {
      if (Number(row.text) === data.length) continue;
      throw fail(
        row,
        `the count ${row.text} is not that of the ${data.length} rows below`,
        "The file may be cut short.",
      );
    }
    const numbers = row.cells.some(isNumber);
    if (heading >= 0 ? numbers : /^[^\p{L}]*\d/u.test(row.text) && !/\p{L}{3}/u.test(row.text))
      throw fail(
        row,
        `expected a point like those below, but found ${quoted(row.text)}`,
        "Start a title with #.",
      );
    if (numbers && !row.spaced && row.cells.length === typical.cells.length)
      warn(`Line ${row.line}, ${quoted(row.text)}, is taken as a title.`);
  }
  return { titles, data };
}

/** The cells of a heading. Where spaces part them, a unit such as "(mm)" is no column. */
const headingsIn = ({ cells, spaced }: Row) => cells.filter((cell) => !(spaced && /^[([]/.test(cell)));

function headedColumns(row: Row): number[] | undefined {
  const cells = headingsIn(row);
  const found = HEADINGS.map((heading) => cells.flatMap((cell, k) => (heading.test(cell) ? k : [])));
  return found.every((columns) => columns.length === 1) && !cells.some(isNumber) ? found.flat() : undefined;
}

/** The columns of x and y: by their headings, or else all but one that counts the rows and a constant z. */
function columnsOf(titles: readonly Row[], data: readonly Row[], fail: Fail, warn: Source["warn"]): number[] {
  const width = data.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const all = Array.from({ length: width }, (_, k) => k);
  const value = (row: Row, k: number) => (isNumber(row.cells[k]) ? numberIn(row.cells[k]) : row.cells[k]);
  const constant = (k: number) => data.every((row) => value(row, k) === value(data[0], k));
  // A last row that repeats the first point may repeat its number.
  const counts = (k: number) =>
    data.every((row, i) => {
      const step = numberIn(row.cells[k]) - numberIn(data[0].cells[k]);
      return step === i || (step === 0 && i === data.length - 1);
    });
  const labels = (k: number) => data.every(({ cells }) => !isNumber(cells[k]));
  const namesPoints = (k: number) =>
    labels(k) && new Set(data.map(({ cells }) => cells[k])).size >= data.length - 1;

  const header = titles.findLast((row) => headedColumns(row) && headingsIn(row).length >= width);
  const headed = header && headedColumns(header);
  if (headed && (!header.spaced || headingsIn(header).length === width)) {
    for (const k of all.filter((k) => !headed.includes(k) && !constant(k) && !counts(k) && !namesPoints(k)))
      warn(`The column ${quoted(headingsIn(header)[k])} varies, and is not used.`);
    return headed;
  }
  const odd = data.find(({ cells }) => cells.length !== data[0].cells.length);
  if (odd) {
    throw fail(
      odd,
      `expected ${data[0].cells.length} columns as in line ${data[0].line}, but found ${quoted(odd.text)}`,
      "With decimal commas, part the columns by semicolons.",
    );
  }
  const columns = all.filter((k) => !labels(k));
  if (columns.length > 2 && constant(columns[columns.length - 1])) columns.pop();
  if (columns.length > 2 && counts(columns[0])) columns.shift();
  if (columns.length !== 2)
    throw fail(data[0], `it is not clear which of the ${width} columns are x and y`, NAME_COLUMNS);
  const named = titles.findLast((row) => !isComment(row) && !row.spaced && headedColumns(row));
  if (named && width !== 2)
    throw fail(named, `the headings are fewer than the ${width} columns below`, NAME_COLUMNS);
  return columns;
}

/** Refuses commas that may group thousands. */
function checkCommas(data: readonly Row[], columns: readonly number[], fail: Fail): void {
  const cells = data.flatMap((row) => columns.map((k) => ({ row, cell: row.cells[k] ?? "" })));
  const commas = cells.filter(({ cell }) => cell.includes(",") && isNumber(cell));
  if (commas.length === 0) return;
  const [{ row, cell }] = commas;
  const point = cells.find((other) => other.cell.includes("."));
  const hint = "Write decimals with a point, and do not group thousands.";
  if (point)
    throw fail(row, `${cell} has a comma, but ${point.cell} in line ${point.row.line} has a point`, hint);
  if (!row.text.includes(";") && commas.every((other) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(other.cell)))
    throw fail(row, `the comma in ${cell} may mark decimals or thousands`, hint);
}

/** An airfoil in Lednicer's layout counts the points of two surfaces, and lists both from the nose. */
function joinSurfaces(vertices: readonly Vertex[]): readonly Vertex[] {
  const [m, n] = vertices[0].point;
  if (!Number.isInteger(m) || m < 2 || n < 2 || m + n !== vertices.length - 1) return vertices;
  const [upper, lower] = [vertices.slice(1, m + 1), vertices.slice(m + 1)];
  const rises = (surface: Vertex[]) =>
    surface.every(({ point }, i) => i === 0 || point[0] >= surface[i - 1].point[0]);
  if (!rises(upper) || !rises(lower)) return vertices;
  return [...upper.reverse(), ...lower].map(({ point, row }) => ({
    point,
    row: { ...row, afterBlank: false },
  }));
}

/** A ring ends where it comes back to its first point. */
function ringsOf(vertices: readonly Vertex[]): Vertex[][] {
  const rings: Vertex[][] = [];
  let closed = true;
  vertices.forEach((vertex, i) => {
    if (i > 0 && distance(vertex.point, vertices[i - 1].point) === 0) return;
    if (closed) rings.push([]);
    const ring = rings[rings.length - 1];
    closed = ring.push(vertex) > 3 && distance(vertex.point, ring[0].point) === 0;
  });
  return rings;
}
