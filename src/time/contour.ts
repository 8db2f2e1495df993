import type { Exponential } from "../formula/exponentials.js";
import { gamma } from "../formula/special.js";
import { type Complex, complex, exponential, plus, power, product, scaled } from "../linalg/complex.js";
import { addScaled } from "../linalg/vector.js";
import { hyperbola, type Sector } from "./hyperbola.js";
import { checkFinite, endOf, piecesOf, type Run } from "./run.js";
import type { System } from "./system.js";

/** Beyond this power of t in the load, rounding spoils the other terms. */
export const MAX_POWER = 16;

/** One term of a load, with time counted from the start of a stretch between breaks. */
export interface Term extends Exponential {
  readonly vector: Float64Array;
}

export interface ContourOptions {
  /** The load between two breaks. */
  load(from: number, to: number): readonly Term[];
  /** Holds the eigenvalues of -M⁻¹K. */
  readonly sector: Sector;
  readonly tolerance: number;
  /** The number of nodes in place of the tolerance. */
  readonly nodes?: number;
  /** The order of the derivative. Below 1 there may be no break, and all poles of the load are enclosed. */
  readonly order: number;
}

/** The most that the last time served by one contour may exceed the first. */
const WINDOW = 1000;

/** Re(weight(τ) · (re + i im)) */
interface Mode {
  weight(tau: number): Complex;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function addModes(sum: Float64Array, modes: readonly Mode[], tau: number): Float64Array {
  for (const { weight, re, im } of modes) addScaled(addScaled(sum, weight(tau).re, re), -weight(tau).im, im);
  return sum;
}

/** The solution e^(aτ) Σ w_l τ^l for one term: the residue at a pole that the contour does not enclose. */
function particular(system: System, t: number, { factor, power: degree, rate, vector }: Term): Mode[] {
  const modes: Mode[] = [];
  let [re, im] = [factor.re, factor.im].map((c): Float64Array => vector.map((value) => c * value));
  for (let l = degree; l >= 0; l--) {
    system.solve(rate, t, re, im);
    // The conjugate term gives the conjugate solution.
    modes.push({
      re,
      im,
      weight: (tau) => scaled(exponential(scaled(rate, tau)), (rate.im ? 2 : 1) * tau ** l),
    });
    [re, im] = [re, im].map((part) => system.mass(t, part).map((value) => -l * value));
  }
  return modes;
}

/** Inverts the Laplace transform of u - u₀, (z^α M + K)⁻¹(F̂(z) - K u₀/z), afresh after each break. */
export function contour(run: Run, { load, sector, tolerance, nodes, order }: ContourOptions): void {
  const { system, times } = run;
  const end = endOf(run);
  let start = run.initial;
  let next = 0;
  for (const { from, to } of piecesOf(run)) {
    const length = to - from;
    const held = { factor: complex(-1), power: 0, rate: complex(0), vector: system.stiffness(end, start) };
    const terms = [held, ...load(from, to)];
    const isOutside = ({ rate, power: degree }: Term): boolean =>
      order === 1 &&
      Number.isInteger(degree) &&
      Math.max(Math.abs(rate.im), rate.re - sector.vertex) * length > 2 + degree / 2;
    const inside = terms.filter((term) => !isOutside(term));
    const residues = terms
      .filter((term) => isOutside(term) && term.rate.im >= 0)
      .flatMap((term) => particular(system, end, term));
    const offset = system.mass(end, addModes(new Float64Array(system.size), residues, 0));
    const waves = inside.some(({ rate }) => rate.im !== 0);
    const angle = Math.max(sector.angle, waves ? Math.PI / 4 : 0);
    // A pole of high order needs room: the integrand's saddle lies power/t to its right.
    const vertex = Math.max(
      sector.vertex,
      ...inside.map(({ rate, power: degree }) => rate.re + Math.abs(rate.im) + degree / length),
    );
    const error = (tolerance / 1000) * Math.exp(-vertex * length);

    const wanted: number[] = [];
    for (; times[next] <= to * (1 + 1e-11); next++) wanted.push(times[next]);
    const taus = [...wanted, to].map((t) => Math.max(Math.min(t, to) - from, 1e-12 * from));
    let [modes, served]: [Mode[], number] = [[], 0];
    let u = start;
    taus.forEach((tau, i) => {
      if (tau > served) {
        served = taus.findLast((later) => later <= WINDOW * tau) ?? tau;
        modes = hyperbola({ angle, vertex }, tau, served, error, nodes).map(({ z, weight }, j, all) => {
          const [re, im] = [offset.map((value) => -value), new Float64Array(system.size)];
          for (const { factor, power: degree, rate, vector } of inside) {
            const transform = product(
              scaled(factor, gamma(degree + 1)),
              power(plus(z, scaled(rate, -1)), -degree - 1),
            );
            addScaled(re, transform.re, vector);
            addScaled(im, transform.im, vector);
          }
          system.solve(order === 1 ? z : power(z, order), end, re, im);
          run.progress?.((from + ((j + 1) / all.length) * length) / end);
          return { re, im, weight: (s) => product(weight, exponential(scaled(z, s))) };
        });
      }
      u = addModes(start.slice(), [...modes, ...residues], tau);
      checkFinite(u, from + tau);
      if (i < wanted.length) run.emit({ t: wanted[i], u });
    });
    start = u;
  }
}
