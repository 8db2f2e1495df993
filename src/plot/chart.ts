import { type Range, rangeOf } from "../range.js";
import { escapeXml } from "../xml.js";
import { type Colour, cssColour, DISTINCT, GRID, INK, MUTED } from "./colours.js";
import { type Guide, placeGuides, type Spot } from "./slope-guides.js";
import { formatNumber, roundTicks } from "./ticks.js";

export interface Curve {
  readonly label: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Draws a guide y ∝ x^slope beside the curve; it is negative if y falls as x grows. */
  readonly slope?: number;
  /** In CSS. Default: the next of the distinct colours. */
  readonly colour?: string;
}

export interface Chart {
  readonly title?: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly curves: readonly Curve[];
  readonly logarithmic: readonly [x: boolean, y: boolean];
}

const LEFT = 92;
const WIDTH = 600;
const HEIGHT = 460;
const LEGEND_ROW = 24;
/** Of more curves, the legend names some at even intervals. */
const MAX_NAMED = 20;
/** A curve of more points has no markers. */
const MAX_MARKED = 64;
/** Seven shapes against nine colours, so that curves differ in print too. */
const MARKERS = [
  "m-4.2 0a4.2 4.2 0 1 0 8.4 0a4.2 4.2 0 1 0-8.4 0z",
  "m-3.8-3.8h7.6v7.6h-7.6z",
  "m0-5.4 5 8.8h-10z",
  "m0-5.4 5.4 5.4-5.4 5.4-5.4-5.4z",
  "m0 5.4 5-8.8h-10z",
  "m-1.7-5h3.4v3.3h3.3v3.4h-3.3v3.3h-3.4v-3.3h-3.3v-3.4h3.3z",
  "m5.4 0-8.8 5v-10z",
];

/** Charts below one another, as a self-contained SVG. Points that an axis cannot show are left out. */
export function drawCharts(charts: readonly Chart[]): string {
  let [width, height] = [0, 0];
  const parts = charts.flatMap((chart) => {
    const panel = panelOf(chart, height);
    [width, height] = [Math.max(width, panel.right), panel.bottom];
    return panel.markup;
  });
  const [{ title, xLabel, yLabel }] = charts;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
      ` role="img" font-family="Helvetica, Arial, sans-serif" font-size="14" text-anchor="middle" fill="${cssColour(INK)}">`,
    `<title>${escapeXml(title ?? `${yLabel} against ${xLabel}`)}</title>`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}

function panelOf(
  { title, xLabel, yLabel, curves, logarithmic }: Chart,
  start: number,
): { markup: string[]; right: number; bottom: number } {
  const top = start + (title ? 56 : 24);
  const [across, up] = logarithmic.map((is) =>
    is ? { scale: Math.log10, axis: logAxis } : { scale: Number, axis: linearAxis },
  );
  const scaled = curves.map(({ x, y }) =>
    x
      .map((value, i): Spot => [across.scale(value), up.scale(y[i])])
      .filter(([u, v]) => Number.isFinite(u + v))
      .sort((a, b) => a[0] - b[0]),
  );
  const all = scaled.flat(2);
  const xAxis = across.axis(rangeOf(all, 0, 2), LEFT, WIDTH, 0.06);
  const yAxis = up.axis(rangeOf(all, 1, 2), top + HEIGHT, -HEIGHT, 0.09);
  const traces = curves.map(({ slope }, i) => ({
    slope,
    spots: scaled[i].map(([u, v]): Spot => [xAxis.at(u), yAxis.at(v)]),
  }));
  const inside = ([x, y]: Spot): boolean =>
    x > LEFT + 8 && x < LEFT + WIDTH - 8 && y > top + 8 && y < top + HEIGHT - 8;
  const guides = placeGuides(traces, yAxis.unit / xAxis.unit, inside);

  const legendLeft = LEFT + WIDTH + 22;
  const labelled = [...curves.keys()].filter((i) => curves[i].label);
  const count = Math.min(labelled.length, MAX_NAMED);
  const named = Array.from(
    { length: count },
    (_, k) => labelled[Math.round((k * (labelled.length - 1)) / (count - 1 || 1))],
  );
  const legendWidth = Math.max(0, ...named.map((i) => 44 + roughWidth(curves[i].label, 14)));
  const titleWidth = roughWidth(title ?? "", 18);
  const titleCentre = Math.max(LEFT + WIDTH / 2, 16 + titleWidth / 2);
  const right = Math.ceil(Math.max(legendLeft + legendWidth, titleCentre + titleWidth / 2) + 16);
  const legend = named.map((i, row) => {
    const { label, colour } = curves[i];
    const y = top + 12 + LEGEND_ROW * row;
    const stub: Spot[] = [0, 32].map((dx) => [legendLeft + dx, y]);
    return (
      curve(i, stub, [[legendLeft + 16, y]], colour) +
      text(escapeXml(label), [legendLeft + 42, y], 'text-anchor="start"')
    );
  });
  const markup = [
    ...(title ? [text(escapeXml(title), [titleCentre, start + 28], 'font-size="18"')] : []),
    ...axes(xAxis, yAxis, top),
    text(escapeXml(xLabel), [LEFT + WIDTH / 2, top + HEIGHT + 46], 'font-size="15"'),
    text(
      escapeXml(yLabel),
      [0, 0],
      `font-size="15" transform="translate(20 ${top + HEIGHT / 2}) rotate(-90)"`,
    ),
    ...guides.map(guide),
    ...traces.map(
      ({ spots }, i) =>
        `<g class="curve">${curve(i, spots, spots.length > MAX_MARKED ? [] : spots, curves[i].colour)}</g>`,
    ),
    `<g class="legend">${legend.join("\n")}</g>`,
  ];
  return { markup, right, bottom: top + HEIGHT + 68 };
}

