import { InputError } from "../errors.js";
import type { Space } from "../fem/space.js";
import type { Mesh } from "../mesh/mesh.js";
import { hasExact, type Model, writtenEquations } from "../problem/model.js";
import { meshOf } from "../solve/meshing.js";
import { errorMeter, type Norms } from "../solve/norms.js";
import { type Prepared, prepare } from "../solve/prepare.js";
import type { Result } from "../solve/result.js";
import { checkUnknowns } from "../solve/size.js";
import { solvePrepared } from "../solve/solve.js";
import type { State } from "../time/system.js";
import { differenceMeter } from "./difference.js";
import { exactReports } from "./exact-reports.js";
import { modelAt, type Plan } from "./ladder.js";
import type { Level } from "./types.js";

export const NORMS = ["L2", "H1", "max"] as const;

/** The errors of one level at one time. */
interface Sample {
  readonly t: number;
  readonly norms: Norms;
}

interface Solved {
  readonly space: Space;
  readonly result: Result;
  readonly steps: number;
  /** The times at which errors are taken. */
  readonly times: readonly number[];
  /** Kept for the comparison with the next level. */
  states: State[];
  samples?: Sample[];
  /** The reports that this level's are compared with, at each of `times`. */
  truth?: number[][];
}

export function longestEdge({ dimension, points, cells }: Mesh): number {
  let longest = 0;
  for (let i = 0; i < cells.length; i++) {
    const [a, b] = [cells[i], cells[(i + 1) % (dimension + 1) === 0 ? i - dimension : i + 1]];
    const rise = dimension === 2 ? points[2 * a + 1] - points[2 * b + 1] : 0;
    longest = Math.max(longest, (points[dimension * a] - points[dimension * b]) ** 2 + rise ** 2);
  }
  return Math.sqrt(longest);
}

/** The reports at each of the times, which are among the saved ones. */
function reportsAt({ report, series }: Result, times: readonly number[]): number[][] {
  if (!series) return [Object.values(report)];
  let i = 0;
  return times.map((t) => {
    while (series.t[i] < t * (1 - 1e-12)) i++;
    return Object.keys(report).map((name) => series[name][i]);
  });
}

function levelOf({ space, result, steps, times, samples, truth }: Solved, { errors }: Plan): Level {
  const { dofs, report } = result;
  const level = { size: longestEdge(space.geometry.mesh), dofs, steps, report };
  if (!samples || !truth) return level;
  const over = (values: readonly number[]): number =>
    errors === "max" ? values.reduce((a, b) => Math.max(a, b)) : values[values.length - 1];
  const [L2, H1, max] = NORMS.map((norm) => samples.map(({ norms }) => norms[norm]));
  const found = reportsAt(result, times);
  const error = Object.keys(report).map((name, j) => [
    name,
    over(found.map((row, i) => Math.abs(row[j] - truth[i][j]))),
  ]);
  return {
    ...level,
    norms: { L2: over(L2), H1: over(H1), max: over(max) },
    error: Object.fromEntries(error),
    ...(errors === "history" && { history: { t: times, L2, H1, max } }),
  };
}

/** The levels that were solved, and the result of each that was tried. */
export interface Levels {
  readonly levels: Level[];
  readonly results: Result[];
}

/** Turns the progress of one level into that of all. */
export function progressOn(
  { domain }: Model,
  { refine }: Plan,
  level: number,
  count: number,
  progress: (fraction: number) => void,
): (fraction: number) => void {
  const growth = (refine === "time" ? 1 : 2 ** domain.dimension) * (refine === "space" ? 1 : 2);
  return (fraction) =>
    progress((growth ** level * (1 + fraction * (growth - 1)) - 1) / (growth ** count - 1));
}

/** The first level's mesh tells whether the last would be too large. */
export function meshOnLevel(model: Model, { refine }: Plan, level: number, count: number): Mesh {
  if (level > 0 && refine !== "time") return meshOf(model.domain, level);
  const growth = refine === "time" ? 1 : 2 ** (model.domain.dimension * (count - 1));
  const check = (cells: number): void => checkUnknowns(model, growth * cells, `level ${count}`);
  const mesh = meshOf(model.domain, 0, check);
  check(mesh.zones.length);
  return mesh;
}

/** A fault that the first level did not have says where it came up. */
export function onLevel(level: number, solve: () => Result): Result {
  try {
    return solve();
  } catch (error) {
    if (error instanceof InputError && level > 0) error.message = `on level ${level + 1}, ${error.message}`;
    throw error;
  }
}

/** Solves the levels in turn, until one fails. */
export function runLevels(
  base: Model,
  plan: Plan,
  count: number,
  progress: (fraction: number) => void,
): Levels {
  const [{ domain }, exact] = [base, hasExact(base)];
  const models = Array.from({ length: count }, (_, level) => modelAt(base, plan, level));
  const solved: Solved[] = [];
  const results: Result[] = [];
  let finest: Prepared | undefined;
  let mesh: Mesh | undefined;
  for (const [level, model] of models.entries()) {
    if (!mesh || plan.refine !== "time") mesh = meshOnLevel(base, plan, level, count);
    const prepared = prepare(model, mesh);
    const { space } = prepared.discretisation;
    const coarser = solved.at(-1);
    const meter = errorMeter(space, model);
    const gap =
      !exact && coarser
        ? differenceMeter(
            coarser.space,
            space,
            domain.gradedFor === undefined,
            writtenEquations(model).length,
          )
        : undefined;
    const [times, states, samples]: [number[], State[], Sample[]] = [[], [], []];
    const observe = (state: State): void => {
      if (model.time && state.t === 0) return;
      times.push(state.t);
      if (meter) samples.push({ t: state.t, norms: meter(state) });
      else if (level + 1 < count) states.push(state);
      const match = coarser?.states[samples.length];
      if (gap && match && match.t <= state.t * (1 + 1e-12))
        samples.push({ t: match.t, norms: gap(match, state) });
    };
    const onProgress = progressOn(base, plan, level, count, progress);
    const result = onLevel(level, () => solvePrepared(prepared, { onProgress }, { see: observe }));
    results.push(result);
    if (result.status === "failed") break;
    onProgress(1);
    solved.push({
      space,
      result,
      times,
      states,
      steps: model.time?.steps ?? result.steps,
      samples: exact ? samples : undefined,
    });
    if (exact) finest = prepared;
    else if (coarser)
      Object.assign(coarser, { samples, states: [], truth: reportsAt(result, coarser.times) });
  }
  // The finest mesh integrates the exact solution best.
  if (exact && finest) {
    const truthAt = exactReports(finest);
    for (const level of solved) level.truth = level.times.map(truthAt);
  }
  return { levels: solved.map((level) => levelOf(level, plan)), results };
}
