import { gamma, mellin, oddSum, relaxation } from "./numerics.js";
import { circle, cold, interval, square } from "./shapes.js";
import { disc, rod } from "./solutions.js";

const { PI, atan, exp, sin, sinh } = Math;
const SEMIGROUP = "The integral of t^(s - 1)/Γ(s) times the solution of the heat equation";

/** The solution of fraclap(u, s) = 1, from that of the heat equation which starts at 1. */
const steady = (cooled, s) => mellin(cooled, s, 5) / gamma(s);

function loadedRod(s, x) {
  const [peak, heat] = [steady((t) => rod.value(0.5, t), s), steady(rod.integral, s)];
  return {
    name: `fraclap-rod-${s}`,
    source: SEMIGROUP,
    problem: { domain: interval, equation: `fraclap(u, ${s}) = 1`, boundary: cold },
    reports: {
      probe: [`u(${x})`, steady((t) => rod.value(x, t), s), peak],
      heat: ["integral(u)", heat, heat],
    },
  };
}

/** The sine series of 1 at x, with the mode of wave number k multiplied by factor(k). */
const series = (count, x, factor) => oddSum(count, (n) => (4 / (n * PI)) * sin(n * PI * x) * factor(n * PI));

// The modes fall off as 1/(Γ(1 - a) z), which sums to a steady solution. The remainder converges fast.
const slow = 1 / (gamma(0.4) * 0.2 ** 0.6);
const doublyFractional =
  slow * steady((t) => rod.value(0.29, t), 0.75) +
  series(1000, 0.29, (k) => relaxation(0.6, k ** 1.5 * 0.2 ** 0.6) - slow / k ** 1.5);

export default [
  loadedRod(0.25, 0.07),
  { ...loadedRod(0.75, 0.31), quick: true },
  {
    name: "fraclap-square",
    source: SEMIGROUP,
    problem: { domain: square, equation: "fraclap(u, 0.5) = 1", boundary: cold },
    reports: { probe: ["u(0.27, 0.41)", steady((t) => rod.value(0.27, t) * rod.value(0.41, t), 0.5), 0.29] },
  },
  {
    name: "fraclap-cooled-rod",
    source: "A sine series that sums to an arctangent",
    problem: {
      domain: interval,
      equation: "dt(u) = -fraclap(u, 0.5)",
      initial: 1,
      boundary: cold,
      time: 0.02,
    },
    reports: { layer: ["u(0.03)", (2 / PI) * atan(sin(0.03 * PI) / sinh(0.02 * PI)), 1] },
    quick: true,
  },
  {
    name: "fraclap-cooled-square",
    source: "Double sine series",
    problem: { domain: square, equation: "dt(u) = -fraclap(u, 0.7)", initial: 1, boundary: cold, time: 0.08 },
    reports: {
      probe: [
        "u(0.19, 0.56)",
        series(30, 0.19, (k) => series(30, 0.56, (l) => exp(-0.08 * (k * k + l * l) ** 0.7))),
        1,
      ],
    },
    quick: true,
  },
  {
    name: "fraclap-cooled-disc",
    source: "Bessel series",
    problem: {
      domain: circle,
      equation: "dt(u) = -fraclap(u, 0.6)",
      initial: 1,
      boundary: cold,
      time: 0.2,
    },
    reports: {
      probe: ["u(0.3, -0.4)", disc.value(0.5, 0.2, 0.6), 1],
      heat: ["integral(u)", disc.integral(0.2, 0.6), 3.1],
    },
    quick: true,
  },
  {
    name: "fraclap-caputo",
    source: "A sine series of Mittag-Leffler functions",
    problem: {
      domain: interval,
      equation: "caputo(u, 0.6) = -fraclap(u, 0.75)",
      initial: 1,
      boundary: cold,
      time: 0.2,
    },
    reports: { probe: ["u(0.29)", doublyFractional, 1] },
    quick: true,
  },
  {
    name: "fraclap-nonlinear",
    source: "Manufactured: u = exp(-t) sin(πx)",
    problem: {
      domain: interval,
      define: { w: "exp(-t)*sin(pi*x)" },
      equation: "dt(u) = -fraclap(u, 0.4) - u^3 + (pi^0.8 - 1)*w + w^3",
      initial: "sin(pi*x)",
      boundary: cold,
      time: 0.5,
    },
    reports: { probe: ["u(0.37)", exp(-0.5) * sin(0.37 * PI), 1] },
    quick: true,
  },
];
