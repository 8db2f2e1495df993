import { InputError } from "../errors.js";
import { times } from "../formula/algebra.js";
import { literal } from "../formula/expression.js";
import { isLinear, type Model } from "../problem/model.js";
import { MAX_STEPS, type Timing } from "../problem/timing.js";
import { clockOf, orderOf, powerOf } from "../solve/caputo.js";
import { chosenMethod, gradingOf, isFractional } from "../solve/choice.js";
import type { Orders, Study } from "./types.js";

export type Plan = Pick<Study, "refine" | "errors">;

/** Where a study in time starts if the problem gives no steps. */
const FIRST = { steps: 10, nodes: 4 };
/** The time error that a study in space leaves to a method that can reach it. */
const NEGLIGIBLE = { linear: 1e-11, nonlinear: 1e-8 };

/** The times that fixed steps reach, where they are known beforehand. */
function nodesOf(model: Model, time: Timing): number[] | undefined {
  const { end, steps, step } = time;
  const grading = gradingOf(model, time);
  const length = step?.formula.kind === "number" ? step.formula.value : undefined;
  const count = steps ?? (length && length > 0 ? Math.ceil(end / length - 1e-9) : undefined);
  if (count === undefined || count > 1e6) return undefined;
  const at = (n: number): number => (length ? n * length : end * (n / count) ** grading);
  return [...Array.from({ length: count }, (_, n) => at(n)), end];
}

/** The times at which errors are taken, after a leading 0. Those of a level are among the next level's. */
function timesOf(model: Model, time: Timing, { errors }: Plan, first: Timing): readonly number[] | undefined {
  if (errors === "end") return undefined;
  const stepped = typeof chosenMethod(model, time) !== "string";
  if (errors === "max") {
    const even = Array.from({ length: 33 }, (_, i) => (time.end * i) / 32);
    return (stepped ? nodesOf(model, time) : undefined) ?? time.saved ?? even;
  }
  const nodes = stepped ? nodesOf(model, first) : undefined;
  if (nodes) return time.saved ?? nodes.filter((_, n) => (n & (n - 1)) === 0 || n === nodes.length - 1);
  return time.saved ?? [0, ...Array.from({ length: 9 }, (_, j) => time.end * 2 ** (j - 8))];
}

function refinedInTime(model: Model, time: Timing, level: number): Timing {
  if (time.step)
    return { ...time, step: { ...time.step, formula: times(time.step.formula, literal(2 ** -level)) } };
  const steps =
    (time.steps ?? (chosenMethod(model, time) === "contour" ? FIRST.nodes : FIRST.steps)) * 2 ** level;
  if (steps <= MAX_STEPS) return { ...time, steps };
  throw new InputError(`the last level would take more than ${MAX_STEPS} steps`, {
    hint: "Ask for fewer levels.",
  });
}

/** Whether the method can make the error in time negligible. */
export function isAccurate(model: Model, time: Timing): boolean {
  const method = chosenMethod(model, time);
  return typeof method === "string" || (!isFractional(method) && (method.estimateOrder ?? 0) >= 4);
}

/** How often the step is halved with the mesh. On the way to an event, an explicit one must keep to h². */
function halvings(model: Model, time: Timing, { refine }: Plan): number {
  const method = chosenMethod(model, time);
  const explicit = typeof method !== "string" && method.name.startsWith("explicit");
  return explicit && refine === "both" && model.until.length > 0 ? 2 : 1;
}

/** The model of one level, but for its mesh. */
export function modelAt(model: Model, plan: Plan, level: number): Model {
  if (!model.time) return model;
  const at = (time: Timing, n: number): Timing =>
    plan.refine === "space" ? time : refinedInTime(model, time, n * halvings(model, time, plan));
  const time = at(model.time, level);
  const tolerance = isAccurate(model, time)
    ? Math.min(
        model.tolerance,
        isLinear(model) && model.equations.length === 1 ? NEGLIGIBLE.linear : NEGLIGIBLE.nonlinear,
      )
    : model.tolerance;
  return {
    ...model,
    tolerance,
    time: { ...time, spacing: undefined, saved: timesOf(model, time, plan, at(model.time, 0)) },
  };
}

function orderInTime(model: Model, time: Timing, { errors }: Plan): number {
  const method = chosenMethod(model, time);
  if (typeof method === "string") return Number.POSITIVE_INFINITY;
  if (!isFractional(method)) return method.order;
  const grading = gradingOf(model, time) * powerOf(clockOf(model.equation, time.end), time.end);
  return +method.orders(orderOf(model.equation), grading)[errors === "max" ? "max" : "end"].toPrecision(6);
}

/** The orders for a smooth solution, and the power of t that rough data cost (Thomée 2006, Theorems 3.2, 7.2). */
export function expectations(model: Model, plan: Plan): { expected: Orders; power?: number } {
  const { space, time, equation } = model;
  const { refine } = plan;
  const r = space.order + 1;
  const q = time && refine !== "space" ? orderInTime(model, time, plan) : Number.POSITIVE_INFINITY;
  if (refine === "time")
    return Number.isFinite(q) ? { expected: { L2: q, H1: q, max: q }, power: -q } : { expected: {} };
  const [value, gradient] = [r, space.method === "mixed" ? r : r - 1].map((order) => Math.min(order, q));
  return {
    expected: { L2: value, H1: gradient, max: value },
    power: q < r ? -q : -orderOf(equation) * (orderOf(equation) < 1 ? 1 : r / 2),
  };
}
