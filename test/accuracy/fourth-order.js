import { largest, oddSum } from "./numerics.js";
import { circle, interval, square } from "./shapes.js";

const { PI, exp, max, sin } = Math;
const clamped = { all: ["u = 0", "dn(u) = 0"] };
const hinged = { all: ["u = 0", "lap(u) = 0"] };

/** The clamped beam with a unit load on x > 0.6. */
function beam(x) {
  const [end, slope] = [0.4 ** 4 / 24, 0.4 ** 3 / 6];
  return max(0, x - 0.6) ** 4 / 24 + (slope - 3 * end) * x ** 2 + (2 * end - slope) * x ** 3;
}

/** The sine series of 1 at x, with the mode of wave number k multiplied by factor(k). */
const series = (x, factor) => oddSum(40, (n) => (4 / (n * PI)) * sin(n * PI * x) * factor(n * PI));

export default [
  {
    name: "clamped-beam",
    quick: true,
    source: "Piecewise polynomials",
    problem: { domain: interval, equation: "lap(lap(u)) = (x > 0.6)", boundary: clamped },
    reports: { probe: ["u(0.43)", beam(0.43), largest(beam, 0, 1)] },
  },
  {
    name: "hinged-step",
    source: "Sine series",
    problem: { domain: interval, equation: "dt(u) = -lap(lap(u))", initial: 1, boundary: hinged, time: 1e-5 },
    reports: { layer: ["u(0.11)", series(0.11, (k) => exp(-1e-5 * k ** 4)), 1.1] },
  },
  {
    name: "clamped-disc",
    source: "u = (1 - r²)²/64",
    problem: { domain: circle, equation: "lap(lap(u)) = 1", boundary: clamped },
    reports: { probe: ["u(0.3, 0.4)", 0.75 ** 2 / 64, 0.016], volume: ["integral(u)", PI / 192, 0.016] },
  },
  {
    name: "clamped-square",
    source:
      "A Galerkin method with 20, 30 and 40 even Legendre modes each way, in NumPy; they agree to 2e-14",
    problem: { domain: { rectangle: [-1, -1, 1, 1] }, equation: "lap(lap(u)) = 1", boundary: clamped },
    reports: { peak: ["max(u)", 0.02024510539968, 0.02], volume: ["integral(u)", 0.02490368496043, 0.025] },
  },
  {
    name: "hinged-square",
    source: "Double sine series",
    problem: {
      domain: square,
      equation: "dt(u) = -lap(lap(u))",
      initial: "16*x*(1 - x)*y*(1 - y)",
      boundary: hinged,
      time: 1e-3,
    },
    reports: {
      probe: [
        "u(0.31, 0.22)",
        series(0.31, (k) => series(0.22, (l) => (64 * exp(-1e-3 * (k * k + l * l) ** 2)) / (k * l) ** 2)),
        1,
      ],
    },
  },
];
