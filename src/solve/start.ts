import { InputError, shown } from "../errors.js";
import { Coefficient } from "../fem/coefficient.js";
import { maximum } from "../fem/extremes.js";
import { negate } from "../formula/algebra.js";
import { isZero } from "../formula/expression.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import { unknownNames, writtenEquations } from "../problem/model.js";
import { type Range, rangeOf } from "../range.js";
import type { Target } from "../time/events/approach.js";
import { implicitSolver } from "../time/implicit.js";
import { attempt } from "../time/newton.js";
import { StepFailure } from "../time/stepper.js";
import { type State, settle } from "../time/system.js";
import { blockOf } from "./discretisation.js";
import { isSingularAt, lookoutOf } from "./lookout.js";
import { poleLevels } from "./poles.js";
import { type Prepared, systemOf } from "./prepare.js";

/** The projected data, with the unknowns that have no derivative in time solved for. */
export function initialState(prepared: Prepared): Float64Array {
  const { setup, discretisation } = prepared;
  const u = discretisation.initial();
  if (setup.model.equations.every(({ capacity }) => !isZero(capacity))) return u;
  try {
    return settle(systemOf(prepared), 0, u);
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    throw new InputError(`at the start, ${error.message}`, { place: { path: ["initial"] } });
  }
}

/** The search is costly, and the targets, the barriers and the start all ask for it. */
const rangesOfData = new WeakMap<Prepared, Range[]>();

/** The least and the greatest value of an unknown at the start, by the formulas rather than their projection. */
function rangeAtStart(prepared: Prepared, block: number, u: Float64Array): Range {
  const { setup, discretisation } = prepared;
  const { space, system } = discretisation;
  const { initial, capacity } = setup.model.equations[block];
  if (isZero(capacity)) return rangeOf(blockOf(space, u, block));
  const known = rangesOfData.get(prepared) ?? [];
  if (known[block]) return known[block];
  const [low, high] = [negate(initial.formula), initial.formula].map((formula) =>
    maximum(new Coefficient(formula, setup.geometry, initial.place), Math.max(2, space.order), { t: 0 }),
  );
  const given = system.fixed.values
    .at(0)
    .filter((_, j) => Math.floor(system.fixed.dofs[j] / space.size) === block);
  known[block] = rangeOf([-low, high, ...given]);
  rangesOfData.set(prepared, known);
  return known[block];
}

/** The levels of `until`, each with the side from which it is approached. */
export function targetsOf(prepared: Prepared, u: Float64Array): Target[] {
  const { model } = prepared.setup;
  return model.until.map(({ unknown, value, place }) => {
    const part = unknownNames(model).indexOf(unknown);
    if (!Number.isFinite(value)) return { part, value, side: value > 0 ? 1 : -1, singular: true };
    const [low, high] = rangeAtStart(prepared, part, u);
    const near = 1e-13 * Math.max(-low, high) + 1e-8 * (high - low);
    if (value >= low - near && value <= high + near) {
      const range = low === high ? `is ${shown(low)}` : `goes from ${shown(low)} to ${shown(high)}`;
      throw new InputError(
        `the level ${unknown} = ${shown(value)} is already met at the start, where ${unknown} ${range}`,
        {
          place,
          hint: "The run stops when the level is first reached anywhere, the boundary included.",
        },
      );
    }
    const side = value > high ? 1 : -1;
    return { part, value, side, singular: isSingularAt(prepared, u, { part, value }, side > 0 ? high : low) };
  });
}

/** Levels that `until` does not name, but beyond which the solution cannot be followed. */
export function barriersOf(prepared: Prepared, u: Float64Array, named: readonly Target[]): Target[] {
  const { model } = prepared.setup;
  return writtenEquations(model).flatMap(({ unknown }, part) =>
    poleLevels(model, unknown).flatMap((value): Target[] => {
      const [low, high] = rangeAtStart(prepared, part, u);
      const side = value > high ? 1 : -1;
      const shielded = named.some(
        (other) => other.part === part && other.side === side && side * other.value <= side * value,
      );
      const isFree = (value > high || value < low) && !shielded;
      return isFree && isSingularAt(prepared, u, { part, value }, side > 0 ? high : low)
        ? [{ part, value, side, singular: true }]
        : [];
    }),
  );
}

/**
 * The state from which to march. The projection of data that jump overshoots them. If that takes it near a level,
 * the shortest backward Euler step that smooths it out is taken first: it reads the projection only through
 * its moments, which are right.
 */
export function startOf(
  prepared: Prepared,
  u: Float64Array,
  targets: readonly Target[],
  controlled: boolean,
): State {
  const { setup, discretisation } = prepared;
  const { space, remainder } = discretisation;
  const finite = targets.filter(({ value }) => Number.isFinite(value));
  const ranges = finite.map(({ part }) => rangeAtStart(prepared, part, u));
  const overshoots = (v: Float64Array, share: number): boolean =>
    finite.some((target, i) => {
      const top = target.side > 0 ? ranges[i][1] : -ranges[i][0];
      return lookoutOf(prepared).top(target, v) > top + share * (target.side * target.value - top);
    });
  if (!overshoots(u, 1 / 2)) {
    // A formula that is out of range for the initial data is the user's fault, not a step's.
    remainder?.load({ t: Number.MIN_VALUE ** 0.25 * Math.min(1, setup.model.time?.end ?? 1), u });
    return { t: 0, u };
  }
  const system = systemOf(prepared);
  const tame = u.slice();
  for (const [i, { part }] of finite.entries())
    blockOf(space, tame, part).fill((ranges[i][0] + ranges[i][1]) / 2);
  const lag = addScaled(tame.slice(), -1, u);
  const rate = discretisation.system.stiffness(0, u);
  for (const i of discretisation.system.fixed.dofs) rate[i] = 0;
  discretisation.system.solveMass(0, rate);
  const shortest = (0.01 * maxNorm(lag)) / maxNorm(rate);
  for (
    let k = shortest;
    controlled &&
    k < 1e5 * shortest &&
    k < (setup.model.time?.saved?.[1] ?? setup.model.time?.end ?? 0) / 100;
    k *= 3
  ) {
    const stage = { shift: 1 / k, t: k, u: tame, lag: lag.map((value) => value / k) };
    const next = attempt(() => addScaled(implicitSolver(system, { careful: true })(stage), 1, tame));
    if (!(next instanceof StepFailure) && !overshoots(next, 1 / 10)) return { t: k, u: next };
  }
  throw new InputError(
    "on this mesh the initial data overshoot most of the way to a level at which the run would end",
    {
      place: setup.model.equations[finite[0].part].initial.place,
      hint: "Data that jump do so. Use space.mass lumped, or smooth the jump.",
    },
  );
}
