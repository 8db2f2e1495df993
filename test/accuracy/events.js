import { invert, ONE, oddSum, root } from "./numerics.js";
import { cold, interval, square } from "./shapes.js";
import { fromEnds, torsion } from "./solutions.js";

/** The centre of the rod with a unit source, from u = 0. */
const heated = (t, a) => invert((s) => ONE.minus(fromEnds(s.power(a / 2), 0.5)).over(s.power(a + 1)), t);

/** The same for the square: the steady value less the modes that die away. */
function heatedSquare(t) {
  const weight = (n) => (4 / (n * Math.PI)) * Math.sin((n * Math.PI) / 2);
  const mode = (rate) => Math.exp(-rate * t) / rate;
  const decaying = oddSum(10, (m) =>
    oddSum(10, (n) => weight(m) * weight(n) * mode((m * m + n * n) * Math.PI ** 2)),
  );
  return torsion(0.5, 0.5) - decaying;
}

const disc = { domain: { interval: [0, 2] }, symmetry: "cylindrical", boundary: cold, until: "u = 1" };
const quenching = "dt(u) = lap(u) + 1/(1 - u)";

/** A paper's problem, with the time to which independent computations converge and its absolute error. */
const from = (paper, event, error) => ({
  source: `The problem of ${paper}, computed independently`,
  event,
  accuracy: error / event,
});

// Chebyshev collocation, stretched towards the centre, with SciPy's Radau method until the source's factor is 1e8 or 1e9,
// and the ordinary equation for the rest. Runs with 60 and 80 points agree within the stated accuracy.
const COLLOCATION = { source: "Chebyshev collocation", accuracy: 2e-9 };

export default [
  {
    name: "rod-crossing",
    quick: true,
    source: "Laplace transform",
    problem: { domain: interval, equation: "dt(u) = lap(u) + 1", boundary: cold, until: "u = 0.1" },
    event: root((t) => heated(t, 1) - 0.1, 0.01, 1),
  },
  {
    name: "surface-crossing",
    source: "The surface of a half space is at 2 √(t/π)",
    problem: {
      domain: interval,
      equation: "dt(u) = lap(u)",
      boundary: { left: "flux(u) = 1" },
      until: "u = 0.02",
    },
    event: Math.PI * 1e-4,
    quick: true,
  },
  {
    name: "square-crossing",
    source: "Double sine series",
    problem: { domain: square, equation: "dt(u) = lap(u) + 1", boundary: cold, until: "u = 0.05" },
    event: root((t) => heatedSquare(t) - 0.05, 0.01, 1),
  },
  {
    name: "fractional-crossing",
    source: "Laplace transform",
    problem: {
      domain: interval,
      equation: "caputo(u, 0.6) = lap(u) + 1",
      time: 1,
      boundary: cold,
      until: "u = 0.08",
    },
    event: root((t) => heated(t, 0.6) - 0.08, 0.001, 1),
  },
  {
    name: "quenching-disc",
    ...from("Beauregard and Sheng (2014)", 0.5365116, 1e-7),
    quick: true,
    problem: { ...disc, equation: quenching },
  },
  {
    name: "quenching-near-critical",
    ...from("Beauregard and Sheng (2014)", 5.663603, 1e-6),
    problem: { ...disc, domain: { interval: [0, 1.15] }, equation: quenching },
  },
  {
    name: "quenching-disc-2d",
    ...from("Beauregard and Sheng (2014)", 0.5365116, 1e-7),
    problem: { domain: { circle: [0, 0, 2] }, equation: quenching, boundary: cold, until: "u = 1" },
  },
  {
    name: "quenching-with-memory",
    ...from("Beauregard and Sheng (2014)", 1.3257084, 1e-7),
    problem: { ...disc, equation: ["dt(u) = lap(u) + w/(1 - u)", "dt(w) = (1 - u)^3"] },
  },
  {
    name: "membrane-touchdown",
    ...from("Koffi and Nabongo (2015)", 0.041712122, 1e-8),
    problem: {
      domain: { interval: [-0.5, 0.5] },
      equation: "dt(u) = lap(u) + 160*(x^2 - 1/4)^2/(1 - u)^2",
      boundary: cold,
      until: "u = 1",
    },
  },
  {
    name: "quenching-at-an-end",
    ...from("Boni and Kouakou (2008)", 0.05538287, 1e-8),
    problem: {
      domain: interval,
      equation: "dt(u) = (2 - sin(pi*x))*lap(u) - (2 - x^2)/u",
      initial: "(2 + cos(pi*x))/4",
      until: "u = 0",
    },
  },
  {
    name: "quenching-by-outflow",
    ...from("Edja, N'Guessan, Koua and Touré", 0.1468499, 1e-8),
    problem: {
      domain: interval,
      equation: ["dt(u) = lap(u)", "dt(v) = lap(v)"],
      initial: "1 + 4/pi*sin(pi*x/2)",
      boundary: { left: ["flux(u) = -u^(-0.5) - 1/v", "flux(v) = -u^(-2) - v^(-0.5)"] },
      until: ["u = 0", "v = 0"],
    },
  },
  {
    name: "nonlocal-quenching",
    ...from("Boni and Nabongo (2010)", 7.64469239, 1e-8),
    problem: {
      domain: { interval: [-1, 1] },
      equation: "dt(u) = nonlocal(u, 15/16*(1 - dist^2)^2*(dist < 1)) - 1/u",
      initial: "4 + cos(pi*x)",
      until: "u = 0",
    },
  },
  {
    name: "plate-touchdown",
    ...from("Lindsay and Lega (2012)", 0.3246256, 1e-6),
    problem: {
      domain: { interval: [-1, 1] },
      equation: "dt(u) = -0.05^2*lap(lap(u)) - 1/(1 + u)^2",
      boundary: { all: ["u = 0", "dn(u) = 0"] },
      until: "u = -1",
    },
  },
  {
    name: "blow-up-of-a-square",
    ...COLLOCATION,
    problem: {
      domain: interval,
      equation: "dt(u) = lap(u) + u^2",
      initial: "20*sin(pi*x)",
      boundary: cold,
      until: "u = inf",
    },
    event: 0.08243739688,
  },
  {
    name: "thermal-runaway",
    ...COLLOCATION,
    problem: { ...disc, domain: interval, equation: "dt(u) = lap(u) + 4*exp(u)", until: "u = inf" },
    event: 0.3368670929,
  },
  {
    name: "regional-blow-up",
    source: "u = a + b cos(x) with a' = a² + b² and b' = (2a - 1) b, integrated by SciPy's DOP853",
    accuracy: 1e-11,
    problem: {
      domain: { interval: [0, "pi"] },
      equation: "dt(u) = lap(u) + dx(u)^2 + u^2",
      initial: "2 + cos(x)",
      until: "u = inf",
    },
    event: 0.354986280108,
  },
];
