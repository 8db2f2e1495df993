// Solutions that are singular at a point of the outline, or where materials meet.
import { integrate, root, smallBesselJ } from "./numerics.js";
import { cold, lShape, meshFile, polar } from "./shapes.js";

const { PI, atan, atan2, cos, exp, hypot, sin, sqrt, tan } = Math;

/** The harmonic function r^p sin(pθ), for y > 0. */
const wedge = (p, x, y) => hypot(x, y) ** p * sin(p * atan2(y, x));

/** The part of the unit disc between the positive x axis and a larger angle than π. */
const sectorOf = (angle) => ({ path: `M 0 0 H 1 A 1 1 0 1 1 ${cos(angle)} ${sin(angle)} Z` });

function sector(degrees) {
  const p = 180 / degrees;
  const heat = 2 / (p * (p + 2));
  return {
    name: `sector-${degrees}`,
    source: "u = r^p sin(pθ)",
    problem: {
      domain: sectorOf(PI / p),
      define: polar,
      equation: "lap(u) = 0",
      boundary: { all: `u = r^${p}*sin(${p}*angle)` },
    },
    reports: { near: ["u(-0.021, 0.013)", wedge(p, -0.021, 0.013), 1], heat: ["integral(u)", heat, heat] },
  };
}

/** Four squares of alternating conductivity, with the solution r^p μ(θ), which is odd about the origin. */
function checkerboard(name, contrast) {
  const p = (4 / PI) * atan(1 / sqrt(contrast));
  const factor = 1 / tan((p * PI) / 4);
  const first = (x, y) => hypot(x, y) ** p * cos(p * (atan2(y, x) - PI / 4));
  const second = (x, y) => hypot(x, y) ** p * factor * sin(p * (0.75 * PI - atan2(y, x)));
  const size = first(1, 1);
  return {
    name,
    source: "Kellogg's solution, by separation of variables",
    problem: {
      domain: [
        { rectangle: [-1, -1, 1, 1] },
        { rectangle: [0, 0, 1, 1], name: "upper" },
        { rectangle: [-1, -1, 0, 0], name: "lower" },
      ],
      define: {
        k: { "upper, lower": contrast, all: 1 },
        p,
        angle: "atan2(abs(y), if(y < 0, -x, x))",
        mu: `if(angle < pi/2, cos(p*(angle - pi/4)), ${factor}*sin(p*(3*pi/4 - angle)))`,
      },
      equation: "div(k*grad(u)) = 0",
      boundary: { all: "u = if(y < 0, -1, 1)*(x^2 + y^2)^(p/2)*mu" },
    },
    reports: {
      good: ["u(0.23, 0.11)", first(0.23, 0.11), size],
      poor: ["u(-0.14, 0.37)", second(-0.14, 0.37), size],
    },
  };
}

// The values for these two points of the L-shape are least-squares fits of the boundary condition by exact solutions,
// with poles that cluster exponentially at each corner, made with SciPy. In time, the Laplace transform was fitted by
// Bessel functions at 24 points of Talbot's contour. Fits with 80 and with 100 or more poles at the reentrant corner
// agree within the stated accuracy.
const FITTED = "A fit by exact solutions with poles outside the corners";
const atTwoPoints = (far, near, size) => ({
  far: ["u(-0.37, 0.21)", far, size],
  near: ["u(0.06, 0.04)", near, size],
});

/** u(-0.37, 0.21) at t = 0.13, from u = 1. */
export const L_SHAPE_COOLED = 0.448425947569;

const cooledL = (name, domain) => ({
  name,
  source: FITTED,
  accuracy: 2e-11,
  problem: { domain, equation: "dt(u) = lap(u)", initial: 1, boundary: cold, time: 0.13 },
  reports: atTwoPoints(L_SHAPE_COOLED, 0.072687586121, 1),
});

const wave = root((x) => smallBesselJ(2 / 3, x), 3, 4);
const modeHeat = 3 * integrate((r) => r * smallBesselJ(2 / 3, wave * r), 0, 1);

