import { isZero } from "../formula/expression.js";
import { type Model, unknownNames } from "../problem/model.js";
import { planOf } from "../solve/adaptive/plan.js";
import { givenAtStart } from "../solve/frame.js";
import { type Observer, reporterOf } from "../solve/log.js";
import type { Prepared, Snapshot } from "../solve/prepare.js";
import { Allowance } from "./allowance.js";
import { Backlog } from "./backlog.js";
import type { Heading, Lattice, Layer, Still } from "./film.js";
import { latticeOf } from "./lattice.js";
import { layersOf, type Shown, sampler } from "./sampler.js";

/** About this many pieces make a smooth picture, by dimension. */
const PIECES = { 1: 1500, 2: 40_000 };

export interface Filming {
  /** The most numbers that the stills of a take may hold, with their lattices after the first. */
  readonly budget?: number;
  /** The fraction of the usual number of pieces. */
  readonly detail?: number;
  /** A take begins, which is to replace any earlier one. */
  onHeading(heading: Heading): void;
  /** A still takes the place of an earlier one of the same time. */
  onStill(still: Still): void;
}

/** How the runs of one solve are filmed. */
export interface Shot {
  /** When they end, if the solver cannot tell. */
  readonly end?: number;
  /** The times to add to the saved ones, for a run with this end. */
  added?(end: number): readonly number[];
  /** Whether the stills go into the last take. Otherwise each run makes a new one. */
  readonly retouch?: boolean;
  /** Whether the runs are made only for the picture. */
  readonly rough?: boolean;
  /** How many runs are filmed as they go. Of the others only the one that counts is, afterwards. Default: all. */
  readonly live?: number;
}

/** Takes values on one mesh. */
interface Lens {
  readonly on: Prepared;
  readonly lattice: Lattice;
  readonly sample: ReturnType<typeof sampler>;
}

function reportAt(snapshot: Snapshot): Still["report"] {
  const names = [...snapshot.on.setup.model.reports.keys()];
  return Object.fromEntries(
    reporterOf(snapshot.on)
      .readIfPossible(snapshot)
      .map((value, i) => [names[i], value]),
  );
}

const fits = ({ on }: Lens, other: Prepared): boolean =>
  on.setup.geometry.mesh === other.setup.geometry.mesh &&
  on.discretisation.space.order === other.discretisation.space.order;

/** In numbers of four bytes. */
const sizeOf = ({ points, nodes, pieces, edges }: Lattice): number =>
  2 * points.length + nodes.length + pieces.length + edges.length;

/** Turns the states of runs into stills. */
export class Camera implements Observer {
  /** Whether the last run was filmed at added times. */
  adding = false;
  private readonly layers: Shown[];
  private shot: Shot = {};
  private allowance = new Allowance(0, 0);
  private lens?: Lens;
  private end?: number;
  private headed = false;
  private skipped?: Snapshot;

  constructor(
    private readonly model: Model,
    private readonly options: Filming,
  ) {
    this.layers = layersOf(model);
  }

  /** Films the runs that `solve` makes with this observer. `timeOf` tells where the one that counts has ended. */
  film<T>(shot: Shot, solve: (observer: Observer) => T, timeOf?: (outcome: T) => number | undefined): T {
    [this.shot, this.skipped] = [shot, undefined];
    const backlog = new Backlog(this, shot.live ?? Infinity, (end) => this.addedFor(end));
    const outcome = solve(backlog);
    backlog.release(timeOf?.(outcome));
    this.finish();
    return outcome;
  }

  private addedFor(end = this.shot.end): readonly number[] {
    return end ? (this.shot.added?.(end) ?? []) : [];
  }

  begin(end = this.shot.end): readonly number[] {
    this.finish();
    const added = this.addedFor(end);
    this.adding = added.length > 0;
    if (this.shot.retouch) return added;
    const { time } = this.model;
    const saved = end
      ? (time?.saved ?? []).filter((t) => t < end).length + end / (time?.spacing ?? Infinity)
      : 0;
    this.allowance = new Allowance(this.options.budget ?? 6e7, end ? Math.ceil(saved) + added.length + 1 : 0);
    [this.headed, this.end] = [false, time && (end ?? 0)];
    return added;
  }

  see(snapshot: Snapshot): void {
    this.skipped = snapshot;
    if (this.allowance.grants(snapshot.t, this.costOn(snapshot.on))) this.finish();
  }

  /** Takes the last state that was seen, unless that is done. */
  private finish(): void {
    const { skipped: snapshot, options, lens: before } = this;
    if (!snapshot) return;
    this.skipped = undefined;
    const { t, on } = snapshot;
    const lens = before && fits(before, on) ? before : this.lensFor(on);
    const { lattice, sample } = lens;
    this.lens = lens;
    this.allowance.charge(t, this.costOf(lattice, this.headed && lens !== before));
    if (!this.headed) options.onHeading(this.headingOf(lens));
    this.headed = true;
    const still = { time: t, lattice, values: sample(snapshot), report: reportAt(snapshot) };
    options.onStill(this.shot.rough ? { ...still, rough: true } : still);
  }

  private costOf(lattice: Lattice, isNew: boolean): number {
    return (this.layers.length * lattice.points.length) / lattice.dimension + (isNew ? sizeOf(lattice) : 0);
  }

  /** The next lattice is taken to be as large as the last. */
  private costOn(on: Prepared): number {
    return this.lens ? this.costOf(this.lens.lattice, !fits(this.lens, on)) : 0;
  }

  private lensFor(on: Prepared): Lens {
    const { space } = on.discretisation;
    const pieces = (this.options.detail ?? 1) * PIECES[this.model.domain.dimension];
    const lattice = latticeOf(space, on.setup.conditions, pieces);
    return { on, lattice, sample: sampler(on.setup, space, lattice, this.layers, unknownNames(this.model)) };
  }

  private headingOf({ on, lattice }: Lens): Heading {
    const { space } = on.discretisation;
    const layers = this.layers.map(({ kind, unknown }): Layer => {
      const own = this.model.equations.find((equation) => equation.unknown === unknown);
      if (!own || isZero(own.capacity) || kind !== "solution") return { kind, unknown };
      const data = sampler(on.setup, space, lattice, [{ kind, unknown, formula: own.initial.formula }], []);
      const [{ low, high }] = data({ t: 0, u: new Float64Array(space.size) });
      return { kind, unknown, initial: [low, high], given: givenAtStart(on.setup, unknown) !== undefined };
    });
    const adapted = planOf(this.model).mesh !== "fixed";
    return { layers, end: this.end, watched: this.model.until[0]?.unknown, adapted };
  }
}
