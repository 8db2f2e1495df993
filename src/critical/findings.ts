// The parts of a result that each way of searching gives.
import type { Family } from "./family.js";
import { type Converged, reportsAt } from "./fold.js";
import type { Critical } from "./types.js";

export type Findings = Omit<Critical, "status" | "parameter" | "runs" | "warnings">;

export const spanning = (a: number, b: number): Pick<Critical, "value" | "error"> => ({
  value: (a + b) / 2,
  error: Math.abs(b - a) / 2,
});

export function ofFold(fold: Converged, family: Family): Findings {
  const { value, error, met, nodes } = fold;
  return {
    ...(!met && {
      reason: "the tolerance is not met: finer meshes do not confirm the fold to that accuracy",
    }),
    value,
    error,
    method: "fold",
    side: value > nodes[0].value ? "above" : "below",
    report: reportsAt(fold, family),
  };
}