export default [
  {
    name: "l-shape-harmonic",
    quick: true,
    source: "u = r^(2/3) sin(2θ/3)",
    problem: {
      domain: lShape,
      define: { ...polar, slope: "dx(u)" },
      equation: "lap(u) = 0",
      boundary: { all: "u = r^(2/3)*sin(2*angle/3)" },
    },
    reports: {
      probe: ["u(-0.13, 0.22)", wedge(2 / 3, -0.13, 0.22), 1.3],
      // The gradient is unbounded, so its size is taken at the point.
      gradient: ["slope(-0.13, 0.22)", (2 / 3) * wedge(-1 / 3, -0.13, 0.22), 1.1],
    },
  },
  {
    name: "l-shape-torsion",
    source: FITTED,
    accuracy: 2e-11,
    problem: { domain: lShape, equation: "-lap(u) = 1", boundary: cold },
    reports: atTwoPoints(0.146994530583, 0.027465327962, 0.15),
  },
  cooledL("l-shape-cooling", lShape),
  cooledL("l-shape-from-file", meshFile("l-shape.msh")),
  {
    name: "l-shape-subdiffusion",
    source: FITTED,
    accuracy: 2e-11,
    problem: { domain: lShape, equation: "caputo(u, 0.6) = lap(u)", initial: 1, boundary: cold, time: 0.13 },
    reports: atTwoPoints(0.240130822871, 0.044579801197, 1),
    quick: true,
  },
  {
    name: "l-shape-nonlinear",
    source: "u + u²/2 = r^(2/3) sin(2θ/3)",
    problem: {
      domain: lShape,
      define: polar,
      equation: "div((1 + u)*grad(u)) = 0",
      boundary: { all: "u = sqrt(1 + 2*r^(2/3)*sin(2*angle/3)) - 1" },
    },
    reports: { probe: ["u(-0.13, 0.22)", sqrt(1 + 2 * wedge(2 / 3, -0.13, 0.22)) - 1, 0.88] },
  },
  sector(225),
  sector(350),
  {
    name: "sector-mode",
    source: "The first eigenfunction",
    problem: {
      domain: sectorOf(1.5 * PI),
      define: polar,
      equation: "dt(u) = lap(u)",
      initial: `besselj(2/3, ${wave}*r)*sin(2*angle/3)`,
      boundary: cold,
      time: 0.1,
    },
    reports: {
      probe: ["u(0, 0.15)", smallBesselJ(2 / 3, 0.15 * wave) * sin(PI / 3) * exp(-0.1 * wave ** 2), 0.64],
      heat: ["integral(u)", modeHeat * exp(-0.1 * wave ** 2), modeHeat],
    },
  },
  {
    name: "slit-from-file",
    source: "u = √r sin(θ/2)",
    problem: {
      domain: meshFile("slit.msh"),
      equation: "lap(u) = 0",
      boundary: { boundary1: "u = sqrt((sqrt(x^2 + y^2) - x)/2)", boundary2: "u = 0" },
    },
    reports: { probe: ["u(0.12, 0.07)", wedge(0.5, 0.12, 0.07), 1.1] },
  },
  {
    name: "motz",
    source: "A least-squares fit by 44 terms r^(n + 1/2) cos((n + 1/2)θ), with a residual of 5e-11",
    problem: {
      domain: { rectangle: [-1, 0, 1, 1] },
      equation: "lap(u) = 0",
      boundary: { "y = 0 and x < 0": "u = 0", right: "u = 500" },
    },
    reports: {
      near: ["u(0.13, 0.07)", 153.1879445474, 500],
      far: ["u(-0.6, 0.45)", 73.8075943576, 500],
      flow: ["integral(flux(u), right)", 340.31708653, 340],
    },
    quick: true,
  },
  checkerboard("checkerboard", 10),
  checkerboard("kellogg", 161.4476387975881),
];
