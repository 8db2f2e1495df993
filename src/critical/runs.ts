import { ComputationError, shown } from "../errors.js";
import type { Model } from "../problem/model.js";
import { pilot } from "../solve/adaptive/ladder.js";
import { depthOf, rungOf } from "../solve/adaptive/rungs.js";
import { orderOf } from "../solve/caputo.js";
import { runCourse } from "../solve/course.js";
import { Log } from "../solve/log.js";
import { prepare } from "../solve/prepare.js";
import type { Anchor } from "./branch.js";
import type { Family } from "./family.js";

export interface Trial {
  readonly value: number;
  /** `undecided` if the end time came first. */
  readonly outcome: "reaches" | "settles" | "undecided";
  /** The last state of a run that did not reach the level. */
  readonly last?: Anchor;
}

export const reaches = ({ outcome }: Trial): boolean => outcome === "reaches";

/** Only the outcome is wanted. An end time is lifted on request, unless the method needs it. */
function bare(model: Model, endless = false): Model {
  const { time, equation } = model;
  const lifts = endless && time?.steps === undefined && orderOf(equation) === 1;
  return {
    ...model,
    reports: new Map(),
    quantities: time?.step ? model.quantities : new Map(),
    time: time && { ...time, end: lifts ? Infinity : time.end, saved: undefined, spacing: undefined },
  };
}

/**
 * Single runs on a given rung. Near a threshold the time of the event is ill-conditioned, and a whole ladder
 * would spend its work on that.
 */
export class Runs {
  count = 0;
  /** Those of the last run that did not reach the level. The others speak of their events. */
  warnings: readonly string[] = [];
  private horizon = Infinity;

  constructor(private readonly family: Family) {}

  /** Takes the quicker end as the time scale, so that no run slights the errors that it makes early. */
  async calibrate(): Promise<void> {
    for (const end of this.family.ends) {
      const time = await this.family.at(end, (model) => {
        const rung = rungOf(bare(model), 0);
        return (rung && pilot(rung).last?.t) || Math.min(model.time?.end ?? 1, 1);
      });
      this.horizon = Math.min(this.horizon, time);
    }
  }

  /** Throws a `ComputationError` if the run fails. */
  at(value: number, index: number, endless = false): Promise<Trial> {
    const { family, horizon } = this;
    return family.at(value, (model) => {
      const rung = rungOf(bare(model, endless), index);
      if (!rung)
        throw new ComputationError(
          `the tolerance ${model.tolerance} is not met: the outcome still changes between the two finest runs`,
        );
      const log = new Log(rung.model);
      // A run that lingers at an unstable state must not pass as settled.
      const tolerance = Math.max(1e-12, model.tolerance / 100);
      runCourse(prepare(rung.model, rung.mesh), log, { ...rung, tolerance, depth: depthOf(model), horizon });
      this.count++;
      const { status, last, reason } = log;
      if (status === "failed" || !last)
        throw new ComputationError(`the run with ${family.named(value)} failed: ${reason}`);
      if (status !== "event") this.warnings = [...log.warnings];
      const outcome = ({ event: "reaches", steady: "settles", finished: "undecided" } as const)[status];
      const words = {
        reaches: `reaches the level at t = ${shown(last.t)}`,
        settles: "settles",
        undecided: `is undecided at t = ${shown(last.t)}`,
      };
      family.tell(`${family.named(value)}: ${words[outcome]}`);
      return { value, outcome, last: outcome === "reaches" ? undefined : { ...last, value } };
    });
  }
}
