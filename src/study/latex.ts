import type { Table } from "./tables.js";

const HEADS = new Map(Object.entries({ h: "$h$", t: "$t$", L2: "$L_2$", H1: "$H^1$", max: "$L_\\infty$" }));
const SPECIAL = new Map(
  Object.entries({
    "\\": "textbackslash",
    "^": "textasciicircum",
    "~": "textasciitilde",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
  }),
);
const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega".split(
    " ",
  );

function escaped(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\^~<>|&%$#_{}]/g, (sign) => (SPECIAL.has(sign) ? `\\${SPECIAL.get(sign)}{}` : `\\${sign}`))
    .replace(/[α-ω]/g, (letter) =>
      letter === "ο" ? "o" : `$\\${GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)]}$`,
    );
}

function cell(text: string): string {
  const [, digits, exponent] = /^(-?[\d.]+)(?:e([-+]\d+))?$/.exec(text) ?? [];
  if (digits === undefined) return escaped(text);
  return exponent === undefined ? `$${digits}$` : `$${digits} \\cdot 10^{${Number(exponent)}}$`;
}

/** Tables for \input, which need no package. */
export function writeLatex(tables: readonly Table[]): string {
  const row = (cells: readonly string[]): string => `    ${cells.join(" & ")} \\\\`;
  const lines = tables.flatMap(({ title, head, rows }) => [
    "\\begin{table}[htbp]",
    "  \\centering",
    `  \\caption{${escaped(title)}}`,
    `  \\begin{tabular}{${"r".repeat(head.length)}}`,
    "    \\hline",
    row(head.map((text) => HEADS.get(text) ?? escaped(text))),
    "    \\hline",
    ...rows.map((cells) => row(cells.map(cell))),
    "    \\hline",
    "  \\end{tabular}",
    "\\end{table}",
    "",
  ]);
  return lines.join("\n");
}
