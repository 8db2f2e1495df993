import { describe, expect, test } from "vitest";
import { assemble, createMesh, solve, summariseMesh } from "../src/index.js";
import { disc, expectNear, interval, reportOf, rough, roughSeries, square } from "./support/problems.js";

describe("spellings of one equation give one answer", () => {
  test.each([
    "dt(u) = lap(u)",
    "lap(u) = dt(u)",
    "0 = lap(u) - dt(u)",
    "dt(u) - div(grad(u)) = 0",
    "-dt(u) = -lap(u)",
    "2*dt(u) = 2*lap(u)",
    "dt(2*u) = lap(u) + div(grad(u))",
    "dt(u)/k = lap(u/k)",
    "dt(u) = dx(dx(u))",
    "k*dt(u) + div(q) = 0",
    "(1 + x)*dt(u) = (1 + x)*lap(u)",
    "(2 + sin(t))*dt(u) = (2 + sin(t))*lap(u)",
    "(1 + x)*dt(u) + dx(u) = div((1 + x)*grad(u))",
    "(2 + x)*dt(u) = (1 + x)*lap(u) + lap(u)",
  ])("%s", async (equation) => {
    const define = { k: 3, q: "-k*grad(u)" };
    const report = await reportOf(
      rough(interval, { equation, define, tolerance: 1e-7, report: { middle: "u(0.5)" } }),
    );
    expectNear(report.middle, 0.47448746037975, 1e-7);
  });

  test.each(["-lap(u) = 2", "lap(u) = -2", "2 + lap(u) = 0", "div(-grad(u)) = 2", "0 = -2 - dx(dx(u))"])(
    "%s",
    async (equation) => {
      const result = await solve({
        domain: interval,
        equation,
        boundary: { all: "u = 0" },
        report: { peak: "max(u)" },
      });
      expect(result.status).toBe("steady");
      expectNear(result.report.peak, 1 / 4, 1e-11);
    },
  );
});

describe("manufactured solutions", () => {
  const check = async (terms, more, bound = 2e-6) => {
    const { norms } = await solve({
      domain: square,
      equation: `${terms} = ${terms.replace(/\bu\b/g, "w")}`,
      initial: "w",
      exact: "w",
      boundary: { all: "u = w" },
      time: 0.5,
      mesh: { size: 0.2 },
      space: { order: 5 },
      tolerance: 1e-6,
      ...more,
      define: { w: "sin(x + 2*y - t) + x*t^2", ...more?.define },
    });
    expect(norms.max).toBeLessThan(bound);
  };

  test("advection and reaction", () => check("dt(u) + y*dx(u) - 2*dy(u) - lap(u) - (1 + x)*u"));
  test("coefficients that mix space and time", () =>
    check("(2 + sin(x*t))*dt(u) - div((1 + exp(-x*t))*grad(u)) + t*u"));
  test("a tensor", () =>
    check("dt(u) - div(K*grad(u))", {
      define: {
        K: [
          [2, "x/2"],
          ["x/2", 1],
        ],
      },
    }));
  test("different factors outside the derivatives", () =>
    check("dt(u) - (1 + x)*dx(dx(u)) - (2 + y)*dy(dy(u))"));
  test("advection inside the divergence, with dn", () =>
    check("dt(u) - div(2*grad(u) - [1, x]*u)", {
      boundary: { all: "u = w", right: "dn(u) = dx(w)", bottom: "dn(u) = -dy(w)" },
    }));
  test("Robin conditions that change in time, in any arrangement", () =>
    check("dt(u) - 3*lap(u)", {
      boundary: {
        left: "flux(u) = -3*dx(w) + (1 + t)*(w - u)",
        right: "dn(u) + 2*u = dx(w) + 2*w",
        top: "-3*dn(u) = -3*dy(w)",
        bottom: "2*u - w = w",
      },
    }));
  test("a body of revolution", () =>
    check("dt(u) - lap(u)", { symmetry: "cylindrical", define: { w: "cos(x)*exp(y - t)" } }));
  test("dx(dx(u)) is no Laplacian under a symmetry", () =>
    check("dt(u) - dx(dx(u)) - dy(dy(u))", { symmetry: "cylindrical", domain: { rectangle: [1, 0, 2, 1] } }));
});

