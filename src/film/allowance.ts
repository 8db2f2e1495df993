const MAX_STILLS = 241;

/** Chooses evenly which states of a run become stills, so that all of them together stay within a budget. */
export class Allowance {
  /** By the time of each still. */
  private readonly costs = new Map<number, number>();
  private spent = 0;
  private stride = 1;
  /** The number of times offered, the latest of them, and its number when a still was last granted. */
  private offered = 0;
  private latest = Number.NEGATIVE_INFINITY;
  private granted = Number.NEGATIVE_INFINITY;

  /** `expected` is the number of times that the run will offer, or 0 if that is not known. */
  constructor(
    private readonly budget: number,
    private readonly expected: number,
  ) {}

  /** Whether to take a still of about this cost. A run that goes back takes the same times again. */
  grants(time: number, cost: number): boolean {
    if (time <= this.latest) return this.costs.has(time);
    this.latest = time;
    const index = this.offered++;
    if (index > 0) {
      // A run that outlasts what was expected may well go on for as long again.
      const ahead = (index < this.expected ? this.expected - 1 : 2 * index) - this.granted;
      const room = Math.min(MAX_STILLS - this.costs.size, Math.floor((this.budget - this.spent) / cost));
      // The last state is always taken, and needs its room.
      if (room < 2) return false;
      this.stride = Math.max(this.stride, Math.ceil(ahead / room));
      if (index - this.granted < this.stride) return false;
    }
    this.granted = index;
    return true;
  }

  charge(time: number, cost: number): void {
    this.spent += cost - (this.costs.get(time) ?? 0);
    this.costs.set(time, cost);
  }
}
