import { type Complex, complex, exponential, quotient, scaled } from "../../linalg/complex.js";
import { SingularMatrixError } from "../../linalg/direct.js";
import type { Interpolant } from "../../linalg/leja.js";
import { addScaled, maxNorm, scale } from "../../linalg/vector.js";
import type { System } from "../../time/system.js";
import type { Laplacian } from "./laplacian.js";
import type { Rates } from "./rates.js";

/** 1/(σ + decay + g(λ)) as an interpolant, divided by λ - root if it has a pole near the spectrum. */
interface Resolvent {
  readonly interpolant: Interpolant;
  readonly root?: Complex;
}

/** The most resolvents kept. */
const REMEMBERED = 64;
/** A gain that shows the root to be an eigenvalue, within their rounding. */
const RESONANCE = 1e11;

/** M u' + M (decay + g(A)) u = F. The factors belong to the system of the Laplacian. */
export class SpectralSystem implements System {
  readonly size: number;
  readonly observed: number;
  readonly constant = true;
  readonly autonomous: boolean;
  /** g at the points of the interval. */
  private readonly samples: number[];
  private diffusion?: Interpolant;
  private readonly resolvents = new Map<string, Resolvent>();

  constructor(
    private readonly laplacian: Laplacian,
    private readonly rates: Rates,
  ) {
    this.size = laplacian.system.size;
    this.observed = laplacian.system.observed;
    this.autonomous = laplacian.system.autonomous;
    this.samples = Array.from(laplacian.interval.points, (lambda) => rates.diffusion(lambda));
  }

  mass(t: number, v: Float64Array): Float64Array {
    return this.laplacian.system.mass(t, v);
  }

  stiffness(t: number, v: Float64Array): Float64Array {
    const { laplacian } = this;
    this.diffusion ??= laplacian.interval.interpolate(this.samples.map((g) => complex(g)));
    const free = laplacian.clear(v.slice());
    const [image] = laplacian.apply(this.diffusion, laplacian.deflate(free.slice()));
    const out = this.mass(t, addScaled(image, this.rates.decay, free));
    for (const i of laplacian.system.fixed.dofs) out[i] = v[i];
    return out;
  }

  force(t: number, u: Float64Array): Float64Array {
    const { load } = this.laplacian.system.operators;
    const out = scale(this.stiffness(t, u), -1);
    if (!load.isZero) addScaled(out, 1, load.at(t));
    this.constrain(out, t, u, 1);
    return out;
  }

  constrain(b: Float64Array, t: number, u: Float64Array, weight: number): void {
    this.laplacian.system.constrain(b, t, u, weight);
  }

  solveMass(t: number, b: Float64Array): void {
    this.laplacian.system.solveMass(t, b);
  }

  solve(shift: Complex, t: number, re: Float64Array, im?: Float64Array): void {
    const { laplacian, size } = this;
    const { system } = laplacian;
    const total = complex(shift.re + this.rates.decay, shift.im);
    if (laplacian.floats && total.re === 0 && total.im === 0) throw new SingularMatrixError();
    const { interpolant, root } = this.resolvent(total);
    const right = im ? [re, im] : [re];
    const zeros = (): Float64Array[] => right.map(() => new Float64Array(size));

    // The fixed unknowns take their values from the right side, and reach the other rows through σM.
    const given = right.map((b) => addScaled(laplacian.clear(b.slice()), -1, b).map((value) => -value));
    if (system.fixed.dofs.some((i) => re[i] || im?.[i])) {
      const stored = given.map((part) => this.mass(t, part));
      addProduct(right, scaled(shift, -1), stored);
    }

    const level = zeros();
    let x = zeros();
    right.forEach((b, k) => {
      const [real, imaginary] = laplacian.apply(
        interpolant,
        laplacian.deflate(laplacian.density(b), level[k]),
      );
      addProduct(x, k === 0 ? complex(1) : complex(0, 1), [real, imaginary]);
    });
    if (root) {
      const before = Math.max(...x.map(maxNorm));
      x = x.map((part) => this.mass(t, part));
      if (root.im !== 0) system.solve(scaled(root, -1), t, x[0], x[1]);
      else for (const part of x) system.solve(complex(-root.re), t, part);
      for (const part of x) laplacian.deflate(part);
      if (Math.hypot(root.re, root.im) * Math.max(...x.map(maxNorm)) > RESONANCE * before)
        throw new SingularMatrixError();
    }
    if (laplacian.floats) addProduct(x, reciprocal(total), level);
    right.forEach((b, k) => {
      b.set(addScaled(x[k], 1, given[k]));
    });
  }

  private resolvent(total: Complex): Resolvent {
    const { rates, resolvents } = this;
    const key = `${total.re} ${total.im}`;
    const known = resolvents.get(key);
    if (known) return known;
    const { interval } = this.laplacian;
    const z = rates.logarithmOfRoot(scaled(total, -1), interval.low / 100, interval.high * 100);
    const values = z
      ? Array.from(interval.points, (lambda) => rates.inverseSlope(lambda, z))
      : this.samples.map((g) => reciprocal(complex(total.re + g, total.im)));
    const resolvent = { interpolant: interval.interpolate(values), root: z && exponential(z) };
    if (resolvents.size === REMEMBERED) resolvents.clear();
    resolvents.set(key, resolvent);
    return resolvent;
  }
}

/** 1/z, also where |z|² overflows. */
function reciprocal(z: Complex): Complex {
  const unit = 1 / (Math.abs(z.re) + Math.abs(z.im));
  return quotient(complex(unit), scaled(z, unit));
}

/** y += a x, for vectors given as (re, im) or as (re) alone. */
function addProduct(y: readonly Float64Array[], a: Complex, x: readonly Float64Array[]): void {
  y.forEach((part, k) => {
    if (x[k]) addScaled(part, a.re, x[k]);
    if (x[1 - k]) addScaled(part, k === 0 ? -a.im : a.im, x[1 - k]);
  });
}
