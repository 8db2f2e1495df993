/** Quenches at the centre of the disc, at t = 0.5365116. */
export const QUENCH = {
  domain: { interval: [0, 2] },
  symmetry: "cylindrical",
  equation: "dt(u) = lap(u) + 1/(1 - u)",
  boundary: { right: "u = 0" },
  until: "u = 1",
  report: { mean: "integral(u)/(4*pi)" },
};

/** u blows up at two points, and v = exp(-t). */
export const TWIN_PEAKS = {
  domain: { interval: [-1, 1] },
  equation: ["dt(v) = lap(v) - v", "dt(u) = 0.1*lap(u) + u^2"],
  initial: { u: "3*sin(pi*x)^2", v: 1 },
  boundary: { all: "u = 0" },
  until: "u = inf",
  tolerance: 1e-3,
  report: { top: "max(u)", rest: "v(0)" },
};

/** u = exp(t) reaches 2 at t = log 2. */
export const DOUBLING = {
  domain: { interval: [0, 1] },
  equation: "dt(u) = lap(u) + u",
  initial: 1,
  until: "u = 2",
  mesh: { cells: 2 },
};
