import { zerosOf } from "../../linalg/roots.js";
import { scale } from "../../linalg/vector.js";
import { endOf, guideSeeing, type Run } from "../run.js";
import type { System } from "../system.js";

/** With a scale z and a weight w, the product w·u has a plain Caputo derivative in the time τ = z(t) - z(0). */
export interface Clock {
  /** τ at t. */
  read(t: number): number;
  weight(t: number): number;
}

/** t at τ. Powers of t are common scales, so the search is in log t. */
export function inverseOf({ read }: Clock, end: number): (tau: number) => number {
  const known = new Map<number, number>();
  return (tau) => {
    if (tau <= 0 || tau >= read(end)) return tau <= 0 ? 0 : end;
    if (known.size > 64) known.clear();
    const gap = (s: number): number => Math.log(Math.max(read(end * Math.exp(s)), Number.MIN_VALUE) / tau);
    const t = known.get(tau) ?? end * Math.exp(zerosOf(gap, -690, 0, 2)[0] ?? -690);
    known.set(tau, t);
    return t;
  };
}

/** The run for w·u in the time τ. */
export function onClock(run: Run, clock: Clock): Run {
  const { system: base, timeline, times } = run;
  const { read, weight } = clock;
  const time = inverseOf(clock, endOf(run));
  const plain = (t: number, v: Float64Array): Float64Array => scale(v.slice(), 1 / weight(t));
  const system: System = {
    size: base.size,
    observed: base.observed,
    parts: base.parts,
    nonlinear: base.nonlinear,
    constant: base.constant,
    autonomous: false,
    mass: (tau, v, u) => base.mass(time(tau), v, u && plain(time(tau), u)),
    stiffness: (tau, v) => base.stiffness(time(tau), v),
    force: (tau, v) => scale(base.force(time(tau), plain(time(tau), v)), weight(time(tau))),
    constrain: (b, tau, v, factor) =>
      base.constrain(b, time(tau), plain(time(tau), v), factor * weight(time(tau))),
    solve: (shift, tau, re, im) => base.solve(shift, time(tau), re, im),
    solveMass: (tau, b) => base.solveMass(time(tau), b),
    linearise:
      base.linearise &&
      ((tau, v, { kind } = {}) => base.linearise?.(time(tau), plain(time(tau), v), { kind })),
    pole: base.pole && ((tau, a, b) => base.pole?.(time(tau), plain(time(tau), a), plain(time(tau), b))),
  };
  let next = 0;
  return {
    ...run,
    system,
    initial: scale(run.initial.slice(), weight(0)),
    times: times.map(read),
    guide: guideSeeing(run.guide, ({ t, u }) => ({ t: time(t), u: plain(time(t), u) })),
    timeline: {
      breaks: timeline.breaks.map(({ before, after }) => ({ before: read(before), after: read(after) })),
      marks: timeline.marks.map(read),
    },
    emit({ u }) {
      const t = times[next++];
      run.emit({ t, u: plain(t, u) });
    },
  };
}
