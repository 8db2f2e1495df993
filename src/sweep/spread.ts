import { ComputationError } from "../errors.js";
import { filesNamed } from "../problem/files.js";
import { checkShape } from "../problem/schema.js";
import { checkStudy, joinStudies } from "../study/study.js";
import type { Study, StudyOptions } from "../study/types.js";
import { errorOf, type Outcome, type Runner } from "./task.js";

/** A study with a task for each variant. The levels of one stay together, since they are compared field by field. */
export async function studyBy(run: Runner, given: unknown, options: StudyOptions): Promise<Study> {
  const { directory = ".", refine, errors, levels, methods = [] } = options;
  await checkStudy(directory, given, options);
  const problem = checkShape(given);
  const files = await filesNamed(problem, directory);
  const lists = methods.length > 0 ? methods.map((method) => [method]) : [[]];
  const tasks = lists.map((list) => ({ problem, files, study: { refine, errors, levels, methods: list } }));
  const outcomes = new Map<number, Outcome>();
  await run(tasks, (index, outcome) => {
    outcomes.set(index, outcome);
    options.onProgress?.(outcomes.size / tasks.length);
  });
  const parts = tasks.map((_, index) => {
    const outcome = outcomes.get(index);
    if (outcome?.kind === "studied") return outcome.study;
    throw outcome && "reason" in outcome ? errorOf(outcome) : new ComputationError("a worker gave no study");
  });
  return joinStudies(parts);
}
