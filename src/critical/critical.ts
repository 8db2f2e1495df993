import type { Problem } from "../problem/problem.js";
import { heeding, inThread } from "../solve/thread.js";
import { Family } from "./family.js";
import { Runs } from "./runs.js";
import { steadyLimit } from "./steady.js";
import { threshold } from "./transient.js";
import type { Critical, CriticalOptions } from "./types.js";

/**
 * The value of a defined number at which the outcome changes between reaching `until` and settling, or at which
 * a steady problem folds. Bad input throws an `InputError`; a search that cannot be completed gives the status `failed`.
 */
export async function critical(problem: Problem, options: CriticalOptions): Promise<Critical> {
  const found = options.signal && (await inThread<Critical>("critical", problem, options));
  if (found) return found;
  const family = new Family(problem, heeding(options));
  const runs = new Runs(family);
  const model = await family.at(family.ends[0], (own) => own);
  const findings = await (model.time ? threshold(family, runs, model) : steadyLimit(family, model));
  return {
    status: findings.reason ? "failed" : "found",
    parameter: options.parameter,
    ...findings,
    runs: runs.count,
    warnings: [...model.warnings, ...runs.warnings, ...family.warnings],
  };
}
