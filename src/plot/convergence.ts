import { type Chart, drawCharts } from "./chart.js";

/** A log-log chart. */
export const drawConvergence = (chart: Omit<Chart, "logarithmic">): string =>
  drawCharts([{ ...chart, logarithmic: [true, true] }]);