describe("symmetries", () => {
  test.each([
    ["cylindrical", 0.84835511332531, 0.61024678651479, Math.PI, 2 * Math.PI],
    ["spherical", 0.70710034815776, 0.47448746037975, (4 * Math.PI) / 3, 4 * Math.PI],
  ])(
    "%s: all leaves out the axis, and measures are the body's",
    async (symmetry, centre, half, volume, area) => {
      const report = { centre: "u(0)", half: "u(0.5)", volume: "integral(1)", area: "integral(1, right)" };
      const found = await reportOf(rough(interval, { symmetry, report, tolerance: 1e-8 }));
      expectNear(found.centre, centre, 1e-8);
      expectNear(found.half, half, 1e-8);
      expectNear(found.volume, volume, 1e-13);
      expectNear(found.area, area, 1e-13);
    },
  );

  test("the triangulated disc agrees, with nothing but defaults", async () => {
    const report = await reportOf(rough(disc, { report: { centre: "u(0, 0)", area: "integral(1)" } }));
    expectNear(report.centre, 0.84835511332531, 2e-5);
    expectNear(report.area, Math.PI, 1e-6);
  });

  test("a lumped mass is the volume between the midpoints", async () => {
    const { mass, nodes } = await assemble(
      rough(interval, { symmetry: "spherical", mesh: { cells: 4 }, space: { mass: "lumped" } }),
    );
    nodes.forEach((x, i) => {
      const row = mass.values.subarray(mass.rowStart[i], mass.rowStart[i + 1]).filter((value) => value !== 0);
      expect(row).toHaveLength(1);
      expectNear(
        row[0],
        (4 / 3) * Math.PI * (Math.min(1, x + 1 / 8) ** 3 - Math.max(0, x - 1 / 8) ** 3),
        1e-14,
      );
    });
  });
});

describe("regions", () => {
  const wall = {
    domain: [
      { rectangle: [0, 0, 3, 1], name: "brick" },
      { rectangle: [1, 0, 2, 1], name: "foam" },
    ],
    equation: "div(k*grad(u)) = 0",
    boundary: { "brick.left": "u = 20", "x = 3": "u = 0" },
    report: { heat: "integral(flux(u), left)", inner: "u(1, 0.3)" },
  };

  test.each([
    ["by region", { brick: 2, foam: 0.1 }],
    ["with a default", { foam: "1/10", all: 2 }],
    ["as a formula", "if(1 < x < 2, 0.1, 2)"],
  ])("layers in series, %s", async (_, k) => {
    const report = await reportOf({ ...wall, define: { k } });
    expectNear(report.heat, 20 / 11, 1e-10);
    expectNear(report.inner, 20 - 10 / 11, 1e-10);
  });

  test("a conductivity per region outside lap is warned of", async () => {
    const { warnings } = await solve({
      ...wall,
      define: { k: { brick: 2, foam: 0.1 } },
      equation: "k*lap(u) = 0",
      report: {},
    });
    expect(warnings.join()).toMatch(/div\(k\*grad\(u\)\)/);
  });

  test("two bodies in contact settle at the mean weighted by their capacities", async () => {
    const report = await reportOf({
      domain: [
        { interval: [0, 1], name: "a" },
        { interval: [0.37, 1], name: "b" },
      ],
      define: { c: { a: 5, b: 1 }, start: { a: 100, b: 0 } },
      equation: "c*dt(u) = lap(u)",
      initial: "start",
      time: 50,
      tolerance: 1e-10,
      report: { end: "u(1)" },
    });
    expectNear(report.end, (100 * 5 * 0.37) / (5 * 0.37 + 0.63), 1e-8);
  });
});

describe("boundary conditions", () => {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  test.each([
    ["anticlockwise", corners],
    ["clockwise", corners.toReversed()],
  ])("convection has one sign on a polygon wound %s", async (_, polygon) => {
    const boundary = { "x = 1": "T = 100", "x = 0": "flux(T) = 4*(20 - T)" };
    const report = await reportOf({
      domain: { polygon },
      equation: "lap(T) = 0",
      boundary,
      report: { T0: "T(0, 0.4)" },
    });
    expectNear(report.T0, 36, 1e-10);
  });

  test("later entries win, and all is the weakest wherever it stands", async () => {
    const report = await reportOf({
      domain: square,
      equation: "lap(u) = 0",
      boundary: { "left, top": "u = 1", top: "u = 2", all: "u = 3" },
      mesh: { cells: 2 },
      report: { left: "u(0, 0.5)", top: "u(0.5, 1)", right: "u(1, 0.5)", corner: "u(0, 1)" },
    });
    for (const [name, value] of Object.entries({ left: 1, top: 2, right: 3, corner: 2 }))
      expectNear(report[name], value, 1e-12);
  });

  test.each([
    ["y = 0 and 0.123 < x < 0.456", 0.333],
    ["y <= 0 and x >= 0.1 + 0.2", 0.7],
    ["y < 0.001", 1.002],
    ["x + y > 1.5", 1],
    ["(x - 0.5)^2 + y^2 < 1e-6", 0.002],
  ])("the outline is split where %s changes", async (selector, length) => {
    const report = await reportOf({
      domain: square,
      equation: "lap(u) = u",
      boundary: { [selector]: "flux(u) = 1" },
      report: { heat: "integral(u)" },
    });
    expectNear(report.heat, length, 1e-9);
  });

  test("an equality makes no tiny edges where it meets another side", async () => {
    const plain = await createMesh({ domain: square });
    const split = await createMesh({ domain: square, boundary: { "x = 0": "u = 0", "y >= 1": "u = 1" } });
    expect(summariseMesh(split).triangles).toBe(summariseMesh(plain).triangles);
  });

  test("a value can be held on an outline inside the domain", async () => {
    const report = await reportOf({
      domain: [
        { circle: [0, 0, 2], name: "rim" },
        { circle: [0, 0, 1], name: "wire" },
      ],
      equation: "lap(u) = 0",
      boundary: { rim: "u = 0", wire: "u = 1" },
      report: { supplied: "integral(flux(u), wire)", centre: "u(0, 0)" },
    });
    expectNear(report.supplied, (2 * Math.PI) / Math.LN2, 1e-4);
    expectNear(report.centre, 1, 1e-10);
  });
});

