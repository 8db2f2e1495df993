// The papers' tables of quenching times, as changes to the example files. Each row is a size or a radius with its
// printed figure, and with the figure to be met where that is another.
import { readFileSync } from "node:fs";
import { parse } from "yaml";

const SIZES = [16, 32, 64, 128, 256, 512, 1024];

/** Figures are text, so that their last digit counts. Some papers round and some truncate. */
const lastDigit = (figure) => 10 ** -figure.split(".")[1].length;

/** `figures` has one for each size, written printed>expected where the two differ. */
const bySize = (figures) =>
  figures.split(" ").map((entry, i) => {
    const [printed, expected = printed] = entry.split(">");
    return { define: { I: SIZES[i] }, size: SIZES[i], printed, expected, allowed: lastDigit(expected) };
  });

const byRadius = (figures) =>
  Object.entries(figures).map(([R, printed]) => ({
    define: { R: Number(R) },
    size: 100,
    printed,
    expected: printed,
    allowed: 1e-3 * printed,
  }));

export const TABLES = [
  {
    title: "Koffi and Nabongo, Table 1",
    example: "koffi-nabongo-scheme",
    time: { method: "explicit-euler", step: "h^2*min(1/2, (1 - max(u))^3)" },
    rows: bySize("0.042302 0.041856 0.041748 0.041721 0.041714 0.041713 0.041712"),
  },
  {
    title: "Koffi and Nabongo, Table 2",
    example: "koffi-nabongo-scheme",
    rows: bySize("0.043417 0.042124 0.041814 0.041737 0.041718 0.041714 0.041713"),
  },
  {
    title: "Edja et al., Table 1",
    example: "edja-scheme",
    define: { m: 0.5, p: 1, q: 2, n: 0.5 },
    rows: bySize("0.15390794 0.14878519 0.14737661 0.14699264 0.14688843 0.14686025 0.14685267"),
  },
  {
    title: "Edja et al., Table 2",
    example: "edja-scheme",
    rows: bySize("0.13630655 0.13147195 0.13016571 0.12981187 0.12971578 0.12968969 0.12968263"),
  },
  {
    title: "Edja et al., Table 3",
    example: "edja-scheme",
    define: { m: 0.3, p: 2, q: 2, n: 0.3 },
    rows: bySize("0.12862938 0.12271047 0.12106075 0.12060846 0.12048544 0.12045217 0.12044321"),
  },
  {
    title: "Boni and Kouakou, Table 1",
    example: "boni-kouakou-scheme",
    rows: bySize("0.055633 0.055445 0.055398 0.0553867"),
  },
  {
    title: "Boni and Kouakou, Table 3",
    example: "boni-kouakou-scheme",
    define: { eps: 0.01 },
    note: "misprint",
    rows: bySize("0.0419564 0.0417734 0.0417279 0.0417116>0.0417166"),
  },
  {
    title: "Boni and Kouakou, Table 5",
    example: "boni-kouakou-scheme",
    define: { eps: 0.0001 },
    rows: bySize("0.0419126 0.0417282 0.0416823 0.0416709"),
  },
  {
    title: "Boni and Kouakou, Table 6",
    example: "boni-kouakou-scheme",
    define: { eps: 0.0001 },
    time: { method: "imex-euler" },
    note: "misprint",
    rows: bySize("0.0418126>0.0419126 0.0417282 0.0416823 0.0416709"),
  },
  {
    title: "Boni and Nabongo, Table 1",
    example: "boni-nabongo-scheme",
    time: { method: "explicit-euler", step: "h^2*min(1, min(v)^2)" },
    note: "independent value",
    rows: bySize("4.843163>7.5072599 4.553751>7.5715402 4.507777>7.6070155 4.501537>7.6255809"),
  },
  {
    title: "Boni and Nabongo, Table 2",
    example: "boni-nabongo-scheme",
    note: "independent value",
    rows: bySize("4.903291>7.6145364 4.563995>7.5982903 4.509770>7.6136945 4.501537>7.6272495"),
  },
  {
    title: "Beauregard and Sheng, Table I",
    example: "beauregard-sheng-scheme",
    mesh: { adapt: undefined },
    rows: [
      ...Object.entries({ 1.14241: "0.60907", 1.1425: "0.60992" }).map(([R, printed]) => ({
        ...byRadius({ [R]: printed })[0],
        steady: true,
      })),
      ...byRadius({
        1.1445: "43.76522",
        1.145: "17.946755",
        1.15: "5.65394",
        1.155: "4.03137",
        1.16: "3.27943",
        1.165: "2.82532",
        1.2: "1.66114",
        1.20241: "1.62425",
        1.203: "1.61559",
      }),
    ],
  },
];

/** Runs a row. Its value is the quenching time, or else u(0) at the paper's last time. */
export async function runRow(solve, table, row) {
  const file = new URL(`../examples/quenching/${table.example}.yaml`, import.meta.url);
  const problem = parse(readFileSync(file, "utf8"));
  const result = await solve({
    ...problem,
    define: { ...problem.define, ...table.define, ...row.define },
    time: { ...problem.time, ...table.time, ...(row.steady && { end: 150 }) },
    mesh: { ...problem.mesh, ...table.mesh },
    ...(row.steady && { report: { centre: "u(0)" } }),
  });
  const value = row.steady ? (result.event ? undefined : result.report.centre) : result.event?.time;
  return {
    result,
    value,
    agrees: result.status !== "failed" && Math.abs(value - row.expected) <= row.allowed,
  };
}
