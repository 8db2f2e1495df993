import { counted, grouped } from "../numerals.js";
import type { Problem } from "../problem/problem.js";
import { idOf, type Plan, planOf, problemAt, type Values } from "./cases.js";
import { localRunner } from "./local.js";
import { errorOf, type Outcome, type Runner } from "./task.js";
import type { Run, Sweep, SweepOptions } from "./types.js";

/** By the `idOf` their cases. */
export type Outcomes = Map<string, Outcome>;

/** Whether another try would end the same way. Memory depends on the machine, and on what else runs there. */
export const isFinal = (outcome?: Outcome): boolean =>
  outcome !== undefined &&
  outcome.kind !== "lost" &&
  !(outcome.kind === "solved" && /enough memory/.test(outcome.result.reason ?? ""));

/** Adds the outcomes that are still wanted. */
export async function complete(
  { problem, files, cases }: Plan,
  outcomes: Outcomes,
  run: Runner,
  onCase: (fraction: number, values: Values, outcome: Outcome) => void,
): Promise<void> {
  const distinct = new Map(cases.map((values) => [idOf(values), values]));
  const open = [...distinct].filter(([id]) => !isFinal(outcomes.get(id)));
  let done = distinct.size - open.length;
  const tasks = open.map(([, values]) => ({ problem: problemAt(problem, values), files }));
  await run(tasks, (index, outcome) => {
    const [id, values] = open[index];
    outcomes.set(id, outcome);
    onCase(++done / distinct.size, values, outcome);
  });
}

function runOf(values: Values, outcome?: Outcome): Run {
  if (outcome?.kind === "solved") return { values, ...outcome.result };
  const reason = outcome && "reason" in outcome ? outcome.reason : "it has not been run";
  return {
    values,
    status: "failed",
    reason,
    report: {},
    method: "",
    dofs: 0,
    steps: 0,
    solves: 0,
    warnings: [],
  };
}

/** Some faults show only on a mesh. If every case has one, the problem is at fault. */
export function checkNotAllRefused(cases: readonly Values[], outcomes: Outcomes): void {
  const all = cases.map((values) => outcomes.get(idOf(values)));
  if (all.every((outcome) => outcome?.kind === "refused") && all[0]?.kind === "refused")
    throw errorOf(all[0]);
}

export function sweepOf(cases: readonly Values[], outcomes: Outcomes): Sweep {
  const runs = cases.map((values) => runOf(values, outcomes.get(idOf(values))));
  const failed = runs.filter(({ status }) => status === "failed").length;
  if (failed === 0) return { status: "finished", runs };
  const missing = cases.filter((values) => !outcomes.has(idOf(values))).length;
  const share = (count: number, what: string): string[] =>
    count > 0 ? [`${grouped(count)} of ${counted(cases.length, "case")} ${what}`] : [];
  const reason = [...share(failed - missing, "failed"), ...share(missing, "missing")].join(", and ");
  return { status: "failed", reason, runs };
}

/**
 * Solves a problem for each combination of values, on all cores. A case that fails is a run with the status
 * `failed`; input that is bad for every case throws an `InputError`.
 */
export async function sweep(problem: Problem, options: SweepOptions): Promise<Sweep> {
  options?.signal?.throwIfAborted();
  const run = localRunner(options?.cores, options?.signal);
  const plan = await planOf(problem, options ?? {});
  const outcomes: Outcomes = new Map();
  await complete(plan, outcomes, run, (fraction) => options.onProgress?.(fraction));
  options.signal?.throwIfAborted();
  checkNotAllRefused(plan.cases, outcomes);
  return sweepOf(plan.cases, outcomes);
}
