import { integrate, oddSum, root, sum } from "./numerics.js";
import { circle, cold, interval, square } from "./shapes.js";
import { torsion } from "./solutions.js";

const { PI, acosh, atan2, cos, cosh, exp, hypot, log, sin, sinh, sqrt, tan, tanh } = Math;
const EULER = 0.5772156649015329;

/** A unit of heat about (a, b) in the unit disc, with these means of log(distance) and of distance². */
function spotInDisc(name, [a, b], f, meanLog, meanSquare) {
  const [x, y] = [-0.21, 0.43];
  const image = hypot(1 - a * x - b * y, a * y - b * x);
  const peak = (log(1 - a * a - b * b) - meanLog) / (2 * PI);
  const heat = (1 - a * a - b * b - meanSquare) / 4;
  return {
    name,
    source: "Green's function of the disc, and the mean value property",
    problem: {
      domain: circle,
      define: { d2: `(x - (${a}))^2 + (y - (${b}))^2`, f },
      equation: "-lap(u) = f",
      boundary: cold,
    },
    reports: {
      far: [`u(${x}, ${y})`, log(image / hypot(x - a, y - b)) / (2 * PI), peak],
      centre: [`u(${a}, ${b})`, peak, peak],
      heat: ["integral(u)", heat, heat],
    },
  };
}

const hotSpot = (width, place) =>
  spotInDisc(
    `hot-spot-${width.toExponential()}`,
    place,
    `exp(-d2/${width}^2)/(pi*${width}^2)`,
    log(width) - EULER / 2,
    width ** 2,
  );

/** The integral of `torsion`. */
const rigidity = 1 / 12 - oddSum(2000, (n) => (16 * tanh((n * PI) / 2)) / (n * PI) ** 5);

/** -eps u'' + u' = 1 with u = 0 at both ends, where exp(-1/eps) is negligible. */
const outflow = (x, eps) => x - exp((x - 1) / eps);

/** The modes cos(kx) across the plate of NAFEMS T4. */
function convectedPlate(x, y) {
  const h = 750 / 52;
  return sum(80, (n) => {
    const k = root((k) => k * tan(0.6 * k) - h, (n * PI) / 0.6, ((n + 0.5) * PI) / 0.6 - 1e-9);
    const weight = (100 * sin(0.6 * k)) / k / (0.3 + sin(1.2 * k) / (4 * k));
    const along = (y) => k * cosh(k * (1 - y)) + h * sinh(k * (1 - y));
    return (weight * cos(k * x) * along(y)) / along(0);
  });
}

const column = (x, y) =>
  oddSum(100, (n) => (80 * sin(n * PI * x) * sinh(n * PI * y)) / (n * PI * sinh(n * PI)));
const pipeFlow = (2 * PI * 80) / (log(5) / 50 + log(100) / 0.04 + 1 / (0.5 * 8));
const gapFlow = (2 * PI) / acosh((1 + 0.4 ** 2 - 0.59 ** 2) / 0.8);
const resistance = (x) => 2 * x + (1 - cos(90 * x)) / 90;

// Outside the inclusion u = (A + B/r²) x, and inside it u = C x.
const contrast = (0.09 * (1 - 200)) / (1 + 200);
const [A, B] = [1 / (1 + contrast), contrast / (1 + contrast)];

