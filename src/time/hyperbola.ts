import { type Complex, complex, product } from "../linalg/complex.js";

/** u(t) = Σ Re(weight · e^(z t) û(z)) over the nodes. */
export interface Node {
  readonly z: Complex;
  readonly weight: Complex;
}

/** The singularities of a transform lie in |arg(vertex - z)| ≤ angle. */
export interface Sector {
  readonly vertex: number;
  readonly angle: number;
}

/**
 * The trapezoid rule on z = μ(1 + sin(iξ - α)) for the times from `first` to `last`, with the parameters of
 * Weideman and Trefethen (2007). It has `count` + 1 nodes, or else as many as a relative `error` needs.
 */
export function hyperbola(
  { vertex, angle }: Sector,
  first: number,
  last: number,
  error: number,
  count?: number,
): Node[] {
  const ratio = last / first;
  let best = { alpha: 0, reach: 0, rate: 0 };
  for (let i = 1; i < 400; i++) {
    const alpha = (Math.PI / 4 - angle / 2) * (1 + i / 400);
    const [gap, s] = [Math.PI - 2 * alpha - 2 * angle, 4 * alpha - Math.PI + 2 * angle];
    const reach = Math.acosh((gap * ratio + s) / (s * Math.sin(alpha)));
    if ((Math.PI * gap) / reach > best.rate) best = { alpha, reach, rate: (Math.PI * gap) / reach };
  }
  const { alpha, reach, rate } = best;
  // The error falls like e^(-rate · n). Beyond rounding, a wider contour would only amplify it.
  const n = count ?? Math.ceil(-Math.log(Math.max(error, 1e-15)) / rate) + 1;
  const mu = (Math.PI * (4 * alpha - Math.PI + 2 * angle) * Math.min(n, 36 / rate)) / (reach * last);
  return Array.from({ length: n + 1 }, (_, j) => {
    const xi = (j * reach) / n;
    const [sin, cos] = [Math.sin(alpha), Math.cos(alpha)];
    const z = complex(vertex + mu * (1 - sin * Math.cosh(xi)), mu * cos * Math.sinh(xi));
    const length = complex(((j === 0 ? 1 : 2) * mu * reach) / (2 * Math.PI * n));
    return { z, weight: product(length, complex(cos * Math.cosh(xi), sin * Math.sinh(xi))) };
  });
}
