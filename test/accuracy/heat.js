import { erf, erfc, erfcx, integrate, invert, largest, ONE, root, sum } from "./numerics.js";
import { circle, cold, interval, square } from "./shapes.js";
import { ball, disc, heatedEnd, patch, rod } from "./solutions.js";

const { PI, cos, exp, sin, sinh, sqrt } = Math;
const equation = "dt(u) = lap(u)";
const cooling = { equation, initial: 1, boundary: cold };

/** What becomes of exp(-(x - centre)²/width²) on the insulated interval (0, 1), by images; for t ≤ 0.1. */
function spread(centre, width, x, t) {
  const square = width ** 2 + 4 * t;
  const at = (place) => (width / sqrt(square)) * exp(-((x - place) ** 2) / square);
  return sum(7, (n) => at(2 * (n - 3) + centre) + at(2 * (n - 3) - centre));
}

/** The rod with u = sin(omega t) at its left end: the periodic part, and the modes that start it from 0. */
function driven(x, t, omega) {
  const q = sqrt(omega / 2);
  const wave = (d) => [exp(-q * d) * cos(q * d), -exp(-q * d) * sin(q * d)];
  const [[a, b], [c, d], [e, f]] = [wave(x), wave(2 - x), wave(2)];
  const [re, im] = [(a - c) * (1 - e) - (b - d) * f, (b - d) * (1 - e) + (a - c) * f];
  const start = sum(200, (n) => {
    const k = (n + 1) * PI;
    return ((2 * k * omega) / (k ** 4 + omega ** 2)) * sin(k * x) * exp(-k * k * t);
  });
  return (re * sin(omega * t) + im * cos(omega * t)) / ((1 - e) ** 2 + f * f) + start;
}

/** The wall (-1, 1) from u = 1, with the Biot number 7. */
const convected = (x, t) =>
  sum(40, (n) => {
    const k = root((k) => k * sin(k) - 7 * cos(k), n * PI, (n + 0.5) * PI);
    return ((4 * sin(k)) / (2 * k + sin(2 * k))) * cos(k * x) * exp(-k * k * t);
  });

/** The square from u = 0, with u = 1 on its bottom for x < 0.4: the steady series less the decaying one. */
const heatedStrip = (x, y, t) =>
  sum(150, (m) => {
    const k = (m + 1) * PI;
    const decaying = sum(30, (n) => {
      const l = (n + 1) * PI;
      return ((2 * l) / (k * k + l * l)) * sin(l * y) * exp(-(k * k + l * l) * t);
    });
    return (2 / k) * (1 - cos(0.4 * k)) * sin(k * x) * (sinh(k * (1 - y)) / sinh(k) - decaying);
  });

const torch = (x, t) => integrate((s) => 100 * spread(0.2 + 6 * s, 0.01, x, 0.1 * (t - s)), 0, t);
const weld = (x, y) =>
  integrate(
    (s) =>
      100 * spread(0.3 + 0.4 * s, 0.05, x, 0.02 * (1 - s)) * spread(0.4 + 0.2 * s, 0.05, y, 0.02 * (1 - s)),
    0,
    1,
  );
const flash = (x, t) => integrate((s) => 1e4 * patch(0.2, 0.45, x, t - s), 0.3137, 0.3138);
const front = (x, t) => {
  const [behind, ahead] = [(x - t) / sqrt(0.008 * t), (x + t) / sqrt(0.008 * t)];
  return (erfc(behind) + exp(-(behind ** 2)) * erfcx(ahead)) / 2;
};
const burst = integrate((s) => exp(-(((s - 0.6291) / 1e-3) ** 2)) * rod.value(0.41, 0.66 - s), 0.62, 0.638);
const contact = 1 / (1 + sqrt(0.05 * 2));
const laser = (t) =>
  invert((s) => {
    const q = s.power(0.5);
    return q
      .decay(1)
      .times(2)
      .over(ONE.minus(q.decay(2)).times(q).times(s));
  }, t);