export default [
  {
    name: "reaction-layers",
    quick: true,
    source: "Exponentials",
    problem: { domain: interval, equation: "-1e-8*lap(u) + u = 1", boundary: cold },
    reports: {
      layer: ["u(0.00013)", 1 - exp(-1.3), 1],
      heat: ["integral(u)", 1 - 2e-4, 1],
      flow: ["integral(flux(u), left)", -1e-4, 1e-4],
    },
  },
  {
    name: "outflow-layer",
    source: "Exponentials",
    problem: { domain: interval, equation: "-0.001*lap(u) + dx(u) = 1", boundary: cold },
    reports: {
      layer: ["u(0.9983)", outflow(0.9983, 1e-3), 0.99],
      peak: ["max(u)", outflow(1 + 1e-3 * log(1e-3), 1e-3), 0.99],
    },
    quick: true,
  },
  {
    name: "rod-hot-spot",
    source: "Green's function of the interval",
    problem: {
      domain: interval,
      equation: "-lap(u) = exp(-((x - 0.6173)/1e-4)^2)/(1e-4*sqrt(pi))",
      boundary: cold,
    },
    reports: {
      far: ["u(0.29)", 0.29 * 0.3827, 0.24],
      centre: ["u(0.6173)", 0.6173 * 0.3827 - 1e-4 / (2 * sqrt(PI)), 0.24],
      flow: ["integral(flux(u), right)", -0.6173, 0.62],
    },
    quick: true,
  },
  {
    name: "singular-source",
    source: "u = 4 (x - x^(3/2))/3",
    problem: { domain: interval, equation: "-lap(u) = 1/sqrt(x)", boundary: cold },
    reports: {
      near: ["u(0.003)", (4 * (0.003 - 0.003 ** 1.5)) / 3, 0.2],
      peak: ["max(u)", 16 / 81, 0.2],
    },
    quick: true,
  },
  {
    name: "wavy-conductivity",
    source: "The integral of the resistivity",
    problem: {
      domain: interval,
      equation: "div(grad(u)/(2 + sin(90*x))) = 0",
      define: { slope: "dx(u)" },
      boundary: { left: "u = 0", right: "u = 1" },
    },
    reports: {
      probe: ["u(0.437)", resistance(0.437) / resistance(1), 1],
      gradient: ["slope(0.437)", (2 + sin(90 * 0.437)) / resistance(1), 1.5],
    },
    quick: true,
  },
  {
    name: "lagged-wire",
    source: "Resistances in series",
    problem: {
      domain: [{ interval: [0.001, 0.5] }, { interval: [0.001, 0.005], name: "steel" }],
      symmetry: "cylindrical",
      define: { k: { steel: 50, all: 0.04 } },
      equation: "div(k*grad(u)) = 0",
      boundary: { "x < 0.002": "u = 100", "x > 0.4": "flux(u) = 8*(20 - u)" },
    },
    reports: { inside: ["u(0.02)", 100 - (pipeFlow / (2 * PI)) * (log(5) / 50 + log(4) / 0.04), 100] },
    quick: true,
  },
  {
    name: "ball-with-core",
    source: "The potential of a uniform ball",
    problem: {
      domain: interval,
      symmetry: "spherical",
      equation: "-lap(u) = 3*(x < 0.037)/0.037^3",
      boundary: { right: "flux(u) = -2*u" },
    },
    reports: { peak: ["max(u)", 1.5 / 0.037 - 0.5, 40], probe: ["u(0.11)", 1 / 0.11 - 0.5, 40] },
    quick: true,
  },
  {
    name: "square-torsion",
    quick: true,
    source: "Fourier series",
    problem: { domain: square, equation: "-lap(u) = 1", boundary: cold },
    reports: {
      probe: ["u(0.31, 0.17)", torsion(0.31, 0.17), 0.074],
      peak: ["max(u)", torsion(0.5, 0.5), 0.074],
      heat: ["integral(u)", rigidity, 0.035],
    },
  },
  {
    name: "iso-10211-column",
    source: "Fourier series for case 1 of ISO 10211",
    problem: {
      domain: { rectangle: [0, 0, 0.5, 1] },
      equation: "lap(u) = 0",
      boundary: { "left, bottom": "u = 0", top: "u = 20" },
    },
    reports: {
      near: ["u(0.125, 0.875)", column(0.125, 0.875), 20],
      far: ["u(0.375, 0.25)", column(0.375, 0.25), 20],
      flow: ["integral(flux(u), bottom)", (-10 * log(2)) / PI, 2.2],
    },
  },
  {
    name: "nafems-t4",
    source: "Eigenfunction series for NAFEMS T4",
    problem: {
      domain: { rectangle: [0, 0, 0.6, 1] },
      equation: "div(52*grad(u)) = 0",
      boundary: { bottom: "u = 100", "right, top": "flux(u) = -750*u" },
    },
    reports: { edge: ["u(0.6, 0.2)", convectedPlate(0.6, 0.2), 100] },
    quick: true,
  },
  {
    name: "half-hot-rim",
    source: "Poisson's integral",
    problem: { domain: circle, equation: "lap(u) = 0", boundary: { all: "u = (y > 0)" } },
    reports: {
      near: ["u(0.9, 0.06)", 0.5 + atan2(0.12, 1 - 0.81 - 0.0036) / PI, 1],
      far: ["u(-0.2, -0.35)", 0.5 + atan2(-0.7, 1 - 0.04 - 0.1225) / PI, 1],
    },
  },
  hotSpot(1e-2, [0.317, -0.274]),
  hotSpot(1e-3, [-0.583, -0.129]),
  hotSpot(1e-4, [0.4431, 0.2719]),
  spotInDisc("disc-source", [0.28, -0.19], "(d2 < 0.23^2)/(pi*0.23^2)", log(0.23) - 0.5, 0.23 ** 2 / 2),
  {
    name: "ellipse-torsion",
    source: "u = 0.4 (1 - x²/4 - y²)",
    problem: { domain: { ellipse: [0, 0, 2, 1] }, equation: "-lap(u) = 1", boundary: cold },
    reports: {
      probe: ["u(1.7, 0.4)", 0.4 * (1 - 1.7 ** 2 / 4 - 0.16), 0.4],
      heat: ["integral(u)", 0.4 * PI, 1.3],
    },
    quick: true,
  },
  {
    name: "narrow-gap",
    source: "Bipolar coordinates",
    problem: {
      domain: [circle, { circle: [0.59, 0, 0.4], name: "pipe", cut: true }],
      equation: "lap(u) = 0",
      boundary: { ...cold, pipe: "u = 1" },
    },
    reports: { flow: ["integral(flux(u), pipe)", gapFlow, gapFlow] },
    quick: true,
  },
  {
    name: "inclusion",
    source: "Separation of variables",
    problem: {
      domain: [circle, { circle: [0, 0, 0.3], name: "core" }],
      define: { k: { core: 200, all: 1 }, slope: "dx(u)" },
      equation: "div(k*grad(u)) = 0",
      boundary: { all: "u = x" },
    },
    reports: {
      probe: ["u(0.33, 0.12)", (A + B / 0.1233) * 0.33, 1],
      gradient: ["slope(0.33, 0.12)", A + (B * (0.12 ** 2 - 0.33 ** 2)) / 0.1233 ** 2, 2.2],
    },
    quick: true,
  },
  {
    name: "anisotropic",
    source: "Manufactured: u = exp(x) sin(5xy)",
    problem: {
      domain: square,
      define: { k: "[[10, 3], [3, 1]]", w: "exp(x)*sin(5*x*y)", slope: "dy(u)" },
      equation: "div(k*grad(u)) = div(k*grad(w))",
      boundary: { all: "u = w" },
    },
    reports: {
      gradient: ["slope(0.71, 0.38)", 3.55 * exp(0.71) * cos(3.55 * 0.38), 14],
      heat: ["integral(u)", integrate((x) => (2 * exp(x) * sin(2.5 * x) ** 2) / (5 * x), 0, 1), 1],
    },
  },
  {
    name: "outflow-corner",
    source: "Manufactured: a product of two outflow layers",
    problem: {
      domain: square,
      define: { gx: "x - exp(100*(x - 1))", gy: "y - exp(100*(y - 1))" },
      equation: "-0.01*lap(u) + dx(u) + dy(u) = gx + gy",
      boundary: cold,
    },
    reports: {
      layer: ["u(0.987, 0.62)", outflow(0.987, 0.01) * outflow(0.62, 0.01), 0.89],
      heat: ["integral(u)", 0.49 ** 2, 0.24],
    },
  },
  {
    name: "contact-spot",
    source: "Weber's potential of a disc on a half space",
    problem: {
      domain: square,
      symmetry: "cylindrical",
      define: { w: "2/pi*asin(min(1, 0.6/(sqrt((x - 0.3)^2 + y^2) + sqrt((x + 0.3)^2 + y^2))))" },
      equation: "lap(u) = 0",
      boundary: { "right, top": "u = w", "y = 0 and x < 0.3": "u = 1" },
    },
    reports: {
      axis: ["u(0, 0.2)", (2 / PI) * atan2(0.3, 0.2), 1],
      flow: ["integral(flux(u), bottom)", 1.2, 1.2],
    },
  },
];
