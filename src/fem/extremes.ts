import type { Coefficient, Context } from "./coefficient.js";
import { COMPASS } from "./cut.js";
import { Element } from "./element.js";
import { Points } from "./geometry.js";
import { pointRule } from "./quadrature.js";

/** The number of cells, those with the highest samples, in which the search goes on. */
const CANDIDATES = 8;

interface Peak {
  readonly cell: number;
  readonly xi: number;
  readonly eta: number;
  readonly value: number;
}

/** The largest value of a coefficient over the closed domain; `degree` is that of the fields it reads. */
export const maximum = (coefficient: Coefficient, degree: number, context: Context): number =>
  summit(coefficient, degree, context).value;

/** The same, with its cell, and leaving some cells out. */
export function summit(
  coefficient: Coefficient,
  degree: number,
  context: Context,
  skipped?: ReadonlySet<number>,
): Peak {
  const { geometry } = coefficient;
  const { dimension } = geometry.mesh;
  const divisions = 2 * degree + (dimension === 1 ? 4 : 0);
  const lattice = Element.of(dimension, Math.max(2, divisions)).nodes;
  const points = new Points(geometry);
  const peaks: Peak[] = [];
  for (let cell = 0; cell < geometry.cellCount; cell++) {
    if (skipped?.has(cell)) continue;
    const values = coefficient.values(points.move(cell, lattice), context);
    let best = 0;
    for (let q = 1; q < lattice.count; q++) if (values[q] > values[best]) best = q;
    if (peaks.length === CANDIDATES && values[best] <= peaks[CANDIDATES - 1].value) continue;
    peaks.push({
      cell,
      xi: lattice.points[2 * best],
      eta: lattice.points[2 * best + 1],
      value: values[best],
    });
    peaks.sort((a, b) => b.value - a.value).splice(CANDIDATES);
  }
  const climb = ({ cell, xi, eta, value }: Peak): Peak => {
    for (let step = 0.5 / Math.max(2, divisions), tries = 0; step > 1e-6 && tries < 100; tries++) {
      const before = value;
      for (const [dXi, dEta] of COMPASS.slice(0, dimension === 1 ? 2 : 6)) {
        const [a, b] = [xi + step * dXi, eta + step * dEta];
        if (a < 0 || b < 0 || a + b > 1 + 1e-15) continue;
        const trial = coefficient.values(points.move(cell, pointRule(a, b)), context)[0];
        if (trial > value) [xi, eta, value] = [a, b, trial];
      }
      if (value === before) step /= 4;
    }
    return { cell, xi, eta, value };
  };
  return peaks.map(climb).reduce((a, b) => (b.value > a.value ? b : a));
}
