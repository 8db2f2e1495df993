/** From the state of the page to the scene, with the choices that the user left open. */
import { type Film, labelOf, type Still } from "../src/film/film.js";
import { cssColour, DISTINCT } from "../src/plot/colours.js";
import { formatNumber, type Range, rangeOf } from "../src/plot/ticks.js";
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

export const layerOf = ({ film, look }: State): number =>
  Math.max(
    0,
    film.layers.findIndex((layer) => labelOf(layer) === look.layer),
  );

export const dimensionOf = ({ stills }: Film): 1 | 2 | undefined => stills[0]?.lattice.dimension;

/** The end of the time axis: that of the run, or where it stopped. */
export const endOf = ({ film, stopped }: State): number | undefined =>
  film.end !== undefined && (film.result || stopped) ? film.stills.at(-1)?.time : film.end;

/** As many digits as tell the time from its neighbours. */
export function timeLabel({ stills }: Film, frame: number): string {
  const { time } = stills[frame];
  const gaps = [frame - 1, frame + 1].map((i) =>
    Math.abs((stills[i]?.time ?? Number.POSITIVE_INFINITY) - time),
  );
  const digits = Math.ceil(Math.log10(time / Math.min(...gaps))) + 2;
  return `t = ${formatNumber(time, Math.min(15, Math.max(4, digits)))}`;
}

const spanOf = (stills: readonly Still[], layer: number): Range =>
  rangeOf(stills.flatMap(({ values }) => [values[layer].low, values[layer].high]));

/** Rough data have no bounded flux or error at t = 0, and their projection overshoots: the data count instead. */
function wholeSpan({ stills, layers }: Film, layer: number): Range {
  if (stills.length === 1 || stills[0].time > 0) return spanOf(stills, layer);
  return rangeOf([...spanOf(stills.slice(1), layer), ...(layers[layer].initial ?? [])]);
}

export function rangeChoice(state: State): NonNullable<Look["range"]> {
  const { film, look } = state;
  const layer = layerOf(state);
  if (look.range) return look.range;
  if (film.stills.length === 0 || (dimensionOf(film) === 1 && modeOf(state) !== "curve")) return "run";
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
  const { stills, layers } = state.film;
  const layer = layerOf(state);
  const { kind } = layers[layer];
  const [low, high] = choice === "frame" ? spanOf([stills[frame]], layer) : wholeSpan(state.film, layer);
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

export function sceneOf(state: State, frame = frameOf(state)): Scene | undefined {
  const { film, look, dark, highlight, sketch } = state;
  if (film.stills.length === 0) return undefined;
  const layer = layerOf(state);
  const probes = state.probes.map(
    (at, i): Marker => ({ kind: "probe", at, label: String(i + 1), colour: probeColour(i) }),
  );
  return {
    stills: film.stills,
    end: endOf(state),
    frame,
    layer,
    label: labelOf(film.layers[layer]),
    caption: film.end === undefined ? "" : timeLabel(film, frame),
    mode: modeOf(state),
    range: rangeIn(state, frame),
    colours:
      look.colours ??
      ({ solution: "plasma", error: "blue-red", flux: "viridis", gradient: "viridis" } as const)[
        film.layers[layer].kind
      ],
    isolines: look.isolines ?? true,
    edges: look.edges ?? false,
    axes: look.axes ?? true,
    dark,
    markers: probes,
    highlight,
    roomy: sketch?.cut === false,
    sketch: sketch && [...sketch.points, ...(sketch.next ? [sketch.next] : [])],
  };
}
