import { InputError } from "../errors.js";
import { isLinear, type Model } from "../problem/model.js";
import { checkParameter } from "../problem/parameter.js";
import type { Problem } from "../problem/problem.js";
import { modelOf } from "../solve/solve.js";
import type { CriticalOptions } from "./types.js";

/** A problem as a function of one defined number, over a range. */
export class Family {
  readonly ends: readonly [number, number];
  readonly warnings = new Set<string>();

  constructor(
    private readonly problem: Problem,
    private readonly options: CriticalOptions,
  ) {
    const { parameter, between } = options;
    checkParameter(problem, parameter, (value) => Number.isFinite(Number(value)));
    if (between?.length !== 2 || !between.every(Number.isFinite) || between[0] === between[1])
      throw new InputError("between takes two different numbers", { hint: "Give a value on each side." });
    this.ends = [Math.min(...between), Math.max(...between)];
  }

  named(value: number): string {
    return `${this.options.parameter} = ${+value.toPrecision(12)}`;
  }

  tell(line: string): void {
    this.options.onStep?.(line);
  }

  /** What a tolerance is relative to: the value, unless that is next to zero. */
  sizeOf(value: number): number {
    const [low, high] = this.ends;
    return Math.max(Math.abs(value), (low < 0 && high > 0 ? 1e-3 : 1e-9) * (high - low));
  }

  /** A term may vanish at one end. */
  async isLinear(): Promise<boolean> {
    return (await this.at(this.ends[0], isLinear)) && this.at(this.ends[1], isLinear);
  }

  /** Does a job on the model at a value. Bad input is told with that value, which is not the file's. */
  async at<T>(value: number, job: (model: Model) => T): Promise<T> {
    const { problem, options } = this;
    try {
      const define = { ...problem.define, [options.parameter]: value };
      return job(await modelOf({ ...problem, define }, options.directory));
    } catch (error) {
      if (error instanceof InputError) error.message = `with ${this.named(value)}, ${error.message}`;
      throw error;
    }
  }
}
