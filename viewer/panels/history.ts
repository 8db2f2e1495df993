import { labelOf } from "../../src/film/film.js";
import { tamed } from "../../src/plot/bulk.js";
import { roundTicks } from "../../src/plot/ticks.js";
import { type Range, rangeOf } from "../../src/range.js";
import { byId, fill, make, makeSvg } from "../dom.js";
import { endOf, frameOf, layerOf } from "../picture.js";
import { plottedReport, probeSeries, reportSeries, type Series } from "../series.js";
import { calmCount } from "../spans.js";
import { clamp } from "../stage/scale.js";
import type { State, Store } from "../state.js";
import { seek } from "./player.js";

const MARGIN = { top: 30, right: 30, bottom: 24 };

/** Curves against time, and the horizontal place of each still. */
function chartOf(state: State, series: readonly Series[], title: string, width: number, height: number) {
  const { stills } = state.film;
  const end = endOf(state) ?? stills[stills.length - 1].time;
  const spanOf = (count: number): Range =>
    rangeOf(series.flatMap(({ values }) => values.slice(0, count).map((value) => value ?? Number.NaN)));
  const calm = calmCount(state.film);
  let [low, high] = tamed(spanOf(stills.length), spanOf(calm > 2 ? calm : stills.length));
  const size = Math.max(-low, high);
  if (high - low <= 1e-11 * size) [low, high] = [low - (size || 1) / 10, high + (size || 1) / 10];
  const rows = roundTicks([low, high], Math.max(3, (height - 54) / 24));
  const left = 18 + 6.5 * Math.max(1, ...rows.map(({ label }) => label.length));
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (t: number): number => left + ((right - left) * t) / end;
  const y = (value: number): number =>
    bottom - (bottom - MARGIN.top) * clamp((value - low) / (high - low), -0.05, 1.05);
  const event = state.film.result?.event;
  const isOff = (value?: number): boolean => value !== undefined && (value > high || value < low);
  // A curve that leaves the plot ends there.
  const pathOf = ({ values }: Series): string =>
    values
      .map((value, i) => {
        if (value === undefined) return "";
        const isJoined = values[i - 1] !== undefined && !(isOff(value) && isOff(values[i - 1]));
        return `${isJoined ? "L" : "M"}${x(stills[i].time)} ${y(value)}`;
      })
      .join("");
  const svg = makeSvg(
    "svg",
    { width, height, role: "img", "aria-label": `${title} against time` },
    makeSvg("text", { x: 14, y: 21, class: "title" }, title),
    makeSvg("text", { x: right + 8, y: bottom + 3, "font-style": "italic" }, "t"),
    ...rows.flatMap(({ value, label }) => [
      makeSvg("path", { d: `M${left} ${y(value)}H${right}`, class: "grid" }),
      makeSvg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, label),
    ]),
    ...roundTicks([0, end], Math.max(2, (right - left) / 70)).flatMap(({ value, label }) => [
      makeSvg("path", { d: `M${x(value)} ${MARGIN.top}V${bottom + 3}`, class: "grid" }),
      makeSvg("text", { x: x(value), y: bottom + 16, "text-anchor": "middle" }, label),
    ]),
    ...(event
      ? [
          makeSvg("path", { d: `M${right} ${MARGIN.top - 4}V${bottom}`, class: "event" }),
          makeSvg("text", { x: right, y: 19, "text-anchor": "middle" }, "event"),
        ]
      : []),
    ...series.map((curve) =>
      makeSvg("path", { d: pathOf(curve), class: "curve", style: `stroke: ${curve.colour}` }),
    ),
  );
  return { svg, places: stills.map(({ time }) => x(time)), span: `${MARGIN.top}V${bottom}` };
}

/** The history of the probes or of a report. Dragging over it moves the time. */
export function historyPanel(store: Store): void {
  const host = byId("history");
  const now = makeSvg("path", { class: "now" });
  let chart: ReturnType<typeof chartOf> | undefined;

  const mark = (state: State): void => {
    if (chart) now.setAttribute("d", `M${chart.places[frameOf(state)]} ${chart.span}`);
  };
  const draw = (state: State): void => {
    const { film } = state;
    const report = plottedReport(state);
    const series = report === undefined ? probeSeries(state) : [reportSeries(state, report)];
    host.hidden = film.stills.length < 2 && (film.result !== undefined || film.stills.length === 0);
    chart = undefined;
    const ready = film.stills.length > 1 && host.clientWidth > 0;
    if (!ready || series.length === 0) {
      fill(host, ready && make("p", { className: "blank" }, "Click the picture to plot a point's history."));
      return;
    }
    const title = report?.slice(0, 60) ?? `${labelOf(film.layers[layerOf(state)])} at the probes`;
    chart = chartOf(state, series, title, host.clientWidth, host.clientHeight);
    chart.svg.append(now);
    fill(host, chart.svg);
    mark(state);
  };
  host.onpointerdown = host.onpointermove = ({ buttons, clientX }) => {
    if (buttons !== 1 || !chart) return;
    const gaps = chart.places.map((place) => Math.abs(place - clientX + host.getBoundingClientRect().left));
    seek(store, gaps.indexOf(Math.min(...gaps)));
  };
  store.watch(["film", "probes", "look", "plotted", "stopped"], draw);
  store.watch(["time"], mark);
  new ResizeObserver(() => draw(store.state)).observe(host);
}
