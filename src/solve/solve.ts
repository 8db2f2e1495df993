import { ComputationError, InputError } from "../errors.js";
import { fieldOf } from "../fem/field.js";
import { Geometry } from "../fem/geometry.js";
import { complex } from "../linalg/complex.js";
import { SingularMatrixError } from "../linalg/direct.js";
import { loadKernel } from "../linalg/kernel.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Folder } from "../problem/files.js";
import { type Model, readModel } from "../problem/model.js";
import type { Problem } from "../problem/problem.js";
import { Extent, type Timeline } from "../time/run.js";
import type { State } from "../time/system.js";
import { advectionWarning, checkSigns, floats } from "./checks.js";
import { chosenMethod } from "./choice.js";
import type { Discretisation, Setup } from "./discretisation.js";
import { discretise } from "./discretise.js";
import { evolve, systemOf } from "./evolve.js";
import { applyConditions, checkMesh, meshOf } from "./meshing.js";
import { iterativeSolver } from "./multigrid.js";
import { errorMeter } from "./norms.js";
import { Reporter } from "./reporter.js";
import { resolutionWarning } from "./resolution.js";
import type { Result, SolveOptions } from "./result.js";
import { spectrumOf } from "./spectrum.js";
import { timelineOf } from "./timeline.js";

export interface Prepared {
  readonly setup: Setup;
  readonly discretisation: Discretisation;
  readonly timeline: Timeline;
}

/** Checks a model against its mesh, and assembles it. */
export function prepare(model: Model, mesh: Mesh): Prepared {
  checkMesh(model, mesh);
  const geometry = new Geometry(mesh, Math.max(1, model.space.order), model.symmetry);
  const setup = { model, geometry, conditions: applyConditions(model, mesh) };
  const timeline = model.time ? timelineOf(setup, model.time.end) : { breaks: [], marks: [] };
  checkSigns(model, geometry, timeline);
  const discretisation = discretise(setup);
  discretisation.system.iterative = iterativeSolver(model, discretisation, timeline);
  return { setup, discretisation, timeline };
}

function steadyState(setup: Setup, discretisation: Discretisation): State {
  const { unknown, place, powers } = setup.model.equation;
  const system = systemOf(setup, discretisation);
  const refusal = (cause: string, hint: string): InputError =>
    new InputError(`the steady problem has no unique solution: ${cause}`, { place, hint });
  if (!powers && floats(discretisation.system)) {
    throw refusal(
      `nothing fixes the level of ${unknown}`,
      `Give ${unknown} a value, or a condition such as flux(${unknown}) = h*(20 - ${unknown}), on part of the boundary of every separate piece that conducts.`,
    );
  }
  const u = system.force(0, new Float64Array(system.size));
  try {
    system.solve(complex(0), 0, u);
    return { t: 0, u };
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw refusal("its matrix is singular", "A source that grows with the unknown may be in resonance.");
  }
}

/**
 * Solves a prepared problem. `observe` sees the state at each saved time, and at the times in `glimpses`.
 * Those leave no trace in the result, unless the steps are open and adapt to them.
 */
export function solvePrepared(
  { setup, discretisation, timeline }: Prepared,
  options: SolveOptions = {},
  observe?: (state: State, reporter: Reporter) => void,
  glimpses: readonly number[] = [],
): Result {
  const { model, geometry } = setup;
  const { time, equation, reports, exact } = model;
  const { system, space } = discretisation;
  const reporter = new Reporter(setup, discretisation);
  const meter = exact && errorMeter(space, equation.unknown, exact);
  const warnings = [...model.warnings, ...advectionWarning(model, geometry)];
  const fieldsOf = ({ u }: State): Result["fields"] => ({ [equation.unknown]: fieldOf(space, u) });
  const rows: number[][] = [];
  let last: State | undefined;
  const extent = new Extent(system.observed);
  let unresolved: string | undefined;
  const wanted = new Set(time?.saved ?? [time?.end ?? 0]);
  const emit = (state: State): void => {
    if (!wanted.has(state.t)) {
      observe?.(state, reporter);
      return;
    }
    rows.push([state.t, ...reporter.read(state, [...reports.values()])]);
    last = state;
    unresolved ??= resolutionWarning(model, space, state, extent);
    observe?.(state, reporter);
    options.onFrame?.({ time: state.t, fields: fieldsOf(state) });
  };

  const warn = (warning: string): void => {
    warnings.push(warning);
  };

  const outcome = { method: time?.method ?? "steady", steps: 0 };
  let reason: string | undefined;
  try {
    if (!time) emit(steadyState(setup, discretisation));
    else {
      const initial = discretisation.initial();
      extent.include(initial);
      const times = [...new Set([...wanted, ...glimpses])].sort((a, b) => a - b);
      if (times[0] === 0) emit({ t: times.shift() ?? 0, u: initial });
      evolve(
        { initial, timeline, times, emit, progress: options.onProgress, warn, taken: outcome },
        setup,
        discretisation,
        time,
        reporter,
      );
    }
  } catch (error) {
    if (!(error instanceof ComputationError)) throw error;
    reason = error.message;
    if (error instanceof SingularMatrixError) {
      warn(
        "A step of about 1e13 times the diffusion time of a cell is too long for an insulated body, and so is one that matches a rate of growth. Take shorter steps.",
      );
    }
    if (
      time &&
      /overflows|not finite/.test(reason) &&
      spectrumOf(setup).growth === Number.POSITIVE_INFINITY
    ) {
      warn(
        `More heat enters where ${equation.unknown} is higher. Cooling is flux(${equation.unknown}) = h*(ambient - ${equation.unknown}).`,
      );
    }
  } finally {
    system.free();
  }

  if (unresolved) warn(unresolved);
  const names = [...reports.keys()];
  const series = Object.fromEntries(["t", ...names].map((name, i) => [name, rows.map((row) => row[i])]));
  const result: Omit<Result, "fields"> = {
    status: reason ? "failed" : time ? "finished" : "steady",
    ...(reason && { reason }),
    ...(time && { time: last?.t ?? 0 }),
    report: last ? Object.fromEntries(names.map((name) => [name, series[name][rows.length - 1]])) : {},
    ...(time?.saved && { series }),
    ...(meter && last && { norms: meter(last) }),
    ...outcome,
    solves: system.work.solves,
    dofs: space.size,
    warnings,
  };
  return Object.defineProperty(result as Result, "fields", { value: last ? fieldsOf(last) : {} });
}

/** Makes every check that needs no mesh, and gets ready to solve. */
export async function modelOf(problem: unknown, folder?: Folder): Promise<Model> {
  const [model] = await Promise.all([readModel(problem, folder), loadKernel()]);
  if (model.time) chosenMethod(model, model.time);
  return model;
}

/**
 * Solves a problem. Bad input throws an `InputError`; a computation that cannot be completed gives a result
 * with the status `failed`.
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const model = await modelOf(problem, options.directory);
  return solvePrepared(prepare(model, meshOf(model.domain)), options);
}
