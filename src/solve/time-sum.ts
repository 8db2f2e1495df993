import type { Place } from "../errors.js";
import { functionOfTime } from "../formula/compile.js";
import { dependsOn, type Expression, print } from "../formula/expression.js";
import { separate } from "../formula/structure.js";
import { addScaled } from "../linalg/vector.js";

/** A contribution that is linear in a formula. */
export interface Contribution {
  readonly formula: Expression;
  readonly place?: Place;
  /** Prepares to add the contribution of a part of the formula, at any time, to an array. */
  bind(part: Expression): (out: Float64Array, t: number) => void;
}

/** A fixed array times a function of time. */
export interface Separated {
  readonly signal: Expression;
  factor(t: number): number;
  readonly values: Float64Array;
}

/** Enough for the stages of one step, which an iteration visits again and again. */
const REMEMBERED = 12;

/** An array that depends on time. What factorises into time and space is computed only once. */
export class TimeSum {
  readonly parts: readonly Separated[];
  private readonly moving: ((out: Float64Array, t: number) => void)[] = [];
  private readonly recent = new Map<number, Float64Array>();

  constructor(
    readonly length: number,
    contributions: readonly Contribution[],
  ) {
    const parts = new Map<string, Separated>();
    for (const { formula, place, bind } of contributions) {
      for (const { time, rest } of separate(formula)) {
        if (dependsOn(rest, "t")) {
          this.moving.push(bind(rest));
          continue;
        }
        const key = print(time);
        const part = parts.get(key) ?? {
          signal: time,
          factor: functionOfTime(time, place),
          values: new Float64Array(length),
        };
        parts.set(key, part);
        bind(rest)(part.values, 0);
      }
    }
    this.parts = [...parts.values()];
    this.constant = this.separable && this.parts.every(({ signal }) => signal.kind === "number");
  }

  readonly constant: boolean;

  /** Whether `parts` is all there is. */
  get separable(): boolean {
    return this.moving.length === 0;
  }

  get isZero(): boolean {
    return this.separable && this.parts.length === 0;
  }

  /** The array at time t, which must not be changed. */
  at(time: number): Float64Array {
    const { parts, recent } = this;
    if (this.constant && parts.length === 1 && parts[0].factor(0) === 1) return parts[0].values;
    const t = this.constant ? 0 : time;
    const known = recent.get(t);
    if (known) return known;
    const sum = new Float64Array(this.length);
    for (const { factor, values } of parts) addScaled(sum, factor(t), values);
    for (const add of this.moving) add(sum, t);
    if (recent.size === REMEMBERED) recent.delete(recent.keys().next().value ?? t);
    recent.set(t, sum);
    return sum;
  }
}
