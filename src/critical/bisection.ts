import { ComputationError } from "../errors.js";
import type { Family } from "./family.js";
import { type Runs, reaches, type Trial } from "./runs.js";

/** A range over several powers of ten is halved in the logarithm. */
function middleOf(a: number, b: number): number {
  return a * b > 0 && Math.max(a / b, b / a) > 4 ? Math.sign(a) * Math.sqrt(a * b) : (a + b) / 2;
}

/** Two runs with different outcomes. They are a valid bracket at all times, so a failure loses nothing. */
export class Bisection {
  /** `pair` is ascending, and was found on `rung`. */
  constructor(
    private readonly family: Family,
    private readonly runs: Runs,
    public pair: readonly [Trial, Trial],
    private rung: number,
  ) {}

  /** Narrows the bracket until the next finer rung has its threshold within the tolerance of the middle. */
  async converge(tolerance: number): Promise<void> {
    for (let holds = false; !holds; ) {
      const radius = await this.narrow(tolerance);
      this.rung++;
      holds = await this.surround((this.pair[0].value + this.pair[1].value) / 2, radius);
    }
  }

  /** Gives the error that is allowed, and leaves half of it for the difference between the rungs. */
  private async narrow(tolerance: number): Promise<number> {
    for (;;) {
      const [low, high] = this.pair;
      const middle = middleOf(low.value, high.value);
      const radius = 0.99 * tolerance * this.family.sizeOf(middle);
      if (high.value - low.value <= radius) return radius;
      const trial = await this.runs.at(middle, this.rung);
      this.pair = reaches(trial) === reaches(low) ? [trial, high] : [low, trial];
    }
  }

  /** Brackets anew, outwards from a centre. Tells whether the first radius was enough. */
  private async surround(centre: number, radius: number): Promise<boolean> {
    const { family, runs, rung } = this;
    const [least, most] = family.ends;
    const run = (offset: number): Promise<Trial> =>
      runs.at(Math.min(most, Math.max(least, centre + offset)), rung);
    const lowReaches = reaches(this.pair[0]);
    let inner = await run(-radius);
    const direction = reaches(inner) === lowReaches ? 1 : -1;
    for (let offset = direction > 0 ? radius : -4 * radius; ; offset *= 4) {
      if (inner.value === (direction > 0 ? most : least))
        throw new ComputationError(`a finer run changes the outcome at the end ${family.named(inner.value)}`);
      const outer = await run(offset);
      if (reaches(outer) !== reaches(inner)) {
        this.pair = direction > 0 ? [inner, outer] : [outer, inner];
        return offset === radius;
      }
      inner = outer;
    }
  }
}
