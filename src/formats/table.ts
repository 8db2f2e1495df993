// Rows of cells in a text, as spreadsheets, programs and people write them.

export interface Row {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
  /** Whether only spaces part the cells, as they do the words of a title. */
  readonly spaced: boolean;
  readonly afterBlank: boolean;
}

/** A spreadsheet's errors, such as #N/A, #DIV/0! and ###, start no comment. */
const COMMENT = /^\s*(?!#(N\/A|NV|[\p{Lu}/0]+[!?]|#+)[,;\t])(#|%|\/\/|!)/u;
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i;

/** The number in a cell, with a decimal point or comma, or NaN. */
export function numberIn(cell = ""): number {
  const value = NUMBER.test(cell) ? Number(cell.replace(",", ".").replace(/d/i, "e")) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

export const isNumber = (cell?: string): boolean => !Number.isNaN(numberIn(cell));

/** The rows that hold anything. The sign that starts a comment is kept in the text, but not in the cells. */
export function rowsOf(content: string): Row[] {
  const rows: Row[] = [];
  let afterBlank = false;
  content.split("\n").forEach((written, i) => {
    const text = written.replaceAll("\x1a", "").replaceAll("−", "-").trimEnd();
    const body = text
      .replace(COMMENT, "")
      .replace(/\s#.*/, "")
      .replace(/^\s*[([](.*)[)\]],?$/, "$1");
    const separator = separatorOf(body.replace(/"[^"]*"/g, "q").trim());
    const cells = split(body, separator);
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0)
      rows.push({ line: i + 1, text: text.trim(), cells, spaced: !separator, afterBlank });
    afterBlank = cells.length === 0;
  });
  return rows;
}

export const isComment = ({ text }: Row): boolean => COMMENT.test(text);

/** Nothing for spaces. Commas within words, as in "0,5 1,5", are decimal commas. */
function separatorOf(text: string): string | undefined {
  const strong = [";", "|"].find((sign) => text.includes(sign));
  if (strong) return strong;
  const words = text.split(/\s+/);
  if (text.includes("\t") && !/,\s/.test(text)) return /\d +[-+\d]/.test(text) ? undefined : "\t";
  return !text.includes(",") || (words.length > 1 && words.every(isNumber) && !/,\s|\s,/.test(text))
    ? undefined
    : ",";
}

function split(text: string, separator?: string): string[] {
  const cells = [""];
  let quoted = false;
  for (const sign of text) {
    if (sign === '"') quoted = !quoted;
    else if (!quoted && (separator ? sign === separator : /\s/.test(sign))) cells.push("");
    else cells[cells.length - 1] += sign;
  }
  const trimmed = cells.map((cell) => cell.trim());
  return separator ? trimmed : trimmed.filter((cell) => cell !== "");
}
