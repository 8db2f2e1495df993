import { Extent } from "./run.js";
import { partsOf, type System, sizesOf, splitByPart } from "./system.js";

/** What step control knows of a solution. It holds no vector, so it outlasts a change of mesh. */
export class Control {
  /** A step that suited the solution where the run was broken off. */
  trusted?: { readonly t: number; readonly k: number };
  /** For each part, the error that rounding alone makes. */
  noise: readonly number[] = [];
  private readonly reached: Extent[];
  // A solution that starts from nothing has no size yet. Rejected steps give a first idea of it.
  private readonly tried: Extent[];
  private readonly largestErrors: number[];
  /** The present maximum norms. */
  private sizes: readonly number[] = [];

  constructor(system: System) {
    [this.reached, this.tried] = [0, 1].map(() => partsOf(system).map(() => new Extent()));
    this.largestErrors = partsOf(system).map(() => 0);
  }

  reach(system: System, u: Float64Array): void {
    for (const [i, part] of splitByPart(system, u).entries()) this.reached[i].include(part);
    this.sizes = sizesOf(system, u);
  }

  try(system: System, u: Float64Array, errors: readonly number[]): void {
    splitByPart(system, u).forEach((part, i) => {
      this.tried[i].include(part);
      this.largestErrors[i] = Math.max(this.largestErrors[i], errors[i]);
    });
  }

  /** The error allowed in each part. */
  allowed(tolerance: number, shares: readonly number[] = []): number[] {
    return this.reached.map((reached, i) => {
      const usual = Math.max(
        reached.allowed(tolerance),
        this.tried[i].allowed(tolerance) / 100,
        1e-9 * tolerance * this.largestErrors[i],
      );
      return Math.max(usual * (shares[i] ?? 1), 3e-14 * this.sizes[i], 1000 * (this.noise[i] ?? 0), 1e-300);
    });
  }
}
