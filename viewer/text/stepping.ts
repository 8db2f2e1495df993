import { isMapping } from "../../src/problem/schema.js";
import { methodNamed, STEPLESS } from "../../src/time/methods.js";
import type { Draft } from "./draft.js";

const DEFAULT_STEPS = 100;

const wordOf = (method: unknown): string => String(method).trim().toLowerCase();

/** Whether a formula holds only numbers, and names defined as such. */
function isConstant(formula: unknown, define: unknown, depth = 0): boolean {
  if (typeof formula !== "string") return typeof formula === "number";
  const names = formula.match(/(?<![\d.])\p{L}[\p{L}\p{M}\d_]*/gu) ?? [];
  return names.every(
    (name) =>
      name === "pi" || (depth < 8 && isMapping(define) && isConstant(define[name], define, depth + 1)),
  );
}

const formulasOf = (draft: Draft): string =>
  JSON.stringify(["define", "equation", "boundary"].map((key) => draft.get(key)));

const hasMemory = (draft: Draft): boolean => /\bcaputo\s*\(/.test(formulasOf(draft));

/** Whether the data may jump or bend in time. */
function mayBeAbrupt(draft: Draft): boolean {
  const data = formulasOf(draft);
  return /\bt\b/.test(data) && /[<>≤≥]|\b(if|abs|sign|floor|mod|min|max)\s*\(/.test(data);
}

/** The keys under `time` that a method would refuse, as they stand. */
function refusedKeys(draft: Draft, word: string): string[] {
  const all = ["steps", "grading", "step", "cycles"];
  const before = wordOf(draft.get("time", "method"));
  // For contour, `steps` is a number of nodes.
  if (before === "contour") return word === before ? all.slice(1) : all;
  const step = draft.get("time", "step");
  const even = isConstant(step, draft.get("define"));
  if (word === "auto") return even || !hasMemory(draft) ? ["cycles"] : ["cycles", "step"];
  if (Object.hasOwn(STEPLESS, word)) return all;
  const method = methodNamed(word);
  // Its steps must be below a limit that depends on the mesh, which the solver finds.
  // On the way to a level, a formula for them is part of the scheme.
  if (method.name === "explicit-euler")
    return draft.get("until") == null || even ? all : all.filter((key) => key !== "step");
  const keys = method.name === "euler" ? [] : ["cycles"];
  if (!("formula" in method))
    return method.needs === "equal steps" ? [...keys, "grading", ...(even ? [] : ["step"])] : keys;
  if (method.grading) return even ? keys : [...keys, "step"];
  const count = Number(draft.get("time", "end")) / Number(step);
  return [...keys, "grading", ...(Math.abs(count - Math.round(count)) <= 1e-9 ? [] : ["step"])];
}

/** About the usual number of steps for a run that stops after `duration`, whether or not it has an end. */
function giveSteps(draft: Draft, duration?: number): void {
  const end = draft.get("time", "end");
  const round = (value: number): number => +value.toPrecision(1);
  if (end == null) draft.set(["time", "step"], round((duration || 1) / DEFAULT_STEPS));
  else draft.set(["time", "steps"], round(DEFAULT_STEPS * Math.max(1, Number(end) / (duration || NaN) || 1)));
}

/** Sets `time.method` in a problem whose `time` is a mapping, and fits the steps to it. */
export function setMethod(draft: Draft, name: string, duration?: number): void {
  const word = wordOf(name);
  const refused = refusedKeys(draft, word);
  draft.set(["time", "method"], name);
  for (const key of refused) draft.remove(["time", key]);
  const method = Object.hasOwn(STEPLESS, word) ? undefined : methodNamed(word);
  const isOpen = draft.get("time", "steps") == null && draft.get("time", "step") == null;
  if (method && isOpen && draft.get("until") != null) {
    // Up to a level, the solver can choose neither equal steps, nor steps with memory, nor stable ones for a predictor.
    if ("formula" in method || method.needs === "equal steps" || method.name === "pade-trapezoid")
      giveSteps(draft, duration);
    return;
  }
  // The solver cannot choose equal steps with memory for such data.
  if (method && "formula" in method && !method.grading && isOpen && mayBeAbrupt(draft))
    draft.set(["time", "steps"], DEFAULT_STEPS);
}
