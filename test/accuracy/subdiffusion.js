import { invert, ONE, oddSum, relaxation } from "./numerics.js";
import { cold, interval, square } from "./shapes.js";
import { ball, fromEnds, heatedEnd, rod } from "./solutions.js";

const { PI, cos, sin } = Math;

const cooling = (a) => ({ equation: `caputo(u, ${a}) = lap(u)`, initial: 1, boundary: cold });

/** The square from u = 1: the transform of the rod, less a sine series that corrects it at the top and bottom. */
function plate(x, y, t, a) {
  const correction = (k) => (s) => {
    const rate = s.power(a).plus(k * k);
    return fromEnds(rate.power(0.5), y)
      .times(s.power(a - 1))
      .over(rate);
  };
  return (
    rod.value(x, t, a) - oddSum(60, (n) => (4 / (n * PI)) * sin(n * PI * x) * invert(correction(n * PI), t))
  );
}

/** The insulated rod with a unit source on x < 0.37, at an x beyond it. */
const heatedPart = (x, t, a) =>
  invert((s) => {
    const q = s.power(a / 2);
    const direct = q.decay(x - 0.37).minus(q.decay(x + 0.37));
    const mirrored = q.decay(2 - x - 0.37).minus(q.decay(2 - x + 0.37));
    return direct.plus(mirrored).over(
      ONE.minus(q.decay(2))
        .times(s.power(a + 1))
        .times(2),
    );
  }, t);

const cooledRod = (name, a, t, x) => ({
  name,
  source: "Laplace transform",
  problem: { domain: interval, ...cooling(a), time: t },
  reports: {
    probe: [`u(${x})`, rod.value(x, t, a), 1],
    heat: ["integral(u)", rod.integral(t, a), 1],
    flow: ["integral(flux(u), left)", -rod.slope(0, t, a), rod.slope(0, t, a)],
  },
});

export default [
  { ...cooledRod("half-order-rod", 0.5, 0.1, 0.37), quick: true },
  cooledRod("tenth-order-rod", 0.1, 2, 0.21),
  cooledRod("early-fractional-rod", 0.85, 1e-7, 0.0012),
  {
    name: "fractional-ball",
    source: "Laplace transform",
    problem: { domain: interval, symmetry: "spherical", ...cooling(0.7), time: 0.02 },
    reports: { probe: ["u(0.63)", ball(0.63, 0.02, 0.7), 1] },
    quick: true,
  },
  {
    name: "fractional-step-source",
    source: "Laplace transform",
    problem: { domain: interval, equation: "caputo(u, 0.4) = lap(u) + (x < 0.37)", time: 0.05 },
    reports: { probe: ["u(0.41)", heatedPart(0.41, 0.05, 0.4), 0.17] },
    quick: true,
  },
  {
    name: "fractional-switched-end",
    source: "Laplace transform",
    problem: {
      domain: interval,
      equation: "caputo(u, 0.6) = lap(u)",
      boundary: { left: "u = (t < 0.27)", right: "u = 0" },
      time: 0.3,
    },
    reports: { probe: ["u(0.19)", heatedEnd(0.19, 0.3, 0.6) - heatedEnd(0.19, 0.03, 0.6), 1] },
  },
  {
    name: "fractional-square",
    source: "Laplace transform of a sine series",
    problem: { domain: square, ...cooling(0.5), time: 0.01 },
    reports: { probe: ["u(0.23, 0.38)", plate(0.23, 0.38, 0.01, 0.5), 1] },
    quick: true,
  },
  {
    name: "fractional-mode",
    source: "The Mittag-Leffler function",
    problem: { domain: square, ...cooling(0.3), initial: "sin(pi*x)*sin(2*pi*y)", time: 0.001 },
    reports: { peak: ["max(u)", relaxation(0.3, 5 * PI ** 2 * 0.001 ** 0.3), 1] },
  },
  {
    name: "fractional-varying-conductivity",
    source: "Manufactured: u = (1 + t^0.4) cos(3x)",
    problem: {
      domain: interval,
      define: { k: "1 + x*t", w: "(1 + t^0.4)*cos(3*x)" },
      equation: "caputo(u, 0.4) = div(k*grad(u)) - div(k*grad(w)) + gamma(1.4)*cos(3*x)",
      initial: "cos(3*x)",
      boundary: { right: "u = w" },
      time: 1,
    },
    reports: { probe: ["u(0.29)", 2 * cos(0.87), 2] },
  },
  {
    name: "fractional-allen-cahn",
    source: "Manufactured: u = (t^0.6 + t²) sin(πx)/2",
    problem: {
      domain: interval,
      define: { w: "(t^0.6 + t^2)*sin(pi*x)/2", rate: "(gamma(1.6) + 2*t^1.4/gamma(2.4))*sin(pi*x)/2" },
      equation: "caputo(u, 0.6) = 0.1*lap(u) + u - u^3 + rate - 0.1*lap(w) - w + w^3",
      boundary: cold,
      time: 1,
    },
    reports: { probe: ["u(0.34)", sin(0.34 * PI), 1], heat: ["integral(u)", 2 / PI, 0.64] },
  },
  {
    name: "fractional-logistic-square",
    source: "Manufactured: u = (1 + t^0.5) sin(πx) sin(πy)",
    problem: {
      domain: square,
      define: { mode: "sin(pi*x)*sin(pi*y)", w: "(1 + t^0.5)*mode" },
      equation: "caputo(u, 0.5) = lap(u) - u^2 + gamma(1.5)*mode + 2*pi^2*w + w^2",
      initial: "mode",
      boundary: cold,
      time: 0.25,
    },
    reports: { probe: ["u(0.34, 0.59)", 1.5 * sin(0.34 * PI) * sin(0.59 * PI), 1.5] },
  },
];