interface Axis {
  /** The position of a value, or on a logarithmic axis of a decimal logarithm. */
  at(value: number): number;
  /** The signed length of 1, or of a decade. */
  readonly unit: number;
  /** Labels are markup; minor ticks have none. */
  readonly ticks: readonly { readonly position: number; readonly label?: string }[];
}

/** Values that agree to five digits are drawn as level. */
function linearAxis([least, most]: Range, start: number, length: number, padding: number): Axis {
  const size = Math.max(Math.abs(least), Math.abs(most));
  const pad = most - least > 1e-5 * size ? padding * (most - least) : 0.1 * size || 1;
  const [low, high] = [least - pad, most + pad];
  const unit = length / (high - low);
  const at = (value: number): number => start + (value - low) * unit;
  return {
    at,
    unit,
    ticks: roundTicks([low, high], 8).map(({ value, label }) => ({ position: at(value), label })),
  };
}

/** An axis over a range of logarithms, padded at each end by a fraction of it. */
function logAxis([least, most]: Range, start: number, length: number, padding: number): Axis {
  const pad = most - least > 1e-3 ? padding * (most - least) : 0.5;
  const [low, high] = [least - pad, most + pad];
  const decade = length / (high - low);
  const at = (logarithm: number): number => start + (logarithm - low) * decade;
  if (high - low < 0.8) {
    const round = roundTicks([10 ** low, 10 ** high], 6);
    return {
      at,
      unit: decade,
      ticks: round.map(({ value, label }) => ({ position: at(Math.log10(value)), label })),
    };
  }
  const stride = Math.ceil(36 / Math.abs(decade));
  const fewDecades = Math.floor(high) - Math.ceil(low) < 1;
  const ticks: { position: number; label?: string }[] = [];
  for (let exponent = Math.floor(low); exponent <= high; exponent++) {
    const power = `10<tspan dy="-6" font-size="11">${formatNumber(exponent, 3)}</tspan>`;
    for (let digit = 1; digit <= (Math.abs(decade) > 50 ? 9 : 1); digit++) {
      const logarithm = exponent + Math.log10(digit);
      if (logarithm < low || logarithm > high) continue;
      const position = at(logarithm);
      if (!fewDecades)
        ticks.push({ position, label: digit === 1 && exponent % stride === 0 ? power : undefined });
      else ticks.push({ position, label: 10 % digit === 0 ? formatNumber(10 ** logarithm, 1) : undefined });
    }
  }
  return { at, unit: decade, ticks };
}

function axes(xAxis: Axis, yAxis: Axis, top: number): string[] {
  const bottom = top + HEIGHT;
  const grid: string[] = [];
  const marks = [`M${LEFT} ${top}h${WIDTH}v${HEIGHT}h${-WIDTH}z`];
  const labels: string[] = [];
  for (const { position, label } of xAxis.ticks) {
    marks.push(`M${pair([position, bottom])}v${label ? 6 : 3}`);
    if (!label) continue;
    grid.push(`M${pair([position, top])}v${HEIGHT}`);
    labels.push(text(label, [position, bottom + 21]));
  }
  for (const { position, label } of yAxis.ticks) {
    marks.push(`M${pair([LEFT, position])}h${label ? -6 : -3}`);
    if (!label) continue;
    grid.push(`M${pair([LEFT, position])}h${WIDTH}`);
    labels.push(text(label, [LEFT - 10, position], 'text-anchor="end"'));
  }
  const rules = (paths: string[], colour: Colour): string =>
    `<path d="${paths.join("")}" fill="none" stroke="${cssColour(colour)}" shape-rendering="crispEdges"/>`;
  return [rules(grid, GRID), rules(marks, MUTED), ...labels];
}

function colourOf(index: number): string {
  return cssColour(DISTINCT[index % DISTINCT.length]);
}

function curve(
  index: number,
  line: readonly Spot[],
  marked: readonly Spot[],
  colour = colourOf(index),
): string {
  if (line.length === 0) return "";
  const markers = marked.map((spot) => `M${pair(spot)}${MARKERS[index % MARKERS.length]}`).join("");
  return (
    `<polyline points="${line.map(pair).join(" ")}" fill="none" stroke="${colour}" stroke-width="2"` +
    ` stroke-linejoin="round"/><path d="${markers}" fill="${colour}" stroke="#ffffff" stroke-width="0.8"/>`
  );
}

/** A guide has the colour of its curve, or grey if it serves several. */
function guide({ slope, traces, from, to, label }: Guide): string {
  const colour = traces.length === 1 ? colourOf(traces[0]) : cssColour(MUTED);
  return (
    `<g class="guide"><polyline points="${pair(from)} ${pair(to)}" fill="none" stroke="${colour}"` +
    ` stroke-width="1.3" stroke-dasharray="6 4"/>${text(formatNumber(slope, 3), label, 'font-size="13"')}</g>`
  );
}

/** Text whose middle is level with the spot; renderers differ too much on `dominant-baseline` to use it. */
function text(markup: string, [x, y]: Spot, attributes = ""): string {
  return `<text x="${x.toFixed(1)}" y="${(y + 5).toFixed(1)}"${attributes && ` ${attributes}`}>${markup}</text>`;
}

function pair([x, y]: Spot): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** A generous estimate, since the reader's font is unknown. */
function roughWidth(label: string, size: number): number {
  const ems = Array.from(label, (c) =>
    /[MWmw@%\u2e80-\u{10ffff}]/u.test(c) ? 1 : /[A-Z]/.test(c) ? 0.74 : 0.6,
  );
  return size * ems.reduce((sum, em) => sum + em, 0);
}
