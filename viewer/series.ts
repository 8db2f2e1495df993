import { type Film, labelOf, type Still } from "../src/film/film.js";
import { probeAt } from "../src/film/probe.js";
import { formatted } from "../src/numerals.js";
import { dimensionOf, layerOf, probeColour } from "./picture.js";
import type { Point } from "./stage/scene.js";
import type { State } from "./state.js";

/** A number at each still. */
export interface Series {
  readonly name: string;
  readonly colour: string;
  readonly values: readonly (number | undefined)[];
}

export const placeLabel = (at: Point, dimension?: 1 | 2): string => at.slice(0, dimension).join(", ");

/** Probed values are stored in single precision, and five digits of their range are safe. */
export function probed(value: number, [low, high]: readonly [number, number]): string {
  const spare = Math.floor(Math.log10(Math.abs(value) / (high - low)));
  if (!(spare > 0 && Number.isFinite(spare))) return formatted(Number(value.toPrecision(5)));
  return String(Number(value.toPrecision(Math.min(12, 5 + spare))));
}

/** Reads a layer at one place. What differs from 0 by rounding alone, as on a cold wall, is 0. */
export function readerAt(at: Point, { layers }: Film, layer: number): (still: Still) => number | undefined {
  const read = probeAt(at, layer, layers[layer]);
  return (still) => {
    const [value, { low, high }] = [read(still), still.values[layer]];
    return value !== undefined && Math.abs(value) < 1e-13 * Math.max(-low, high) ? 0 : value;
  };
}

export function probeSeries(state: State): Series[] {
  const { film, probes } = state;
  const layer = layerOf(state);
  if (film.stills.length === 0) return [];
  const shown = film.layers[layer];
  return probes.map((at, i) => {
    const place = placeLabel(at, dimensionOf(film));
    const name = shown.kind === "solution" ? `${shown.unknown}(${place})` : `${labelOf(shown)} at (${place})`;
    return { name, colour: probeColour(i), values: film.stills.map(readerAt(at, film, layer)) };
  });
}

export const reportNames = ({ film }: State): string[] => Object.keys(film.stills.at(-1)?.report ?? {});

export const reportSeries = ({ film }: State, name: string): Series => ({
  name,
  colour: "var(--accent)",
  values: film.stills.map(({ report }) => (Object.hasOwn(report, name) ? report[name] : undefined)),
});

/** The report whose history is plotted: the chosen one, or the first while there is no probe. */
export function plottedReport(state: State): string | undefined {
  const names = reportNames(state);
  return names.find((name) => name === state.plotted) ?? (state.probes.length > 0 ? undefined : names[0]);
}
