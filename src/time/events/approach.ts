import { type Mark, type PowerLaw, powerLawThrough } from "./power-law.js";

/** A level that one part of the solution may reach. */
export interface Target {
  readonly part: number;
  /** It may be infinite. */
  readonly value: number;
  /** 1 if it lies above the start, and -1 if below. */
  readonly side: 1 | -1;
  /** Whether the equation, or its slope, is infinite there. */
  readonly singular: boolean;
}

/** Marks are set where the pace has halved. */
interface Milestone extends Mark {
  readonly pace: number;
  readonly law?: PowerLaw;
}

export interface Law extends PowerLaw {
  /** The change of the time since the last fit. */
  readonly error: number;
  /** Whether the exponent holds. One that sinks slowly is that of a logarithm, or of a limit that is still far off. */
  readonly firm: boolean;
}

/** A law is fitted to milestones that are at most so many apart. */
const STRIDE = 3;

/**
 * How near a target has come, and how fast. The top is the largest value of side · u. The gap is its distance
 * from a finite level, and its reciprocal for an infinite one, so both kinds end at a gap of zero.
 */
export class Approach {
  /** How much the top rose in the last step, and how fast. */
  rise = 0;
  speed = 0;
  /** The time in which the gap would fall by the factor e. */
  pace = Number.POSITIVE_INFINITY;
  /** Whether the present approach is known to end short of the level. */
  blocked = false;
  private previous?: Mark;
  private milestones: Milestone[] = [];

  constructor(
    readonly target: Target,
    public top: number,
  ) {}

  get finite(): boolean {
    return Number.isFinite(this.target.value);
  }

  gapAt(top: number): number {
    const { side, value } = this.target;
    return this.finite ? side * value - top : 1 / Math.max(0, top);
  }

  topAt(gap: number): number {
    const { side, value } = this.target;
    return this.finite ? side * value - gap : 1 / gap;
  }

  get gap(): number {
    return this.gapAt(this.top);
  }

  /** Takes a step of length k that ends at t. Tells whether it has set a milestone. */
  advance(t: number, k: number, top: number): boolean {
    const before = this.gap;
    this.previous = { t: t - k, gap: before };
    this.rise = top - this.top;
    this.speed = this.rise / k;
    this.top = top;
    const { gap } = this;
    if (gap <= 0) return false;
    const pace =
      gap < before && Number.isFinite(before) ? k / Math.log(before / gap) : Number.POSITIVE_INFINITY;
    this.pace = pace;
    if (pace > 3 * (this.milestones.at(-1)?.pace ?? pace)) [this.milestones, this.blocked] = [[], false];
    const { milestones } = this;
    if (!(pace < (milestones.at(-1)?.pace ?? Number.POSITIVE_INFINITY) / 1.9)) return false;
    const stride = Math.min(STRIDE, milestones.length >> 1);
    const [first, second] = [2, 1].map((n) => milestones[milestones.length - n * stride]);
    milestones.push({ t, gap, pace, law: first && powerLawThrough(first, second, { t, gap }) });
    return true;
  }

  /** Goes back to an earlier time, perhaps on another mesh. */
  resume(t: number, top: number): void {
    this.top = top;
    this.milestones = this.milestones.filter((milestone) => milestone.t <= t);
  }

  /**
   * The latest law. There is none while the exponent withers, as it
   * does for a top that speeds up and yet stops short of the level.
   */
  law(): Law | undefined {
    const [last, before, , , , , early] = this.milestones.toReversed().map(({ law }) => law);
    if (!last || !before || this.milestones.length < 5) return undefined;
    const kept = early ? last.exponent / early.exponent : (last.exponent / before.exponent) ** 6;
    if (kept < 0.65 || last.exponent < 0.01) return undefined;
    return { ...last, error: Math.abs(last.time - before.time), firm: kept > 0.92 };
  }

  /** A mesh that does not follow a singular approach turns its very end into a plain crossing. That is left out. */
  exponent(): number | undefined {
    const all = this.milestones.flatMap(({ law }) => law?.exponent ?? []);
    const last = all.at(-1);
    if (!this.finite || !this.target.singular || last === undefined || Math.abs(last - 1) > 0.2) return last;
    const lower = all.filter((exponent) => exponent < 0.8).sort((a, b) => a - b);
    const median = lower[lower.length >> 1];
    return lower.filter((exponent) => Math.abs(exponent / median - 1) < 0.15).length >= 3 ? median : last;
  }

  /** The gap at some time before the level was reached. */
  gapBefore(time: number, span: number, exponent: number): number {
    const marks = [...this.milestones, ...(this.previous ? [this.previous] : [])].sort((a, b) => a.t - b.t);
    const mark = marks.findLast(({ t }) => time - t >= span) ?? marks[0];
    return mark.gap * (span / (time - mark.t)) ** exponent;
  }
}
