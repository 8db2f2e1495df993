/** A result in words, for the terminal and the viewer alike. */
import { counted, formatted, roundedUp, withError } from "../numerals.js";
import type { Model } from "../problem/model.js";
import type { Event, Result } from "./result.js";
import { fallsShort, isDivergent } from "./shortfall.js";

const MAX_PLACES = 8;

export interface Summary {
  readonly headline: string;
  /** What an event is, and where. */
  readonly event: readonly Finding[];
  /** The errors of the fields: as estimated if there are no reports, and against `exact`. */
  readonly norms: readonly Finding[];
  /** What the estimates leave out. */
  readonly caveat?: string;
  /** Whether it failed in its accuracy alone. */
  readonly short: boolean;
  /** The reports that have no limit. */
  readonly divergent: readonly string[];
}

type Finding = readonly [name: string, value: string];

function headlineOf(result: Result): string {
  const { status, time, event, method, dofs, steps } = result;
  const size = counted(dofs, "unknown");
  const work =
    time === undefined
      ? `(${size})`
      : `(${size}, ${steps > 0 ? `${counted(steps, "step")} of ` : ""}${method})`;
  if (fallsShort(result))
    return `Best result${time ? ` at t = ${event ? withError(time, event.error) : time}` : ""}, short of the tolerance ${work}`;
  if (status === "failed") return `Failed${time ? `; the last result is at t = ${formatted(time)}` : ""}`;
  if (event) return `Event at t = ${withError(event.time, event.error)} ${work}`;
  if (status === "finished") return `Finished at t = ${time} ${work}`;
  return time === undefined
    ? `Steady state (${size})`
    : `Settled by t = ${+time.toPrecision(3)}, without reaching a level ${work}`;
}

/** Of several levels for one unknown, it has reached the one that it is nearest to at the event's points. */
function deedOf({ until }: Model, { fields }: Result, { points }: Event, unknown: string): string {
  const levels = until.filter((level) => level.unknown === unknown).map(({ value }) => value);
  const values = levels.length > 1 ? points.map(([x, y]) => fields[unknown].at(x, y)) : [];
  const gap = (level: number): number =>
    Math.min(...values.map((value) => Math.abs(Math.atan(value) - Math.atan(level))));
  const level = levels.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  if (Number.isFinite(level)) return `${unknown} reaches ${formatted(level)}`;
  return `${unknown} blows up${level < 0 ? " to -inf" : ""}`;
}

function placesOf({ points }: Event): string {
  const size = Math.max(...points.flat().map(Math.abs));
  const short = (x: number): string => (Math.abs(x) < 1e-6 * size ? "0" : formatted(+x.toPrecision(4)));
  const shown = points.slice(0, MAX_PLACES).map((point) => point.map(short).join(", "));
  const more = points.length > MAX_PLACES ? ` and ${points.length - MAX_PLACES} more` : "";
  return (points[0]?.length === 1 ? `x = ${shown.join(", ")}` : `(${shown.join("), (")})`) + more;
}

function findingsOf(model: Model, result: Result, event: Event): Finding[] {
  const deeds = event.unknowns.map((unknown) => deedOf(model, result, event, unknown));
  return [
    [deeds.join(", "), event.points.length > 0 ? `at ${placesOf(event)}` : ""],
    ["exponent", String(+event.exponent.toPrecision(3))],
  ];
}

export function summaryOf(model: Model, result: Result): Summary {
  const { event, covers, error = {}, norms = {} } = result;
  const omitted = [
    ...(covers && !covers.includes("space") ? ["mesh"] : []),
    ...(covers && model.time && !covers.includes("time") ? ["steps"] : []),
  ];
  return {
    headline: headlineOf(result),
    short: fallsShort(result),
    divergent: [...model.reports.keys()].filter((name) => isDivergent(result, name)),
    event: event ? findingsOf(model, result, event) : [],
    norms: [
      ...Object.entries(model.reports.size > 0 ? {} : error).map(
        ([name, value]): Finding => [`estimated error of ${name}`, roundedUp(value).toExponential()],
      ),
      ...Object.entries<number>({ ...norms }).map(
        ([name, value]): Finding => [`${name} error`, value.toExponential(3)],
      ),
    ],
    ...(omitted.length > 0 && {
      caveat: `The estimate leaves out the error of the fixed ${omitted.join(" and ")}.`,
    }),
  };
}
