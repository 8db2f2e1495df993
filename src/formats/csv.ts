type Cell = number | string | undefined;

/**
 * A table with a header row, quoted as in RFC 4180, with lines ending in LF. Numbers keep every digit.
 * Missing cells, NaN and the cells below a short column are left empty.
 */
export function writeCsv(columns: ReadonlyMap<string, readonly Cell[]>): string {
  if (columns.size === 0) return "";
  const data = [...columns.values()];
  const rows = Math.max(...data.map((column) => column.length));
  const lines = [line([...columns.keys()])];
  for (let row = 0; row < rows; row++) lines.push(line(data.map((column) => column[row])));
  return lines.join("");
}

/** Readers skip blank lines, so a lone empty cell is quoted. */
function line(cells: readonly Cell[]): string {
  return `${cells.map(field).join(",") || '""'}\n`;
}

const NUMERAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function field(cell: Cell): string {
  if (cell === undefined || Number.isNaN(cell)) return "";
  if (typeof cell === "number") return String(cell);
  // A leading apostrophe keeps a spreadsheet from running the text as a formula.
  const text = /^\s*[=+\-@]/.test(cell) && !NUMERAL.test(cell) ? `'${cell}` : cell;
  // Some locales split at semicolons or tabs instead of commas.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
