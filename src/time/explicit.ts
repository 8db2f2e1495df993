import { addScaled, dot, maxNorm, scale } from "../linalg/vector.js";
import type { Scheme } from "./stepper.js";
import type { System } from "./system.js";
import { straightStep } from "./theta.js";

/** A step is longer than the scheme can take. */
export class UnstableStep extends Error {
  constructor(
    readonly t: number,
    readonly k: number,
    readonly limit: number,
  ) {
    super("unstable step");
  }
}

/**
 * Power iteration for the largest eigenvalue of M⁻¹K. Each call takes one more iteration and returns the
 * Rayleigh quotient, which never exceeds the eigenvalue when K is symmetric.
 */
function fastestRate(system: System): (t: number) => number {
  let v: Float64Array = Float64Array.from({ length: system.size }, (_, i) => Math.sin(i * i + 1));
  let rate = 0;
  return (t) => {
    const image = system.linearised?.(t, v) ?? system.stiffness(t, v);
    system.constrain(image, t, v, 0);
    const energy = dot(v, image);
    system.solveMass(t, image);
    // The shift speeds up the iteration, and keeps the fastest mode the dominant one.
    if (rate > 0) addScaled(image, -0.4 * rate, v);
    rate =
      rate === 0 ? Number.MIN_VALUE : Math.max(Number.MIN_VALUE, energy / dot(v, system.mass(t, v)) || 0);
    if (maxNorm(image) > 0) v = scale(image, 1 / maxNorm(image));
    return rate;
  };
}

/** M Uⁿ = (M - kK) Uⁿ⁻¹ + k F(t_(n-1)). It is stable if k λ_max ≤ 2, which it checks as it goes. */
export const explicitEuler: Scheme = {
  order: 1,
  aStable: false,
  stepper(system) {
    const iterate = fastestRate(system);
    let rate: number | undefined;
    return ({ from, to, k }, { past: [{ u }] }) => {
      const moving = system.nonlinear?.flux || system.nonlinear?.mass;
      if (moving) system.linearise?.(from, u, { kind: "picard" });
      for (let i = rate === undefined ? 100 : 0; i > 0; i--) rate = iterate(from);
      if (!system.constant || moving || k * (rate ?? 0) > 1.8) rate = iterate(from);
      if (rate && k * rate > 2 * (1 + 1e-9)) throw new UnstableStep(from, k, 2 / rate);
      const change = scale(system.force(from, u), k);
      system.constrain(change, to, u, 1);
      system.solveMass(from, change);
      return straightStep(u, change);
    };
  },
};
