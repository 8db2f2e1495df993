/** Work and its outcome as plain data, so that it can be done anywhere. */
import { ComputationError, InputError, type InputErrorDetails, reasonOf } from "../errors.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Model } from "../problem/model.js";
import { modelOf, solveModel } from "../solve/solve.js";
import type { Study, StudyOptions } from "../study/types.js";
import type { Run } from "./types.js";

export interface Task {
  readonly problem: unknown;
  /** All the files that the problem can name. The disk is never asked. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Makes it a study rather than a solve. */
  readonly study?: Omit<StudyOptions, "directory" | "onProgress" | "signal">;
}

/** Why there is no result: bad input, a computation that cannot be done, or an accident that may not recur. */
export interface Failure extends InputErrorDetails {
  readonly kind: "refused" | "failed" | "lost";
  readonly reason: string;
}

export type Outcome =
  | { readonly kind: "solved"; readonly result: Omit<Run, "values"> }
  | { readonly kind: "studied"; readonly study: Study }
  | Failure;

/** Does the tasks, in any order, and tells the outcome of each once. */
export type Runner = (
  tasks: readonly Task[],
  tell: (index: number, outcome: Outcome) => void,
) => Promise<void>;

/** Sees the model, each mesh, and the passing of steps. It may throw to break the work off. */
export type Guard = (sight: { readonly model?: Model; readonly mesh?: Mesh }) => void;

export async function perform({ problem, files, study }: Task, guard?: Guard): Promise<Outcome> {
  const onProgress = guard && ((): void => guard({}));
  try {
    if (study) {
      const { studyIn } = await import("../study/study.js");
      return { kind: "studied", study: await studyIn(files, problem, { ...study, onProgress }) };
    }
    const model = await modelOf(problem, files);
    guard?.({ model });
    const { fields: _, ...result } = solveModel(model, { onProgress }, undefined, (mesh) =>
      guard?.({ mesh }),
    );
    return { kind: "solved", result };
  } catch (error) {
    const reason = reasonOf(error);
    if (!(error instanceof InputError))
      return { kind: error instanceof ComputationError ? "failed" : "lost", reason };
    return { kind: "refused", reason, hint: error.hint, place: error.place, position: error.position };
  }
}

export const errorOf = (failure: Failure): Error =>
  failure.kind === "refused" ? new InputError(failure.reason, failure) : new ComputationError(failure.reason);
