// A peak that misses its level and dies away takes its errors with it, so a finer run need not follow it closely.
import type { Watch } from "../../time/events/watch.js";
import { sizesOf } from "../../time/system.js";
import type { Log } from "../log.js";
import { systemOf } from "../prepare.js";

/** The largest threshold that keeps the course of a solution right. */
const CRUDE = 1e-2;

export interface Hindsight {
  /** When the approach to a level was fastest. The outcome is decided by then. */
  readonly from: number;
  /** For each unknown, its size at the end over its largest. */
  readonly fades: readonly number[];
}

/** What a run with no result but at its end teaches the next. */
export function hindsightOf(
  { model, status, last }: Log,
  { fastest, extents }: Watch,
): Hindsight | undefined {
  if (!last || !fastest || status === "event" || status === "failed" || model.time?.saved) return undefined;
  const fades = sizesOf(systemOf(last.on), last.u).map((size, part) => size / extents[part].magnitude);
  return { from: fastest.t, fades };
}

/** How many times the threshold the errors of an unknown may be at t. */
export const lenienceOf = (
  hindsight: Hindsight | undefined,
  part: number,
  t: number,
  threshold: number,
): number =>
  hindsight && t > hindsight.from
    ? Math.max(1, Math.min(0.1 / hindsight.fades[part], CRUDE / threshold) || 1)
    : 1;
