import { InputError } from "../errors.js";
import { grouped } from "../numerals.js";
import { filesNamed } from "../problem/files.js";
import { checkParameter } from "../problem/parameter.js";
import type { Problem } from "../problem/problem.js";
import { type Checked, checkShape, isMapping } from "../problem/schema.js";
import { modelOf } from "../solve/solve.js";
import type { Task } from "./task.js";
import type { Run, SweepOptions } from "./types.js";

export const MAX_CASES = 100_000;
/** A fault that so many cases from all over a sweep share, word for word, is not one of their values. */
const WITNESSES = 200;

export type Values = Run["values"];

/** A sweep that has passed its checks, and needs no more from the disk. */
export interface Plan {
  readonly problem: Checked;
  readonly files: Task["files"];
  readonly cases: readonly Values[];
}

/** The same for the same case, in whatever order its names come. */
export const idOf = (values: Values): string =>
  JSON.stringify(Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1)));

export const named = (values: Values): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${+value.toPrecision(12)}`)
    .join(", ");

export const problemAt = (problem: Checked, values: Values): Checked => ({
  ...problem,
  define: { ...problem.define, ...values },
});

function casesOf(problem: Problem, vary: SweepOptions["vary"]): Values[] {
  const lists = isMapping(vary) ? Object.entries(vary) : [];
  if (lists.length === 0)
    throw new InputError("there is nothing to vary", { hint: "Give values, as in vary: { k: [1, 2] }." });
  for (const [name, list] of lists) {
    checkParameter(problem, name, () => true);
    if (!Array.isArray(list) || list.length === 0 || ![...list].every(Number.isFinite))
      throw new InputError(`the values of "${name}" must be a list of one or more finite numbers`);
  }
  const count = lists.reduce((product, [, list]) => product * list.length, 1);
  if (count > MAX_CASES)
    throw new InputError(
      `there are ${grouped(count)} cases, and a sweep takes at most ${grouped(MAX_CASES)}`,
    );
  return lists.reduce<Values[]>(
    // Adding 0 turns -0 into 0, as JSON does.
    (cases, [name, list]) =>
      cases.flatMap((values) => list.map((value) => ({ ...values, [name]: value + 0 }))),
    [{}],
  );
}

/** Throws the fault of the first case, unless some case passes the checks that need no mesh. */
async function checkSome(problem: Checked, cases: readonly Values[], directory?: string): Promise<void> {
  const stride = Math.ceil(cases.length / WITNESSES);
  const spread = cases.filter((_, i) => i % stride === 0 || i === cases.length - 1);
  const messages = new Set<string>();
  let first: InputError | undefined;
  for (const group of stride > 1 ? [spread, cases] : [cases]) {
    for (const values of group) {
      try {
        await modelOf(problemAt(problem, values), directory);
        return;
      } catch (error) {
        if (!(error instanceof InputError)) return;
        first ??= error;
        messages.add(error.message);
      }
    }
    if (messages.size === 1) break;
  }
  throw first;
}

export async function planOf(
  given: Problem,
  { vary, directory }: Pick<SweepOptions, "vary" | "directory">,
): Promise<Plan> {
  const problem = checkShape(given);
  const cases = casesOf(given, vary);
  await checkSome(problem, cases, directory);
  return { problem, cases, files: await filesNamed(problem, directory ?? ".") };
}
