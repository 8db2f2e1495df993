import { InputError } from "../errors.js";
import { MAX_SAVED } from "../time/run.js";
import type { Report, ReportResolver } from "./reports.js";
import type { Checked } from "./schema.js";
import type { Scope } from "./scope.js";

export const MAX_STEPS = 1e8;

type Spec = NonNullable<Checked["time"]>;

export interface Timing {
  /** Infinite if the run ends only by `until`, or when it settles. */
  readonly end: number;
  /** As written. */
  readonly method: string;
  readonly steps?: number;
  readonly grading: number;
  /** Whether `grading` was left to the method. */
  readonly gradingOpen: boolean;
  readonly step?: Report;
  readonly adapt?: Spec["adapt"];
  /** Ascending from 0 to `end`; absent when only the end is wanted. */
  readonly saved?: readonly number[];
  /** In a run without an end: the spacing of the saved times after 0. */
  readonly spacing?: number;
  readonly solver: NonNullable<Spec["solver"]>;
  readonly cycles?: number;
}

function savedTimes(save: NonNullable<Spec["save"]>, end: number, scope: Scope): number[] {
  const path = ["time", "save"];
  const slack = Number.isFinite(end) ? 1e-12 * end : 0;
  let times: number[];
  if (Array.isArray(save)) {
    const inRun = (t: number): boolean => t >= 0 && t <= end + slack;
    times = save.map((t, i) => scope.numberThat(t, [...path, i], `a time from 0 to the end, ${end}`, inRun));
  } else if (!Number.isFinite(end)) times = [];
  else {
    const wanted = `a spacing that is positive and gives at most ${MAX_SAVED} times`;
    const spacing = scope.numberThat(save, path, wanted, (value) => value >= end / MAX_SAVED);
    // Rounding to 15 digits turns 3 × 0.1 into 0.3.
    times = Array.from({ length: Math.ceil(end / spacing) }, (_, i) => +(i * spacing).toPrecision(15));
  }
  return [...new Set([0, ...times.filter((t) => t < end - slack), end])].sort((a, b) => a - b);
}

export function readTiming(spec: Spec, scope: Scope, resolver: ReportResolver): Timing {
  const end = spec.end === undefined ? Number.POSITIVE_INFINITY : scope.positive(spec.end, ["time", "end"]);
  const spacing = Array.isArray(spec.save) || spec.end !== undefined ? undefined : spec.save;
  if (spec.end === undefined && spec.steps !== undefined) {
    throw new InputError("a number of steps needs an end time", {
      place: { path: ["time", "steps"] },
      hint: "Add time.end, or give their length as time.step.",
    });
  }
  if (spec.steps !== undefined && spec.step !== undefined) {
    throw new InputError("time has both steps and step", {
      place: { path: ["time", "step"] },
      hint: "Give the number of steps or their length.",
    });
  }
  if (spec.grading !== undefined && spec.steps === undefined) {
    throw new InputError("grading needs a number of steps", {
      place: { path: ["time", "grading"] },
      hint: "Add time.steps.",
    });
  }
  if (spec.adapt && spec.step === undefined) {
    throw new InputError("arc-length steps need the length of the arc", {
      place: { path: ["time", "adapt"] },
      hint: "Give it as time.step. With no steps given, they adapt to the tolerance.",
    });
  }
  return {
    end,
    adapt: spec.adapt,
    method: spec.method ?? "auto",
    steps: spec.steps === undefined ? undefined : scope.integer(spec.steps, ["time", "steps"], 1, MAX_STEPS),
    grading: scope.positive(spec.grading ?? 1, ["time", "grading"]),
    gradingOpen: spec.grading === undefined,
    step: spec.step === undefined ? undefined : resolver.number(spec.step, ["time", "step"]),
    saved: spec.save === undefined ? undefined : savedTimes(spec.save, end, scope),
    spacing: spacing === undefined ? undefined : scope.positive(spacing, ["time", "save"]),
    solver: spec.solver ?? "auto",
    cycles: spec.cycles === undefined ? undefined : scope.integer(spec.cycles, ["time", "cycles"], 1, 100),
  };
}
