import { ComputationError, InputError } from "../errors.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Folder } from "../problem/files.js";
import type { Model } from "../problem/model.js";
import type { Timing } from "../problem/timing.js";
import { meshOf } from "../solve/meshing.js";
import type { Reporter } from "../solve/reporter.js";
import type { Result, SolveOptions } from "../solve/result.js";
import { modelOf, prepare, solvePrepared } from "../solve/solve.js";
import type { State } from "../time/system.js";
import { type Film, type Heading, type Layer, type Still, withStill } from "./film.js";
import { latticeOf } from "./lattice.js";
import { layersOf, sampler } from "./sampler.js";

/** About this many pieces make a smooth picture, by dimension. */
const PIECES = { 1: 1500, 2: 40_000 };
const MAX_STILLS = 241;
/** A run that saves fewer times than `least` is filmed at `added` more. */
const FLUID = { least: 16, added: 50 };

export interface Recording extends Omit<SolveOptions, "directory"> {
  readonly folder?: Folder;
  /** Whether a run that saves few times is filmed at more. */
  readonly fluid?: boolean;
  /** The most numbers that the stills may hold together; saved times are skipped to keep within it. */
  readonly budget?: number;
  /** The fraction of the usual number of pieces. */
  readonly detail?: number;
  /** May throw, to refuse the work. */
  onMesh?(mesh: Mesh, model: Model): void;
  onHeading?(heading: Heading): void;
  /** A still takes the place of an earlier one of the same time. */
  onStill(still: Still): void;
}

function glimpsesOf({ end, saved = [end] }: Timing): number[] | undefined {
  if (saved.length >= FLUID.least) return undefined;
  const equal = Array.from({ length: FLUID.added }, (_, i) => +((i * end) / FLUID.added).toPrecision(15));
  return equal.filter((t) => saved.every((other) => Math.abs(t - other) > 1e-9 * end));
}

/** At most `count` of the times, evenly spread, with the first and the last. */
function thinned(times: readonly number[], count: number): Set<number> {
  const stride = Math.ceil((times.length - 1) / (count - 1)) || 1;
  return new Set(times.filter((_, i) => i % stride === 0 || i === times.length - 1));
}

function reportAt(state: State, reporter: Reporter, { reports }: Model): Still["report"] {
  try {
    const values = reporter.read(state, [...reports.values()]);
    return Object.fromEntries([...reports.keys()].map((name, i) => [name, values[i]]));
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) return {};
    throw error;
  }
}

/**
 * Solves a problem and hands over stills on the way. The result is that of `solve`: where added times would
 * steer the steps, the run is made again without them.
 */
export async function shoot(problem: unknown, options: Recording): Promise<Result> {
  const { fluid = false, budget = 6e7, detail = 1 } = options;
  const model = await modelOf(problem, options.folder);
  const mesh = meshOf(model.domain);
  options.onMesh?.(mesh, model);
  const prepared = prepare(model, mesh);
  const { space } = prepared.discretisation;
  const layers = layersOf(model);
  const lattice = latticeOf(space, prepared.setup.conditions, detail * PIECES[mesh.dimension]);
  const sample = sampler(space, lattice, layers);
  const { time } = model;
  const described = layers.map(({ kind, unknown }): Layer => {
    if (!time || kind !== "solution") return { kind, unknown };
    const data = sampler(space, lattice, [{ kind, unknown, formula: model.initial.formula }]);
    const [{ low, high }] = data({ t: 0, u: new Float64Array(space.size) });
    return { kind, unknown, initial: [low, high] };
  });
  options.onHeading?.({ layers: described, end: time?.end });

  const glimpses = fluid && time ? glimpsesOf(time) : undefined;
  const times = [...(time?.saved ?? [time?.end ?? 0]), ...(glimpses ?? [])].sort((a, b) => a - b);
  const affordable = Math.floor((budget * mesh.dimension) / (layers.length * lattice.points.length));
  const kept = thinned(times, Math.max(2, Math.min(MAX_STILLS, affordable)));
  const see = (state: State, reporter: Reporter): void => {
    if (!kept.has(state.t)) return;
    options.onStill({
      time: state.t,
      lattice,
      values: sample(state),
      report: reportAt(state, reporter, model),
    });
  };
  if (!glimpses) return solvePrepared(prepared, options, see);
  const fixed = time?.steps !== undefined || time?.step !== undefined;
  const share = fixed ? 1 : 0.75;
  try {
    const onProgress = (fraction: number): void => options.onProgress?.(share * fraction);
    const result = solvePrepared(prepared, { onProgress }, see, glimpses);
    if (fixed && result.status !== "failed") return result;
  } catch (error) {
    // The added times may be at fault; if not, the plain run says the same.
    if (!(error instanceof InputError)) throw error;
  }
  const onProgress = (fraction: number): void => options.onProgress?.(share + (1 - share) * fraction);
  return solvePrepared(prepare(model, mesh), { onProgress }, see);
}

/** The whole film of a problem. */
export async function record(
  problem: unknown,
  options: Omit<Recording, "onStill" | "onHeading"> = {},
): Promise<Film & { result: Result }> {
  let heading: Heading = { layers: [] };
  let stills: Still[] = [];
  const result = await shoot(problem, {
    ...options,
    onHeading(given) {
      heading = given;
    },
    onStill(still) {
      stills = withStill(stills, still);
    },
  });
  return { ...heading, stills, result };
}
