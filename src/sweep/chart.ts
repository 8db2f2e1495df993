import { interpolateViridis } from "d3-scale-chromatic";
import { type Chart, drawCharts } from "../plot/chart.js";
import { DISTINCT } from "../plot/colours.js";
import { formatNumber } from "../plot/ticks.js";
import { rangeOf } from "../range.js";
import { idOf } from "./cases.js";
import { quantitiesOf } from "./table.js";
import type { Run } from "./types.js";

/** Whether positive numbers span decades, and would crowd at the low end of a linear axis. */
function wantsLogarithm(numbers: readonly number[]): boolean {
  const sorted = [...new Set(numbers.filter(Number.isFinite))].sort((a, b) => a - b);
  const [low, high] = rangeOf(sorted);
  return low > 0 && high >= 30 * low && sorted.length > 2 && sorted[(sorted.length - 1) >> 1] < 0.2 * high;
}

/**
 * An SVG with a chart for each quantity, against the parameter that has most values, and with a curve for each
 * combination of the others. Failed cases are left out. Undefined if there is no quantity.
 */
export function drawSweep(runs: readonly Run[], title: string): string | undefined {
  const quantities = quantitiesOf(runs);
  if (quantities.length === 0) return undefined;
  const column = (name: string): number[] => runs.map(({ values }) => values[name]);
  const [across] = Object.keys(runs[0].values).sort(
    (a, b) => new Set(column(b)).size - new Set(column(a)).size,
  );
  const x = column(across);
  const groups = new Map<string, { label: string; members: number[] }>();
  for (const [i, { values, status }] of runs.entries()) {
    const { [across]: _, ...others } = values;
    const label = Object.entries(others).map(([name, value]) => `${name} = ${formatNumber(value, 6)}`);
    const group = groups.get(idOf(others)) ?? { label: label.join(", "), members: [] };
    groups.set(idOf(others), group);
    if (status !== "failed") group.members.push(i);
  }
  const charts = quantities.map(({ name, values }, index): Chart => {
    const curves = [...groups.values()].map(({ label, members }, j) => ({
      label,
      x: members.map((i) => x[i]),
      y: members.map((i) => values[i] ?? Number.NaN),
      colour: groups.size > DISTINCT.length ? interpolateViridis((0.9 * j) / (groups.size - 1)) : undefined,
    }));
    const logarithmic = [wantsLogarithm(x), wantsLogarithm(curves.flatMap(({ y }) => y))] as const;
    return { title: index === 0 ? title : undefined, xLabel: across, yLabel: name, curves, logarithmic };
  });
  return drawCharts(charts);
}
