import { root } from "./numerics.js";
import { circle, cold, interval, square } from "./shapes.js";
import { patch, rod } from "./solutions.js";

const { E, PI, cos, cosh, exp, log, sin, sqrt, tanh } = Math;

const radiating = root((T) => 555.63 * (1000 - T) - 0.98 * 5.67e-8 * (T ** 4 - 300 ** 4), 300, 1000);
const bratu = root((theta) => theta - sqrt(6) * cosh(theta / 4), 0, 4);
const bump = "sin(pi*x)*sin(pi*y)";

export default [
  {
    name: "nafems-t2",
    source: "The heat balance at the radiating end of NAFEMS T2",
    problem: {
      domain: { interval: [0, 0.1] },
      equation: "div(55.563*grad(u)) = 0",
      boundary: { left: "u = 1000", right: "flux(u) = 0.98*5.67e-8*(300^4 - u^4)" },
    },
    reports: { end: ["u(0.1)", radiating, 1000] },
    quick: true,
  },
  {
    name: "bratu",
    quick: true,
    source: "The closed form of the lower branch",
    problem: { domain: interval, equation: "-lap(u) = 3*exp(u)", boundary: cold },
    reports: {
      peak: ["max(u)", 2 * log(cosh(bratu / 4)), 0.64],
      flow: ["integral(flux(u), left)", -bratu * tanh(bratu / 4), 2.3],
    },
  },
  {
    name: "liouville-disc",
    source: "u = 2 log(1.5/(1 + r²/2))",
    problem: { domain: circle, equation: "-lap(u) = 16/9*exp(u)", boundary: cold },
    reports: {
      probe: ["u(0.3, 0.4)", 2 * log(1.5 / 1.125), 0.81],
      flow: ["integral(flux(u), all)", (-8 * PI) / 3, 8.4],
    },
    quick: true,
  },
  {
    name: "fisher-wave",
    source: "Ablowitz and Zeppetella's travelling wave",
    problem: {
      domain: { interval: [-10, 20] },
      define: { w: "(1 + exp(x - 5*t))^(-2)" },
      equation: "dt(u) = lap(u) + 6*u*(1 - u)",
      initial: "(1 + exp(x))^(-2)",
      boundary: { all: "u = w" },
      time: 1.5,
    },
    reports: { front: ["u(7.1)", (1 + exp(-0.4)) ** -2, 1] },
  },
  {
    name: "burgers-shock",
    source: "The travelling hyperbolic tangent",
    problem: {
      domain: interval,
      define: { slope: "dx(u)" },
      equation: "dt(u) + u*dx(u) = 0.004*lap(u)",
      initial: "(1 - tanh((x - 0.3)/0.016))/2",
      boundary: { left: "u = 1", right: "u = 0" },
      time: 0.6,
    },
    reports: {
      front: ["u(0.607)", (1 - tanh(0.4375)) / 2, 1],
      gradient: ["slope(0.607)", -1 / (0.032 * cosh(0.4375) ** 2), 31],
    },
  },
  {
    name: "cole-hopf",
    source: "exp(u) solves the heat equation",
    problem: {
      domain: interval,
      equation: "dt(u) = lap(u) + dx(u)^2",
      initial: 1,
      boundary: cold,
      time: 0.02,
    },
    reports: { probe: ["u(0.17)", log(1 + (E - 1) * rod.value(0.17, 0.02)), 1] },
  },
  {
    name: "kirchhoff-square",
    source: "u + u²/2 solves the heat equation",
    problem: {
      domain: square,
      equation: "(1 + u)*dt(u) = div((1 + u)*grad(u))",
      initial: 1,
      boundary: cold,
      time: 0.05,
    },
    reports: { probe: ["u(0.31, 0.58)", sqrt(1 + 3 * rod.value(0.31, 0.05) * rod.value(0.58, 0.05)) - 1, 1] },
  },
  {
    name: "porous-medium",
    source: "Barenblatt's solution",
    problem: {
      domain: { interval: [0, 6] },
      equation: "dt(u) = lap(u^2)",
      initial: "max(0, 1 - x^2/12)",
      time: 1,
    },
    reports: { probe: ["u(2.3)", 2 ** (-1 / 3) - 2.3 ** 2 / 24, 1] },
  },
  {
    name: "self-diffusion",
    source: "Example 2 of Beauregard, Padgett and Parshad, computed independently",
    accuracy: 2e-8,
    problem: { domain: square, equation: "dt(u) = lap(u + u^2)", initial: bump, boundary: cold, time: 0.05 },
    reports: { centre: ["u(0.5, 0.5)", 0.24084385, 1] },
  },
  {
    name: "food-chain",
    source: "Example 3 of Beauregard, Padgett and Parshad, computed independently",
    accuracy: 2e-8,
    problem: {
      domain: square,
      equation: [
        "dt(u) = lap(u) + u - u^2 - u*v/(u + 10)",
        "dt(v) = lap(v) - v + u*v/(u + 10) - v*r/(v + 10)",
        "dt(r) = lap(r + r^2) + (0.2 - 1/(v + 10))*r^2",
      ],
      initial: bump,
      boundary: { all: ["u = 0", "v = 0", "r = 0"] },
      time: 0.1,
    },
    reports: {
      prey: ["u(0.5, 0.5)", 0.14814588, 1],
      middle: ["v(0.5, 0.5)", 0.12578987, 1],
      top: ["r(0.5, 0.5)", 0.08417743, 1],
    },
  },
  {
    name: "exchange",
    source: "The sum and the difference decouple",
    problem: {
      domain: interval,
      equation: ["dt(u) = lap(u) + 20*(v - u)", "dt(v) = lap(v) + 20*(u - v)"],
      initial: { u: "0.2 < x < 0.55", v: 0 },
      boundary: { all: ["u = 0", "v = 0"] },
      time: 0.01,
    },
    reports: { giver: ["u(0.6)", (patch(0.2, 0.55, 0.6, 0.01) * (1 + exp(-0.4))) / 2, 1] },
  },
  {
    name: "lambda-omega",
    quick: true,
    source: "A plane wave of amplitude 0.8",
    problem: {
      domain: { interval: [0, 10] },
      define: { r2: "u^2 + v^2", phase: "0.6*x - 1.28*t" },
      equation: ["dt(u) = lap(u) + (1 - r2)*u + 2*r2*v", "dt(v) = lap(v) + (1 - r2)*v - 2*r2*u"],
      initial: { u: "0.8*cos(0.6*x)", v: "0.8*sin(0.6*x)" },
      boundary: { all: ["u = 0.8*cos(phase)", "v = 0.8*sin(phase)"] },
      time: 4,
    },
    reports: {
      real: ["u(4.3)", 0.8 * cos(2.58 - 5.12), 0.8],
      imaginary: ["v(4.3)", 0.8 * sin(2.58 - 5.12), 0.8],
    },
  },
];
