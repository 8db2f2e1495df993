// Outlines of Bézier curves, with their measures from the polynomials themselves.

const mix = (p, q, t) => [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])];

function evaluate(controls, t) {
  let points = controls;
  while (points.length > 1) points = points.slice(1).map((q, i) => mix(points[i], q, t));
  return points[0];
}

/** A line of a drawing; two control points make a straight one. */
export function bezier(controls, ...names) {
  if (controls.length === 2) return { start: controls[0], end: controls[1], names };
  const [origin] = controls;
  const local = controls.map(([x, y]) => [x - origin[0], y - origin[1]]);
  const at = (t) => (t === 1 ? controls.at(-1) : evaluate(local, t).map((z, i) => z + origin[i]));
  return { curve: { at }, from: 0, to: 1, names };
}

/** By Simpson's rule on 4096 panels, which also copes with the corner that the speed has at a cusp. */
function integrate(controls, f) {
  const degree = controls.length - 1;
  const slopes = controls.slice(1).map((q, i) => q.map((z, axis) => degree * (z - controls[i][axis])));
  const n = degree === 1 ? 2 : 4096;
  let sum = 0;
  for (let i = 0; i <= n; i++) {
    sum += (i % n === 0 ? 1 : 2 + 2 * (i % 2)) * f(evaluate(controls, i / n), evaluate(slopes, i / n));
  }
  return sum / (3 * n);
}

export const lengthOf = (chain) =>
  chain.reduce((sum, controls) => sum + integrate(controls, (_, v) => Math.hypot(...v)), 0);

/** Of a closed chain that does not cross itself. */
export function areaOf(chain) {
  const [x] = chain[0][0];
  return Math.abs(chain.reduce((sum, controls) => sum + integrate(controls, (p, v) => (p[0] - x) * v[1]), 0));
}

export const sidesOfRing = (ring) => ring.map((p, i) => [p, ring[(i + 1) % ring.length]]);

export const outline = (lines, more) => ({
  kind: "drawing",
  drawing: { lines, holes: [], regions: [] },
  ...more,
});
