import type { Model } from "../problem/model.js";
import { prepare } from "../solve/prepare.js";
import type { Result } from "../solve/result.js";
import { solvePrepared } from "../solve/solve.js";
import { modelAt, type Plan } from "./ladder.js";
import { type Levels, longestEdge, meshOnLevel, onLevel, progressOn } from "./levels.js";
import type { Level } from "./types.js";

/** A run that ends without an event has nothing to compare. */
function needingEvent(result: Result): Result {
  if (result.status === "event" || result.status === "failed") return result;
  const cause = result.status === "steady" ? "the solution settles" : `the run ends at t = ${result.time}`;
  return { ...result, status: "failed", reason: `there is no event to study: ${cause} first` };
}

/** Solves the levels of a problem with `until` in turn, and compares the time of each event with the next. */
export function runEventLevels(
  base: Model,
  plan: Plan,
  count: number,
  progress: (fraction: number) => void,
): Levels {
  const results: Result[] = [];
  const sizes: number[] = [];
  for (let level = 0; level < count && results.at(-1)?.status !== "failed"; level++) {
    const mesh = meshOnLevel(base, plan, level, count);
    const prepared = prepare(modelAt(base, plan, level), mesh);
    const onProgress = progressOn(base, plan, level, count, progress);
    results.push(needingEvent(onLevel(level, () => solvePrepared(prepared, { onProgress }))));
    sizes.push(longestEdge(mesh));
  }
  const found = results.flatMap((result) => (result.event ? [{ ...result, time: result.event.time }] : []));
  const differences = found.slice(1).map(({ time }, i) => Math.abs(time - found[i].time));
  const levels = found.map(({ dofs, steps, report, time }, i): Level => {
    const next = found.at(i + 1);
    const level = { size: sizes[i], dofs, steps, report };
    if (!next) return { ...level, event: { time } };
    const order = Math.log2(differences[i - 1] / differences[i]);
    const error = Object.entries(report).map(([name, value]) => [name, Math.abs(value - next.report[name])]);
    return {
      ...level,
      error: Object.fromEntries(error),
      event: { time, difference: differences[i], ...(Number.isFinite(order) && { order }) },
    };
  });
  return { levels, results };
}
