import { InputError } from "../errors.js";
import type { Folder } from "../problem/files.js";
import { hasExact, type Model } from "../problem/model.js";
import type { Problem } from "../problem/problem.js";
import { chosenMethod } from "../solve/choice.js";
import { modelOf } from "../solve/solve.js";
import { heeding, inThread } from "../solve/thread.js";
import { suggest } from "../spelling.js";
import { runEventLevels } from "./event-levels.js";
import { expectations, isAccurate, modelAt, type Plan } from "./ladder.js";
import { runLevels } from "./levels.js";
import type { Convergence, Level, Study, StudyOptions } from "./types.js";
import { variantOf } from "./variants.js";

const MAX_LEVELS = 16;

type Errors = Readonly<Record<string, number>>;

/** log₂ of the ratios, where both errors are positive. */
export function ordersBetween(coarse: Errors = {}, fine: Errors = {}): Record<string, number> {
  const orders = Object.keys(fine).map((name): [string, number] => [
    name,
    Math.log2(coarse[name] / fine[name]),
  ]);
  return Object.fromEntries(orders.filter(([, order]) => Number.isFinite(order)));
}

function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value))
    throw new InputError(`${name} cannot be "${value}"`, { hint: suggest(String(value), choices) });
}

/** An exact solution does not tell the time of an event. */
const isAgainstExact = (model: Model): boolean => hasExact(model) && model.until.length === 0;

function checkEventPlan(model: Model, { refine, errors }: Plan): void {
  const { time } = model;
  if (errors !== "end") {
    throw new InputError(`with until, the time of the event is studied, so errors cannot be "${errors}"`, {
      place: { path: ["until"], ofKey: true },
      hint: "To study the solution before the event, give an end time in place of until.",
    });
  }
  if (!time || time.steps !== undefined || time.step || (refine === "space" && isAccurate(model, time)))
    return;
  const cause =
    refine === "space" ? `${time.method} would choose other steps on each mesh` : "there is no step to halve";
  throw new InputError(`with until, ${cause}`, {
    place: { path: ["until"], ofKey: true },
    hint: "Give time.step, as a number or a formula, or refine in space with method auto.",
  });
}

function checkPlan(model: Model, { refine, errors }: Plan, levels: number): void {
  const [{ time, until }, exact] = [model, isAgainstExact(model)];
  if (until.length > 0) checkEventPlan(model, { refine, errors });
  if (!time && (refine !== "space" || errors !== "end")) {
    throw new InputError("the problem is steady, so there is no time to study", { hint: "Refine in space." });
  }
  if (time && chosenMethod(model, time) === "krylov" && refine !== "space") {
    throw new InputError("krylov has no steps to refine", {
      place: { path: ["time", "method"] },
      hint: "Refine in space, or use radau(3).",
    });
  }
  const least = (errors === "history" ? 1 : 2) + Number(!exact);
  if (Number.isInteger(levels) && levels >= least && levels <= MAX_LEVELS) return;
  throw new InputError(`levels must be a whole number from ${least} to ${MAX_LEVELS}, not ${levels}`, {
    hint: exact
      ? undefined
      : until.length > 0
        ? "An order takes three times of the event."
        : 'Without "exact", each error takes two levels.',
  });
}

function convergenceOf(method: string, plain: readonly Level[], model: Model, plan: Plan): Convergence {
  const levels = plain.map((level, i) =>
    level.norms && i > 0
      ? { ...level, order: ordersBetween({ ...plain[i - 1].norms }, { ...level.norms }) }
      : level,
  );
  const [last, before] = levels.filter(({ error }) => error).reverse();
  const { expected, power } = expectations(modelAt(model, plan, 0), plan);
  const eventOrder = last?.event?.order;
  return {
    method,
    levels,
    order: last?.order ?? {},
    reportOrder: ordersBetween(before?.error, last?.error),
    ...(eventOrder !== undefined && { eventOrder }),
    expected: model.until.length > 0 ? {} : expected,
    ...(plan.errors === "history" && power !== undefined && { expectedPower: power }),
  };
}

/** Solves a problem on finer and finer meshes or steps, and gives the errors and their orders. */
export async function study(problem: Problem, options: StudyOptions = {}): Promise<Study> {
  const found = options.signal && (await inThread<Study>("study", problem, options));
  return found ?? studyIn(options.directory, problem, heeding(options));
}

/** Makes every check that needs no mesh, and gives the model of each variant. */
export async function checkStudy(
  folder: Folder | undefined,
  problem: unknown,
  { refine = "space", errors = "end", levels: count = 4, methods = [] }: StudyOptions,
): Promise<{ models: Model[]; plan: Plan; count: number }> {
  checkChoice("refine", refine, ["space", "time", "both"]);
  checkChoice("errors", errors, ["end", "max", "history"]);
  const plan = { refine, errors };
  const problems = methods.length > 0 ? methods.map((variant) => variantOf(problem, variant)) : [problem];
  const models = await Promise.all(problems.map((p) => modelOf(p, folder)));
  for (const model of models) checkPlan(model, plan, count);
  return { models, plan, count };
}

function warningsAbout(model: Model, plan: Plan, { levels }: Convergence): string[] {
  const [{ time }, { refine }] = [model, plan];
  if (!time) return [];
  const warnings: string[] = [];
  if (hasExact(model) && refine !== "both" && levels.slice(-2).some(({ order }) => (order?.L2 ?? 1) < 0.25)) {
    const other = refine === "time" ? "the mesh" : "the time steps";
    warnings.push(
      `The error has stopped falling: it may be that of ${other}, or rounding. Without "exact", the levels are compared with each other.`,
    );
  }
  if (
    refine === "space" &&
    time.steps === undefined &&
    !time.step &&
    modelAt(model, plan, 0).tolerance > 1e-8
  ) {
    warnings.push(
      "Each level chooses its own steps, so the error in time can hide that in space. Give time.steps, or use method auto.",
    );
  }
  return warnings;
}

/** One study from those of its variants. */
export function joinStudies(parts: readonly Study[]): Study {
  const labelled = ({ method }: Study, text: string): string =>
    parts.length > 1 ? `${method}: ${text}` : text;
  const [reason] = parts.flatMap((part) => (part.reason ? [labelled(part, part.reason)] : []));
  const { status: _status, reason: _reason, ...first } = parts[0];
  return {
    status: reason ? "failed" : "finished",
    ...(reason && { reason }),
    ...first,
    ...(first.methods && { methods: parts.flatMap(({ methods = [] }) => methods) }),
    warnings: [...new Set(parts.flatMap((part) => part.warnings.map((warning) => labelled(part, warning))))],
  };
}

export async function studyIn(
  folder: Folder | undefined,
  problem: unknown,
  options: StudyOptions,
): Promise<Study> {
  const { models, plan, count } = await checkStudy(folder, problem, options);
  const parts = models.map((model, i): Study => {
    const { levels, results } = (model.until.length > 0 ? runEventLevels : runLevels)(
      model,
      plan,
      count,
      (fraction) => options.onProgress?.((i + fraction) / models.length),
    );
    const last = results[results.length - 1];
    const variant = options.methods?.[i];
    const convergence = convergenceOf(variant ?? last.method, levels, model, plan);
    return {
      status: last.reason ? "failed" : "finished",
      ...(last.reason && { reason: `level ${results.length}: ${last.reason}` }),
      ...plan,
      against: isAgainstExact(model) ? "exact" : "next level",
      ...convergence,
      ...(variant !== undefined && { methods: [convergence] }),
      warnings: [...last.warnings, ...warningsAbout(model, plan, convergence)],
    };
  });
  return joinStudies(parts);
}