export default [
  {
    name: "rod",
    quick: true,
    source: "Laplace transform",
    problem: { domain: interval, ...cooling, define: { slope: "dx(u)" }, time: 0.1 },
    reports: {
      centre: ["u(0.5)", rod.value(0.5, 0.1), 1],
      gradient: ["slope(0.23)", rod.slope(0.23, 0.1), 1.5],
      flow: ["integral(flux(u), left)", -rod.slope(0, 0.1), 1.5],
    },
  },
  {
    name: "rod-first-instant",
    source: "The error function",
    problem: { domain: interval, ...cooling, time: 1e-8 },
    reports: {
      layer: ["u(0.00013)", erf(0.65), 1],
      flow: ["integral(flux(u), left)", -1e4 / sqrt(PI), 5600],
    },
    quick: true,
  },
  {
    name: "rod-step",
    source: "Fourier series",
    problem: { domain: interval, ...cooling, initial: "0.31 < x < 0.57", time: 2e-4 },
    reports: {
      edge: ["u(0.32)", patch(0.31, 0.57, 0.32, 2e-4), 1],
      outside: ["u(0.6)", patch(0.31, 0.57, 0.6, 2e-4), 1],
    },
    quick: true,
  },
  {
    name: "rod-spike",
    source: "Gaussians and their images",
    problem: { domain: interval, equation, initial: "exp(-((x - 0.3719)/1e-4)^2)", time: 1e-5 },
    reports: {
      peak: ["max(u)", spread(0.3719, 1e-4, 0.3719, 1e-5), 1],
      heat: ["integral(u)", 1e-4 * sqrt(PI), 1.8e-4],
    },
    quick: true,
  },
  {
    name: "nafems-t3",
    source: "Fourier series for NAFEMS T3",
    problem: {
      domain: { interval: [0, 0.1] },
      equation: "7200*440.5*dt(u) = div(35*grad(u))",
      boundary: { left: "u = 0", right: "u = 100*sin(pi*t/40)" },
      time: 32,
    },
    reports: { probe: ["u(0.08)", 100 * driven(0.2, (32 * 3500) / 3171600, (PI * 3171600) / 140000), 100] },
    quick: true,
  },
  {
    name: "twenty-cycles",
    source: "Fourier series",
    problem: { domain: interval, equation, boundary: { left: "u = sin(400*t)", right: "u = 0" }, time: 0.32 },
    reports: { skin: ["u(0.07)", driven(0.07, 0.32, 400), 1] },
  },
  {
    name: "switched-end",
    quick: true,
    source: "Laplace transform",
    problem: {
      domain: interval,
      equation,
      boundary: { left: "u = (0.113 < t < 0.297)", right: "u = 0" },
      time: 0.3,
    },
    reports: { near: ["u(0.06)", heatedEnd(0.06, 0.187) - heatedEnd(0.06, 0.003), 1] },
  },
  {
    name: "flash",
    source: "Duhamel's integral of a Fourier series",
    problem: {
      domain: interval,
      equation: "dt(u) = lap(u) + 1e4*(0.3137 < t < 0.3138)*(0.2 < x < 0.45)",
      boundary: cold,
      time: 0.33,
    },
    reports: { probe: ["u(0.48)", flash(0.48, 0.33), 1] },
  },
  {
    name: "smooth-pulse",
    source: "Duhamel's integral",
    problem: {
      domain: interval,
      equation: "dt(u) = lap(u) + exp(-((t - 0.6291)/1e-3)^2)",
      boundary: cold,
      time: 0.66,
    },
    reports: { probe: ["u(0.41)", burst, 0.0018] },
    quick: true,
  },
  {
    name: "laser-flash",
    source: "Laplace transform",
    problem: { domain: interval, equation, boundary: { left: "flux(u) = 100*(t < 0.01)" }, time: 0.15 },
    reports: { rear: ["u(1)", 100 * (laser(0.15) - laser(0.14)), 11], heat: ["integral(u)", 1, 1] },
    quick: true,
  },
  {
    name: "torch",
    source: "Duhamel's integral of Gaussians",
    problem: {
      domain: interval,
      equation: "dt(u) = 0.1*lap(u) + 100*exp(-((x - 0.2 - 6*t)/0.01)^2)",
      time: 0.1,
    },
    reports: {
      wake: ["u(0.53)", torch(0.53, 0.1), 0.3],
      ahead: ["u(0.81)", torch(0.81, 0.1), 0.3],
    },
  },
  {
    name: "varying-conductivity",
    source: "The rod, with the integral of the conductivity as its time",
    problem: { domain: interval, ...cooling, equation: "dt(u) = (1 + 0.9*sin(150*t))*lap(u)", time: 0.08 },
    reports: { probe: ["u(0.27)", rod.value(0.27, 0.08 + 0.006 * (1 - cos(12))), 1] },
  },
  {
    name: "convected-wall",
    source: "Eigenfunction series",
    problem: { domain: interval, equation, initial: 1, boundary: { right: "flux(u) = -7*u" }, time: 0.02 },
    reports: {
      surface: ["u(1)", convected(1, 0.02), 1],
      flow: ["integral(flux(u), right)", -7 * convected(1, 0.02), 7],
    },
    quick: true,
  },
  {
    name: "two-bodies",
    source: "Two half spaces in contact",
    problem: {
      domain: [{ interval: [-1, 1] }, { interval: [0, 1], name: "wood" }],
      define: { k: { wood: 0.05, all: 1 }, c: { wood: 2, all: 1 } },
      equation: "c*dt(u) = div(k*grad(u))",
      initial: "x < 0",
      time: 0.004,
    },
    reports: {
      contact: ["u(0)", contact, 1],
      inside: ["u(0.013)", contact * erfc(0.65), 1],
      gained: ["integral(u, wood)", (0.02 * contact) / sqrt(PI), 0.0086],
    },
    quick: true,
  },
  {
    name: "advected-front",
    source: "Ogata and Banks's solution on the half line",
    problem: {
      domain: interval,
      equation: "dt(u) + dx(u) = 0.002*lap(u)",
      boundary: { left: "u = 1" },
      time: 0.5,
    },
    reports: { front: ["u(0.52)", front(0.52, 0.5), 1] },
  },
  {
    name: "cylinder",
    source: "Bessel series",
    problem: { domain: interval, symmetry: "cylindrical", ...cooling, time: 0.01 },
    reports: {
      layer: ["u(0.9)", disc.value(0.9, 0.01), 1],
      flow: ["integral(flux(u), right)", disc.flow(0.01), 32],
    },
    quick: true,
  },
  {
    name: "ball",
    source: "Laplace transform, and a sine series at the centre",
    problem: { domain: interval, symmetry: "spherical", ...cooling, time: 0.1 },
    reports: {
      centre: ["u(0)", sum(20, (n) => 2 * (-1) ** n * exp(-(((n + 1) * PI) ** 2) * 0.1)), 1],
      probe: ["u(0.77)", ball(0.77, 0.1), 1],
    },
    quick: true,
  },
  {
    name: "square",
    quick: true,
    source: "A product of rods",
    problem: { domain: square, ...cooling, time: 0.1 },
    reports: {
      centre: ["u(0.5, 0.5)", rod.value(0.5, 0.1) ** 2, 1],
      heat: ["integral(u)", rod.integral(0.1) ** 2, 1],
      flow: ["integral(flux(u), left)", -rod.slope(0, 0.1) * rod.integral(0.1), 0.45],
    },
  },
  {
    name: "square-early",
    source: "A product of rods",
    problem: { domain: square, ...cooling, time: 1e-4 },
    reports: {
      corner: ["u(0.013, 0.021)", rod.value(0.013, 1e-4) * rod.value(0.021, 1e-4), 1],
      heat: ["integral(u)", rod.integral(1e-4) ** 2, 1],
    },
  },
  {
    name: "square-patch",
    source: "A product of Fourier series",
    problem: { domain: square, ...cooling, initial: "0.25 < x < 0.75 and 0.25 < y < 0.75", time: 0.005 },
    reports: {
      edge: ["u(0.25, 0.375)", patch(0.25, 0.75, 0.25, 0.005) * patch(0.25, 0.75, 0.375, 0.005), 1],
    },
  },
  {
    name: "round-patch",
    source: "The heat kernel of the plane; the outline is too far away to matter",
    problem: { domain: square, equation, initial: "(x - 0.47)^2 + (y - 0.54)^2 < 0.07^2", time: 0.001 },
    reports: {
      peak: ["max(u)", 1 - exp(-0.0049 / 0.004), 1],
      heat: ["integral(u)", 0.0049 * PI, 0.015],
    },
  },
  {
    name: "square-spike",
    source: "Gaussians and their images",
    problem: {
      domain: square,
      equation,
      initial: "exp(-((x - 0.6373)^2 + (y - 0.2819)^2)/1e-6)",
      time: 1e-5,
    },
    reports: {
      flank: ["u(0.64, 0.28)", spread(0.6373, 1e-3, 0.64, 1e-5) * spread(0.2819, 1e-3, 0.28, 1e-5), 1],
      heat: ["integral(u)", 1e-6 * PI, 3.1e-6],
    },
  },
  {
    name: "square-source",
    source: "Duhamel's integral of a product of rods",
    problem: { domain: square, equation: "dt(u) = lap(u) + 1", boundary: cold, time: 0.03 },
    reports: {
      peak: ["max(u)", integrate((t) => rod.value(0.5, t) ** 2, 0, 0.03), 0.028],
      heat: ["integral(u)", integrate((t) => rod.integral(t) ** 2, 0, 0.03), 0.016],
    },
  },
  {
    name: "heated-strip",
    source: "Fourier series",
    problem: { domain: square, equation, boundary: { ...cold, "y = 0 and x < 0.4": "u = 1" }, time: 0.02 },
    reports: { near: ["u(0.43, 0.09)", heatedStrip(0.43, 0.09, 0.02), 1] },
  },
  {
    name: "disc",
    source: "Bessel series",
    problem: { domain: circle, ...cooling, time: 0.1 },
    reports: {
      probe: ["u(0.3, 0.4)", disc.value(0.5, 0.1), 1],
      heat: ["integral(u)", disc.integral(0.1), 3.1],
      flow: ["integral(flux(u), all)", disc.flow(0.1), 7.7],
    },
    quick: true,
  },
  {
    name: "can",
    source: "The product of a disc and a rod",
    problem: { domain: square, symmetry: "cylindrical", ...cooling, time: 0.03 },
    reports: {
      probe: ["u(0.81, 0.23)", disc.value(0.81, 0.03) * rod.value(0.23, 0.03), 1],
      axis: ["u(0, 0.4)", disc.value(0, 0.03) * rod.value(0.4, 0.03), 1],
    },
    quick: true,
  },
  {
    name: "weld",
    source: "Duhamel's integral of Gaussians",
    problem: {
      domain: square,
      equation: "dt(u) = 0.02*lap(u) + 100*exp(-((x - 0.3 - 0.4*t)^2 + (y - 0.4 - 0.2*t)^2)/0.05^2)",
      time: 1,
    },
    reports: {
      wake: ["u(0.58, 0.51)", weld(0.58, 0.51), largest((s) => weld(0.6 + s, 0.55 + s / 2), 0, 0.1)],
    },
  },
  {
    name: "stirred-blob",
    source: "A Gaussian that turns and spreads",
    problem: {
      domain: { circle: [0, 0, 1.5] },
      equation: "dt(u) - y*dx(u) + x*dy(u) = 0.005*lap(u)",
      initial: "exp(-((x - 0.4)^2 + y^2)/0.02)",
      boundary: cold,
      time: 1,
    },
    reports: {
      flank: ["u(0.3, 0.4)", exp(-((0.3 - 0.4 * cos(1)) ** 2 + (0.4 - 0.4 * sin(1)) ** 2) / 0.04) / 2, 1],
      peak: ["max(u)", 0.5, 1],
    },
  },
];
