import { describe, test } from "vitest";
import { expectNear, reportOf, square } from "./support/problems.js";

describe("what sets the level of u is not lost beside a large conductance", () => {
  test.each([1e-3, 1e-7, 1e-9])("a film of %d m in air", async (thickness) => {
    const report = await reportOf({
      domain: { interval: [0, thickness] },
      equation: `400*lap(u) + 100/${thickness} = 0`,
      boundary: { all: "flux(u) = 5*(300 - u)" },
      report: { face: "u(0)" },
    });
    expectNear(report.face, 310, 1e-7);
  });

  test("copper foil on foam", async () => {
    const report = await reportOf({
      domain: [
        { interval: [0, 0.1], name: "foam" },
        { interval: [0.1, "0.1 + 1e-7"], name: "foil" },
      ],
      define: { k: { foam: 0.03, foil: 400 } },
      equation: "div(k*grad(u)) = 0",
      boundary: { "foam.left": "u = 300", "foil.right": "flux(u) = 10*(301 - u)" },
      report: { out: "integral(flux(u), foam.left)", in: "integral(flux(u), foil.right)" },
    });
    const flow = 1 / (0.1 / 0.03 + 1e-7 / 400 + 0.1);
    expectNear(report.in, flow, 1e-8);
    expectNear(report.out, -flow, 1e-8);
  });

  test.each([
    [{ interval: [0, 1e-6] }, 1, {}],
    [{ interval: [0, 1e-6] }, 1, { method: "euler", steps: 100 }],
    [{ rectangle: [0, 0, 1e-6, 1e-6] }, 60, {}],
  ])("an insulated grain %j that is heated for %d s", async (domain, end, time) => {
    const report = await reportOf({
      domain,
      equation: `1.6e6*dt(u) = 150*lap(u) + 1.6e8/${end}`,
      initial: "300 + 1e6*x",
      time: { end, ...time },
      mesh: { size: 1e-7 },
      report: { top: "max(u)" },
    });
    expectNear(report.top, 400.5, 1e-4);
  });
});

describe("narrow data deliver their power, and the flows show it", () => {
  test.each([
    "exp(-((x - 0.43)/0.005)^2)/(sqrt(pi)*0.005)",
    "exp(-((x - 0.43)/0.001)^2)/(sqrt(pi)*0.001)",
    "(abs(x - 0.43) < 0.001)/0.002",
  ])("through the boundary: %s", async (flux) => {
    const report = await reportOf({
      domain: square,
      equation: "dt(u) = lap(u)",
      boundary: { top: `flux(u) = ${flux}` },
      time: 1,
      report: { heat: "integral(u)", flow: "integral(flux(u), top)" },
    });
    expectNear(report.heat, 1, 1e-5);
    expectNear(report.flow, 1, 1e-5);
  });

  test("a spot that moves", async () => {
    const report = await reportOf({
      domain: square,
      define: { q: "exp(-((x - 0.3 - 0.4*t)^2 + (y - 0.57)^2)/0.003^2)/(pi*0.003^2)" },
      equation: "dt(u) = lap(u) + q",
      time: { end: 1, method: "euler", steps: 20 },
      report: { heat: "integral(u)", power: "integral(q)" },
    });
    expectNear(report.heat, 1, 1e-3);
    expectNear(report.power, 1, 1e-5);
  });
});

describe("heat enters a region through its whole outline", () => {
  test("a chip on a board", async () => {
    const report = await reportOf({
      domain: [
        { rectangle: [0, 0, 1, 0.2], name: "board" },
        { rectangle: [0.4, 0.2, 0.6, 0.4], name: "chip" },
      ],
      define: { q: { chip: 1, all: 0 } },
      equation: "-lap(u) = q",
      boundary: { "board.bottom": "u = 0", "chip.top": "flux(u) = -3*u" },
      report: { chip: "integral(flux(u), chip)" },
    });
    expectNear(report.chip, -0.04, 1e-10);
  });

  const ball = {
    domain: [
      { interval: [0, 1], name: "shell" },
      { interval: [0, 0.2], name: "core" },
    ],
    symmetry: "spherical",
  };

  test("the core of a ball", async () => {
    const define = { q: { core: 1, all: 0 } };
    const report = await reportOf({
      ...ball,
      define,
      equation: "-lap(u) = q",
      boundary: { all: "u = 0" },
      report: { core: "integral(flux(u), core)" },
    });
    expectNear(report.core, (-4 / 3) * Math.PI * 0.008, 1e-10);
  });

  test("which can be held at a value", async () => {
    const report = await reportOf({
      ...ball,
      equation: "lap(u) = 0",
      boundary: { all: "u = 0", core: "u = 1" },
      report: { core: "integral(flux(u), core)" },
    });
    expectNear(report.core, Math.PI, 1e-8);
  });
});

test("lumped convection balances too", async () => {
  const report = await reportOf({
    domain: { circle: [0, 0, 1] },
    equation: "-lap(u) = 1",
    boundary: { all: "flux(u) = 3*(x^2 - u)" },
    space: { mass: "lumped" },
    report: { gap: "integral(flux(u)) + integral(1)" },
  });
  expectNear(report.gap, 0, 1e-10);
});
