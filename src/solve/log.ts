import { ComputationError, InputError, type Interruption } from "../errors.js";
import { type Model, writtenEquations } from "../problem/model.js";
import { Extent } from "../time/run.js";
import type { Hindsight } from "./adaptive/hindsight.js";
import { blockOf } from "./discretisation.js";
import { frameOf } from "./frame.js";
import { errorMeter } from "./norms.js";
import type { Prepared, Snapshot } from "./prepare.js";
import { Reporter } from "./reporter.js";
import type { Event, Frame, Result } from "./result.js";

/** Sees a run as it is computed. */
export interface Observer {
  /** A run begins, and takes the place of any earlier one. Gives more times to be seen, which leave no trace in the result. */
  begin?(expectedEnd?: number): readonly number[];
  /** Takes the state at each saved time, at each time that was asked for, and at the end. */
  see(snapshot: Snapshot): void;
}

const reporters = new WeakMap<Prepared, Reporter>();

/** Making it checks the names and points of the reports. */
export function reporterOf(prepared: Prepared): Reporter {
  const reporter = reporters.get(prepared) ?? new Reporter(prepared.setup, prepared.discretisation);
  reporters.set(prepared, reporter);
  return reporter;
}

/** What one run has found so far. */
export class Log {
  status: Result["status"];
  reason?: string;
  /** Whether it failed at a limit, which a finer run would meet too. */
  exhausted = false;
  interrupted = false;
  event?: Event;
  method: string;
  steps = 0;
  solves = 0;
  dofs = 0;
  /** The time and then the reports, at each saved time and at the end. */
  readonly rows: number[][] = [];
  readonly warnings = new Set<string>();
  /** The largest values so far of what must not be negative. */
  readonly largest = new Map<string, number>();
  /** The unknowns that are nothing but rounding, because the terms that drive them cancel. */
  vanishing: readonly string[] = [];
  hindsight?: Hindsight;
  last?: Snapshot;
  /** Earlier states that show how large the solution gets. */
  landmarks: readonly Snapshot[] = [];
  /** Of each unknown, over the start and the saved times. */
  readonly extents: readonly Extent[];

  constructor(
    readonly model: Model,
    private readonly onFrame?: (frame: Frame) => void,
    private readonly observer?: Observer,
  ) {
    this.extents = writtenEquations(model).map(() => new Extent());
    this.status = model.time ? "finished" : "steady";
    this.method = model.time?.method ?? "steady";
  }

  readonly warn = (warning: string): void => void this.warnings.add(warning);

  measure({ u, on }: Snapshot): void {
    for (const [block, extent] of this.extents.entries())
      extent.include(blockOf(on.discretisation.space, u, block));
  }

  glimpse(snapshot: Snapshot): void {
    this.observer?.see(snapshot);
  }

  /** A state takes the place of one of the same time. */
  save(snapshot: Snapshot): void {
    const row = [snapshot.t, ...reporterOf(snapshot.on).read(snapshot, [...this.model.reports.values()])];
    const repeats = this.last !== undefined && snapshot.t <= this.last.t * (1 + 1e-14);
    this.rows.splice(repeats ? -1 : this.rows.length, 1, row);
    this.last = snapshot;
    this.measure(snapshot);
    this.glimpse(snapshot);
    if (!this.onFrame || (repeats && snapshot.t > 0)) return;
    const report = Object.fromEntries([...this.model.reports.keys()].map((name, i) => [name, row[i + 1]]));
    this.onFrame(frameOf(snapshot, report));
  }

  /** Keeps the state that was reached, if its reports have values. */
  fail(reason: string, reached?: Snapshot): void {
    [this.status, this.reason] = ["failed", reason];
    try {
      if (reached && reached.t > (this.last?.t ?? 0)) this.save(reached);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
    }
  }

  interrupt({ message }: Interruption): void {
    this.interrupted = this.exhausted = true;
    this.fail(message);
  }

  result(error?: Result["error"], covers?: Result["covers"]): Result {
    const { model, rows, last, reason, event } = this;
    const { time } = model;
    const names = [...model.reports.keys()];
    const series = Object.fromEntries(["t", ...names].map((name, i) => [name, rows.map((row) => row[i])]));
    const norms = last && errorMeter(last.on.discretisation.space, model)?.(last);
    const result: Omit<Result, "fields"> = {
      status: this.status,
      ...(reason && { reason }),
      ...(time && { time: last?.t ?? 0 }),
      report: last ? Object.fromEntries(names.map((name) => [name, series[name][rows.length - 1]])) : {},
      ...(error && { error }),
      ...(event && { event }),
      ...((error || event) && { covers }),
      ...(time?.saved && { series }),
      ...(norms && { norms }),
      method: this.method,
      steps: this.steps,
      solves: this.solves,
      dofs: this.dofs,
      warnings: [...model.warnings, ...this.warnings],
    };
    return Object.defineProperty(result as Result, "fields", { value: last ? frameOf(last).fields : {} });
  }
}