test("keys ignore letter case, and defined names may shadow e and functions", async () => {
  const report = await reportOf({
    Domain: { Interval: [0, "L"] },
    DEFINE: { L: "e/gamma", e: 4, gamma: "gamma(3)*2" },
    Equation: "dt(θ) = lap(θ)",
    Initial: { θ: 1 },
    Boundary: { Left: "θ = 0", RIGHT: "θ = 0" },
    Time: { End: 0.1, Method: "AUTO" },
    Report: { value: "θ(L/4)" },
  });
  expectNear(report.value, roughSeries(0.25, 0.1), 1e-5);
});

test("strong advection on a coarse mesh is warned of", async () => {
  const problem = {
    domain: interval,
    equation: "1000*dx(u) = lap(u)",
    boundary: { left: "u = 0", right: "u = 1" },
  };
  expect((await solve({ ...problem, mesh: { cells: 10 } })).warnings.join()).toMatch(/Péclet/);
  expect((await solve({ ...problem, mesh: { cells: 1000 } })).warnings).toEqual([]);
});

test("assemble gives the textbook matrices", async () => {
  const problem = rough(interval, {
    equation: "dt(u) = lap(u) + t",
    mesh: { cells: 4 },
    space: { order: 1 },
  });
  const { mass, stiffness, load, nodes, fixed } = await assemble(problem, { time: 2 });
  const i = nodes.indexOf(0.5);
  const row = ({ rowStart, values }) => [...values.subarray(rowStart[i], rowStart[i + 1])];
  expect(row(mass)).toEqual([1 / 24, 1 / 6, 1 / 24].map((value) => expect.closeTo(value, 14)));
  expect(row(stiffness)).toEqual([-4, 8, -4].map((value) => expect.closeTo(value, 13)));
  expectNear(load[i], 0.5, 1e-15);
  expect([...fixed].map((dof) => nodes[dof]).sort()).toEqual([0, 1]);
});

test.each([
  ["dt(u) = lap(u) + u^2", 0.1, /source u ?\^ ?2 is not part of the matrices/],
  ["dt(u) = lap(u + u^2)", 0.1, /only one linear equation/],
  ["dt(u) = -lap(lap(u))", 0.1, /only one linear equation/],
  ["dt(u) = -fraclap(u, 0.5)", 0.1, /fraclap has no sparse matrix/],
])(
  "assemble refuses %s where the matrices would be those of another equation",
  async (equation, time, cause) => {
    await expect(assemble(rough(interval, { equation, time }))).rejects.toThrow(cause);
  },
);

test("thin layers are resolved without a mesh being given", async () => {
  for (const time of [1e-6, 1e-3, 0.1, 10]) {
    const x = Math.min(0.5, Math.sqrt(time));
    const { reason, warnings, report } = await solve(rough(interval, { time, report: { near: `u(${x})` } }));
    expect([reason, warnings]).toEqual([undefined, []]);
    expectNear(report.near, roughSeries(x, time), 1e-4);
  }
  const wire = {
    domain: { interval: [1e-4, 1] },
    symmetry: "cylindrical",
    equation: "lap(u) = 0",
    boundary: { left: "u = 1", right: "u = 0" },
    report: { near: "u(1e-3)" },
  };
  expectNear((await reportOf(wire)).near, 3 / 4, 1e-4);
});
