import { marchAdaptively } from "./adaptive.js";
import { radau } from "./collocation.js";
import type { Control } from "./control.js";
import { asOrdinary } from "./fractional/augmented.js";
import type { Run } from "./run.js";

/** The number of Radau stages that suits a tolerance. */
export const stagesFor = (tolerance: number): number => (tolerance < 1e-7 ? 5 : 3);

/** Solves any run to a tolerance, by Radau IIA with controlled steps. `order` is that of the derivative. */
export function solveControlled(run: Run, order: number, tolerance: number, control?: Control): void {
  marchAdaptively(
    order < 1 ? asOrdinary(run, order, tolerance) : run,
    radau(stagesFor(tolerance)),
    tolerance,
    control,
  );
}
