import { ComputationError, InputError } from "../errors.js";
import { isZero } from "../formula/expression.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Folder } from "../problem/files.js";
import { type Model, unknownNames } from "../problem/model.js";
import type { Timing } from "../problem/timing.js";
import { climbs } from "../solve/adaptive/rungs.js";
import { orderOf } from "../solve/caputo.js";
import { type Observer, reporterOf } from "../solve/log.js";
import type { Prepared, Snapshot } from "../solve/prepare.js";
import type { Result, SolveOptions } from "../solve/result.js";
import { modelOf, solveModel } from "../solve/solve.js";
import { type Film, type Heading, type Lattice, type Layer, type Still, withStill } from "./film.js";
import { latticeOf } from "./lattice.js";
import { layersOf, type Shown, sampler } from "./sampler.js";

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
  /** A film begins, and takes the place of any earlier one. */
  onHeading?(heading: Heading): void;
  /** A still takes the place of an earlier one of the same time. */
  onStill(still: Still): void;
}

function glimpsesOf({ saved = [], spacing }: Timing, end: number): number[] {
  if (saved.filter((t) => t <= end).length + (spacing ? end / spacing : 0) >= FLUID.least) return [];
  const equal = Array.from({ length: FLUID.added }, (_, i) => +((i * end) / FLUID.added).toPrecision(15));
  return equal.filter((t) => saved.every((other) => Math.abs(t - other) > 1e-9 * end));
}

function reportAt(snapshot: Snapshot): Still["report"] {
  const { reports } = snapshot.on.setup.model;
  try {
    const values = reporterOf(snapshot.on).read(snapshot, [...reports.values()]);
    return Object.fromEntries([...reports.keys()].map((name, i) => [name, values[i]]));
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) return {};
    throw error;
  }
}

/** Turns the states of runs into stills. */
class Camera implements Observer {
  /** Whether the present run is filmed at added times. */
  adding = false;
  private readonly layers: Shown[];
  private lens?: { on: Prepared; lattice: Lattice; sample: ReturnType<typeof sampler> };
  private times: readonly number[] = [];
  private end?: number;
  private seen = 0;
  private skipped?: Snapshot;
  private headed = false;

  constructor(
    private readonly model: Model,
    private readonly options: Recording,
  ) {
    this.layers = layersOf(model);
  }

  /** With `fluid`, it asks for more times. With `more`, the run goes on the film of the last. */
  next = { fluid: false, more: false, end: undefined as number | undefined };

  begin(expectedEnd = this.next.end): readonly number[] {
    const { time } = this.model;
    const glimpses = this.next.fluid && time && expectedEnd ? glimpsesOf(time, expectedEnd) : [];
    [this.adding, this.seen] = [glimpses.length > 0, 0];
    if (this.next.more) return glimpses;
    [this.headed, this.end] = [false, time && (expectedEnd ?? (Number.isFinite(time.end) ? time.end : 0))];
    this.times = [...(time?.saved ?? []), ...glimpses]
      .filter((t) => t <= (expectedEnd ?? t))
      .sort((a, b) => a - b);
    return glimpses;
  }

  see(snapshot: Snapshot): void {
    const { budget = 6e7 } = this.options;
    const { lattice } = this.lensFor(snapshot.on);
    const affordable = Math.floor(
      (budget * lattice.dimension) / (this.layers.length * lattice.points.length),
    );
    const { spacing } = this.model.time ?? {};
    const count = spacing ? Math.max(this.seen, (this.end ?? 0) / spacing) : this.times.length - 1;
    const stride = Math.ceil(count / (Math.max(2, Math.min(MAX_STILLS, affordable)) - 1)) || 1;
    const index = spacing ? this.seen++ : this.times.findLastIndex((t) => t <= snapshot.t);
    this.skipped = snapshot;
    if (index % stride === 0) this.flush();
  }

  /** Takes the last state, if it was skipped. */
  flush(): void {
    const { skipped: snapshot } = this;
    if (!snapshot) return;
    this.skipped = undefined;
    const { lattice, sample } = this.lensFor(snapshot.on);
    if (!this.headed)
      this.options.onHeading?.({ layers: this.described(snapshot.on, lattice), end: this.end });
    this.headed = true;
    this.options.onStill({ time: snapshot.t, lattice, values: sample(snapshot), report: reportAt(snapshot) });
  }

  private lensFor(on: Prepared): NonNullable<Camera["lens"]> {
    const { space } = on.discretisation;
    const same =
      this.lens?.on.setup.geometry.mesh === on.setup.geometry.mesh &&
      this.lens.on.discretisation.space.order === space.order;
    if (this.lens && same) return this.lens;
    const lattice = latticeOf(
      space,
      on.setup.conditions,
      (this.options.detail ?? 1) * PIECES[on.setup.geometry.mesh.dimension],
    );
    this.lens = { on, lattice, sample: sampler(space, lattice, this.layers, unknownNames(this.model)) };
    return this.lens;
  }

  private described({ discretisation: { space } }: Prepared, lattice: Lattice): Layer[] {
    return this.layers.map(({ kind, unknown }): Layer => {
      const own = this.model.equations.find((equation) => equation.unknown === unknown);
      if (!own || isZero(own.capacity) || kind !== "solution") return { kind, unknown };
      const data = sampler(space, lattice, [{ kind, unknown, formula: own.initial.formula }], []);
      const [{ low, high }] = data({ t: 0, u: new Float64Array(space.size) });
      return { kind, unknown, initial: [low, high] };
    });
  }
}

/**
 * Solves a problem and hands over stills on the way. The result is that of `solve`: where added times would
 * steer the steps, the run is made again without them.
 */
export async function shoot(problem: unknown, options: Recording): Promise<Result> {
  const { fluid = false } = options;
  const model = await modelOf(problem, options.folder);
  const camera = new Camera(model, options);
  const film = (next: Camera["next"], from = 0, share = 1 - from): Result => {
    camera.next = next;
    const onProgress = (fraction: number): void => options.onProgress?.(from + share * fraction);
    const result = solveModel(model, { onFrame: options.onFrame, onProgress }, camera, (mesh) =>
      options.onMesh?.(mesh, model),
    );
    camera.flush();
    return result;
  };
  const { time } = model;
  const plain = { fluid: false, more: false, end: undefined };
  if (!fluid || !time) return film(plain);
  // Steps that the user fixed, up to a level: only a first run can tell how long the film is.
  if (model.until.length > 0 && !climbs(model))
    return film({ ...plain, fluid, end: film(plain, 0, 0.5).time }, 0.5);
  const unmoved =
    time.steps !== undefined || time.step !== undefined || (climbs(model) && orderOf(model.equation) === 1);
  try {
    const result = film({ ...plain, fluid }, 0, unmoved ? 1 : 0.75);
    if (!camera.adding || (unmoved && result.status !== "failed")) return result;
  } catch (error) {
    // The added times may be at fault; if not, the plain run says the same.
    if (!(error instanceof InputError)) throw error;
  }
  return film({ ...plain, more: model.until.length === 0 && !climbs(model) }, 0.75);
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
      [heading, stills] = [given, []];
    },
    onStill(still) {
      stills = withStill(stills, still);
    },
  });
  return { ...heading, stills, result };
}
