import { type Complex, complex, plus, product, quotient, scaled } from "../../linalg/complex.js";
import { addScaled, scale } from "../../linalg/vector.js";
import { endOf, guideSeeing, type Run, shortestScale } from "../run.js";
import type { System } from "../system.js";
import { withoutMemory } from "./condensed.js";
import { type Kernel, kernelOf } from "./kernel.js";

/**
 * M D^α u = f as an ordinary system. With the kernel as a sum of exponentials, D^α u = tail · u' + Σ weights · H,
 * where H' = u' - rate · H. The unknowns are u and then each H, and a shifted solve is still one solve for u
 * (Guglielmi and Hairer 2025).
 */
function augmented(base: System, kernel: Kernel): System {
  const { rates, weights, tail } = kernel;
  const n = base.size;
  const size = n * (rates.length + 1);
  const head = (v: Float64Array): Float64Array => v.subarray(0, n);
  const block = (v: Float64Array, i: number): Float64Array => v.subarray((i + 1) * n, (i + 2) * n);
  /** `top` less the memory, and then the decay of each H. */
  const lessMemory = (top: Float64Array, t: number, v: Float64Array, u?: Float64Array): Float64Array => {
    const [out, sum] = [new Float64Array(size), new Float64Array(n)];
    for (let i = 0, at = n; i < rates.length; i++) {
      const [rate, weight] = [rates[i], weights[i]];
      for (let j = 0; j < n; j++, at++) {
        sum[j] += weight * v[at];
        out[at] = -rate * v[at];
      }
    }
    out.set(addScaled(top, -1, base.mass(t, sum, u)));
    return out;
  };
  const inversesOf = (shift: Complex): Complex[] =>
    rates.map((rate) => quotient(complex(1), plus(shift, complex(rate))));
  /** This is shift^α, as nearly as the kernel is exact. */
  const symbolOf = (shift: Complex): Complex =>
    product(
      shift,
      inversesOf(shift).reduce((sum, inverse, i) => plus(sum, scaled(inverse, weights[i])), complex(tail)),
    );
  const linearise: System["linearise"] =
    base.linearise && ((t, v, { rough } = {}) => base.linearise?.(t, head(v), { rough }));
  return {
    size,
    condensed: {
      system: {
        size: n,
        observed: base.observed,
        parts: base.parts,
        pole: base.pole,
        constant: base.constant,
        autonomous: false,
        linearise,
        mass: (t, v, u) => base.mass(t, v, u),
        stiffness: (t, v) => base.stiffness(t, v),
        force: (t, v) => base.force(t, v),
        constrain: (b, t, v, weight) => base.constrain(b, t, v, weight),
        solveMass: (t, b) => base.solveMass(t, b),
        solve: (shift, t, re, im) => base.solve(symbolOf(shift), t, re, im),
      },
      step: withoutMemory(n, kernel),
    },
    observed: base.observed,
    parts: base.parts,
    pole: base.pole && ((t, a, b) => base.pole?.(t, head(a), head(b))),
    constant: base.constant,
    autonomous: base.autonomous,
    linearise,
    mass(t, v, u) {
      const out = new Float64Array(size);
      out.set(scale(base.mass(t, head(v), u && head(u)), tail));
      for (let at = n; at < size; ) for (let j = 0; j < n; j++, at++) out[at] = v[at] - v[j];
      return out;
    },
    stiffness: (t, v) => scale(lessMemory(scale(base.stiffness(t, head(v)), -1), t, v), -1),
    force: (t, v) => lessMemory(base.force(t, head(v)), t, v, head(v)),
    constrain: (b, t, v, weight) => base.constrain(head(b), t, head(v), weight),
    solveMass(t, b) {
      const free = head(b).slice();
      base.constrain(free, t, free, 0);
      base.solveMass(t, addScaled(head(b), 1 / tail - 1, free));
      for (let i = 0; i < rates.length; i++) addScaled(block(b, i), 1, head(b));
    },
    solve(shift, t, re, given) {
      const im = given ?? new Float64Array(size);
      const inverses = inversesOf(shift);
      const [sumRe, sumIm] = [new Float64Array(n), new Float64Array(n)];
      inverses.forEach((inverse, i) => {
        const { re: a, im: b } = scaled(inverse, weights[i]);
        for (let j = 0, at = (i + 1) * n; j < n; j++, at++) {
          sumRe[j] += a * re[at] - b * im[at];
          sumIm[j] += a * im[at] + b * re[at];
        }
      });
      addScaled(head(re), -1, base.mass(t, sumRe));
      if (given) addScaled(head(im), -1, base.mass(t, sumIm));
      base.solve(symbolOf(shift), t, head(re), given && head(im));
      inverses.forEach(({ re: a, im: b }, i) => {
        for (let j = 0, at = (i + 1) * n; j < n; j++, at++) {
          const x = re[at] + shift.re * re[j] - shift.im * im[j];
          const y = im[at] + shift.re * im[j] + shift.im * re[j];
          re[at] = a * x - b * y;
          im[at] = a * y + b * x;
        }
      });
    },
  };
}

/** The run of a Caputo derivative of order α < 1, as one that the ordinary schemes can take. */
export function asOrdinary(run: Run, alpha: number, tolerance: number): Run {
  const { system } = run;
  const error = Math.max(tolerance / 30, 1e-14);
  // What is faster than `shortest` acts at once, which is wrong by (shortest/t)^(2 - α) for changes over a time t.
  const finest = shortestScale(run) * (run.guide?.seeks ? 1e-6 : 1);
  const shortest = finest * error ** (1 / (2 - alpha));
  const wide = augmented(system, kernelOf(alpha, shortest, endOf(run), error));
  const initial = new Float64Array(wide.size);
  initial.set(run.initial);
  return {
    ...run,
    system: wide,
    initial,
    fading: run.guide?.seeks ? 0 : 1 - alpha,
    guide: guideSeeing(run.guide, ({ t, u }) => ({ t, u: u.subarray(0, system.size) })),
    emit: ({ t, u }) => run.emit({ t, u: u.slice(0, system.size) }),
  };
}
