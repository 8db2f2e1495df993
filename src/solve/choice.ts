import { InputError } from "../errors.js";
import type { Model } from "../problem/model.js";
import type { Timing } from "../problem/timing.js";
import { type FractionalMethod, type Method, methodNamed, STEPLESS } from "../time/methods.js";
import { clockOf, orderOf, powerOf } from "./caputo.js";

export type Choice = Method | FractionalMethod | keyof typeof STEPLESS;

const PLACE = { path: ["time", "method"] };

export const refusal = (name: string, reason: string, other: string): InputError =>
  new InputError(`${name} does not apply: ${reason}`, { place: PLACE, hint: `Use ${other}.` });

export const isFractional = (choice: Choice): choice is FractionalMethod =>
  typeof choice === "object" && "formula" in choice;

function named(text: string): Method | FractionalMethod {
  try {
    return methodNamed(text);
  } catch (error) {
    if (error instanceof InputError) error.place = PLACE;
    throw error;
  }
}

/** The method that the problem names, if it is of the right kind. `auto` on steps that the user fixed is a scheme too. */
export function chosenMethod({ equation }: Model, { method, steps, step }: Timing): Choice {
  const word = method.trim().toLowerCase();
  const order = orderOf(equation);
  if (word === "auto" && (steps !== undefined || step)) return named(order < 1 ? "l2-1sigma" : "radau(3)");
  if (Object.hasOwn(STEPLESS, word)) return word as keyof typeof STEPLESS;
  const choice = named(method);
  const { unknown } = equation;
  if (!isFractional(choice) && order < 1) {
    throw refusal(
      choice.name,
      `it is a method for dt(${unknown}), and the derivative is fractional`,
      "auto, l1, l2-1sigma or cq(2)",
    );
  }
  if (isFractional(choice) && !equation.caputo && !(equation.powers && choice.name === "product-trapezoid")) {
    throw refusal(
      choice.name,
      `it is a method for caputo(${unknown}, a), and the equation has dt(${unknown})`,
      "auto, euler or bdf(2)",
    );
  }
  return choice;
}

/** The r of the steps t = T (n/N)^r: the user's, or else that which the method needs, in the time of the scale. */
export function gradingOf(model: Model, time: Timing): number {
  const choice = chosenMethod(model, time);
  if (!time.gradingOpen || time.step || !isFractional(choice)) return time.grading;
  const r =
    (choice.grading?.(orderOf(model.equation)) ?? 1) / powerOf(clockOf(model.equation, time.end), time.end);
  // The first step must not underflow.
  return Math.min(r, 200 / Math.log10(Math.max(10, time.steps ?? 1e5)));
}
