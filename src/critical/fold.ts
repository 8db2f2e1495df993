// A fold on finer and finer rungs, and the state there.
import { InputError, LimitError } from "../errors.js";
import { rungOf } from "../solve/adaptive/rungs.js";
import { reporterOf } from "../solve/log.js";
import { lookoutOf } from "../solve/lookout.js";
import { initialState, targetsOf } from "../solve/start.js";
import { type Anchor, atFold, type Course, type Fold, follow } from "./branch.js";
import type { Family } from "./family.js";

/** Folds are cheap, so this accuracy is sought whatever the tolerance, up to so many unknowns. */
const BONUS = { tolerance: 1e-7, unknowns: 10_000 };

export interface Converged extends Fold {
  /** Its value on each rung. */
  readonly values: readonly number[];
  /** Whether the tolerance is met, as far as the problem leaves the mesh open. */
  readonly met: boolean;
}

/** The fold between a steady state and `end`, or else the last value that the branch was followed to. */
export async function foldFrom(family: Family, start: Anchor, end: number): Promise<Converged | number> {
  const model = await family.at(start.value, (own) => own);
  const { tolerance } = model;
  const aim = Math.min(tolerance, BONUS.tolerance);
  let best: Converged | undefined;
  for (let rung = 0, order = 0; ; rung++) {
    const own = rungOf(model, rung);
    if (best && own && !own.refiner && own.model.space.order === order) return { ...best, met: true };
    if (!own) return best ?? start.value;
    order = own.model.space.order;
    let found: Course;
    try {
      found = await follow(family, start, end, { rung, goal: aim / 4 });
    } catch (error) {
      if (best && error instanceof LimitError) return best;
      throw error;
    }
    if (typeof found === "number") {
      // The coarsest rung alone may be too rough to follow.
      if (rung === 0 && found !== end) continue;
      return best ?? found;
    }
    const [size, dofs] = [family.sizeOf(found.value), found.nodes[0].u.length];
    const error: number = found.error + Math.abs(found.value - (best ?? found).value);
    const values: number[] = [...(best?.values ?? Array(rung).fill(Number.NaN)), found.value];
    best = { ...found, error, values, met: best !== undefined && error <= tolerance * size };
    family.tell(`${family.named(found.value)}: a fold, with ${dofs} unknowns`);
    if (best.met && (error <= aim * size || dofs > BONUS.unknowns)) return best;
  }
}

export function reportsAt(fold: Fold, family: Family): Record<string, number> {
  const names = [...fold.nodes[0].on.setup.model.reports.keys()];
  const entries = names.flatMap((name) => {
    try {
      const value = atFold(fold, (state) => {
        const report = state.on.setup.model.reports.get(name);
        // At t = 0 itself, reports are those of the initial data.
        return reporterOf(state.on).read({ ...state, t: Number.MIN_VALUE }, report ? [report] : [])[0];
      });
      return [[name, value] as const];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      family.warnings.add(`At the fold, ${name} has no value: ${error.message}.`);
      return [];
    }
  });
  for (const { on } of fold.nodes) on.discretisation.system.free();
  return Object.fromEntries(entries);
}

/** Whether the steady state at the fold lies beyond a level of `until`. */
export function passesLevel(fold: Fold): boolean {
  const { on } = fold.nodes[fold.nodes.length - 1];
  const targets = targetsOf(on, initialState(on));
  on.discretisation.system.free();
  return targets.some(
    (target) =>
      atFold(fold, (state) => lookoutOf(state.on).top(target, state.u)) > target.side * target.value,
  );
}
