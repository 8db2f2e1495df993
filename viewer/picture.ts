/** From the state of the page to the scene, with the choices that the user left open. */
import { type Film, labelOf, mainLayerOf } from "../src/film/film.js";
import { roundedTo } from "../src/numerals.js";
import { cssColour, DISTINCT } from "../src/plot/colours.js";
import { formatNumber } from "../src/plot/ticks.js";
import type { Range } from "../src/range.js";
import { frameSpan, isAbrupt, isSpiky, runSpan, spanOf } from "./spans.js";
import type { Marker, Scene } from "./stage/scene.js";
import type { Look, State } from "./state.js";

export const MAX_PROBES = 6;

/** A field that has shrunk to this part of its range over the run would look flat. */
const FADED = 0.04;

export const probeColour = (index: number): string => cssColour(DISTINCT[index]);

export const frameOf = ({ film, time }: State): number =>
  Math.max(
    0,
    film.stills.findLastIndex((still) => still.time <= time),
  );

export function layerOf({ film, look }: State): number {
  const chosen = film.layers.findIndex((layer) => labelOf(layer) === look.layer);
  return chosen < 0 ? mainLayerOf(film) : chosen;
}

export const dimensionOf = ({ stills }: Film): 1 | 2 | undefined => stills[0]?.lattice.dimension;

/** The end of the time axis: that of the run, or where it stopped. */
export function endOf({ film, stopped }: State): number | undefined {
  const last = film.stills.at(-1)?.time;
  if (film.end === undefined) return undefined;
  return film.result || stopped ? last : Math.max(film.end, last ?? 0);
}

/** As many digits as tell the time from its neighbours. An event has those that are sure, up to eight. */
export function timeLabel({ stills, result }: Film, frame: number): string {
  const { time } = stills[frame];
  if (result?.event?.time === time)
    return `t = ${roundedTo(time, Math.max(result.event.error, 1e-7 * time))}`;
  const gaps = [frame - 1, frame + 1].map((i) =>
    Math.abs((stills[i]?.time ?? Number.POSITIVE_INFINITY) - time),
  );
  const digits = Math.ceil(Math.log10(time / Math.min(...gaps))) + 2;
  return `t = ${formatNumber(time, Math.min(15, Math.max(4, digits)))}`;
}

export function rangeChoice(state: State): NonNullable<Look["range"]> {
  const { film, look } = state;
  const layer = layerOf(state);
  if (look.range) return look.range;
  if (film.stills.length === 0 || (dimensionOf(film) === 1 && modeOf(state) !== "curve")) return "run";
  if (isAbrupt(film) && film.watched !== undefined) return "run";
  if (film.layers[layer].kind !== "solution") return "frame";
  const [[low, high], [lastLow, lastHigh]] = [
    spanOf(film.stills, layer),
    spanOf(film.stills.slice(-1), layer),
  ];
  return film.result && lastHigh - lastLow < FADED * (high - low) ? "frame" : "run";
}

/** An end that just misses a round number goes out to it, so that it gets its tick. */
function rounded([low, high]: Range): Range {
  const step = 10 ** Math.floor(Math.log10((high - low) / 2));
  const near = (end: number, count: number): number =>
    Math.abs(count * step - end) < 0.005 * (high - low) ? Number((count * step).toPrecision(15)) : end;
  return [near(low, Math.floor(low / step)), near(high, Math.ceil(high / step))];
}

function rangeIn(state: State, frame: number): Range {
  const choice = rangeChoice(state);
  if (typeof choice !== "string") return choice;
  const { layers } = state.film;
  const layer = layerOf(state);
  const { kind } = layers[layer];
  const [low, high] = choice === "frame" ? frameSpan(state.film, frame, layer) : runSpan(state.film, layer);
  const size = Math.max(-low, high);
  if (kind === "error") return [-size, size];
  // What varies by rounding alone is constant.
  return high - low > 1e-11 * size ? rounded([low, high]) : [high, high];
}

export function modeOf({ film, look, sketch }: State): Scene["mode"] {
  if (dimensionOf(film) === 1)
    return film.end === undefined || (film.result && film.stills.length < 2)
      ? "curve"
      : (look.mode ?? "surface");
  return sketch || look.mode === "map" ? "map" : "surface";
}

/** The time, and a peak that lies far off the scale. */
function captionOf(state: State, frame: number, [low, high]: Range): string {
  const { film } = state;
  const layer = layerOf(state);
  const [least, most] = spanOf([film.stills[frame]], layer);
  const peak = most - high > low - least ? most : least;
  const isCut =
    (isSpiky(film, layer) || (isAbrupt(film) && film.stills[frame].time > 0)) &&
    Math.max(most - high, low - least) > 0.05 * (high - low);
  return [
    ...(film.end === undefined ? [] : [timeLabel(film, frame)]),
    ...(isCut ? [`peak ${formatNumber(peak, 2)}`] : []),
  ].join(", ");
}

export function sceneOf(state: State, frame = frameOf(state)): Scene | undefined {
  const { film, look, dark, highlight, sketch } = state;
  if (film.stills.length === 0) return undefined;
  const layer = layerOf(state);
  const probes = state.probes.map(
    (at, i): Marker => ({ kind: "probe", at, label: String(i + 1), colour: probeColour(i) }),
  );
  const events = (film.result?.event?.points ?? []).map(
    ([x, y = 0]): Marker => ({ kind: "event", at: [x, y] }),
  );
  const range = rangeIn(state, frame);
  return {
    stills: film.stills,
    end: endOf(state),
    frame,
    layer,
    label: labelOf(film.layers[layer]),
    caption: captionOf(state, frame, range),
    mode: modeOf(state),
    range,
    colours:
      look.colours ??
      ({ solution: "plasma", error: "blue-red", flux: "viridis", gradient: "viridis" } as const)[
        film.layers[layer].kind
      ],
    isolines: look.isolines ?? true,
    edges: look.edges ?? (film.adapted === true && dimensionOf(film) === 2),
    axes: look.axes ?? true,
    dark,
    markers: [...events, ...probes],
    highlight,
    roomy: sketch?.cut === false,
    sketch: sketch && [...sketch.points, ...(sketch.next ? [sketch.next] : [])],
  };
}
