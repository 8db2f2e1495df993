import { describe, expect, test } from "vitest";
import { Coefficient } from "../src/fem/coefficient.js";
import { Geometry } from "../src/fem/geometry.js";
import { forEachRule } from "../src/fem/integration.js";
import { solve, summariseMesh } from "../src/index.js";
import { boundaryNames, facetVertices } from "../src/mesh/select.js";
import { readModel } from "../src/problem/model.js";
import { baseMesh } from "../src/solve/adaptive/base.js";
import { checkMesh, vertex } from "./support/mesh-check.js";

const { PI, sqrt, log, asinh } = Math;
const square = { rectangle: [0, 0, 1, 1] };
const disc = { circle: [0, 0, 1] };

const modelOf = (domain, source, more) =>
  readModel({ domain, equation: `dt(u) = lap(u) + (${source})`, time: 1, ...more });
const meshOf = async (...problem) => baseMesh(await modelOf(...problem));

/** Of the inner lines without a name. */
function creaseLength(mesh) {
  const facets = mesh.facets.map((f) =>
    f.neighbour >= 0 && f.names.length === 0 ? { ...f, names: ["new"] } : f,
  );
  return summariseMesh({ ...mesh, facets }).boundaries.new ?? 0;
}

describe("on an interval", () => {
  const interval = { interval: [0, 1] };
  test.each([
    ["x < 0.37", [0.37]],
    ["abs(x - 0.31) < 5e-7", [0.31 - 5e-7, 0.31 + 5e-7]],
    ["(x - 0.31)^2 < 2.5e-13", [0.31 - 5e-7, 0.31 + 5e-7]],
    ["t*max(0, 1 - 100*abs(x - 0.6))", [0.59, 0.6, 0.61]],
    ["floor(3.3*x)*u", [1 / 3.3, 2 / 3.3, 3 / 3.3]],
  ])("%s has vertices at its breaks", async (source, breaks) => {
    const { points, facets } = await meshOf(interval, source);
    for (const x of breaks) expect(Math.min(...points.map((p) => Math.abs(p - x)))).toBeLessThan(1e-14);
    expect(points.length).toBeLessThanOrEqual(13 + breaks.length);
    expect(facets).toHaveLength(2);
  });

  test("levels that move, or change nothing, leave the mesh alone", async () => {
    const { points } = await meshOf(interval, "(x < 0.3 + t) + (u > x) + (x > 0.37 and x < 0)");
    expect(points).toEqual((await meshOf(interval, "1")).points);
  });
});

describe("in the plane", () => {
  test.each([
    ["if(x < 0.37, 1, 100)", square, 1],
    ["0.2 < x < 0.4 and 0.2 < y < 0.4 and t < 0.5", square, 0.8],
    ["abs(x - 0.5) < 0.1 and y > 0.2", square, 1.8],
    ["max(abs(x - 0.5), abs(y - 0.4)) < 1e-3", square, 8e-3],
    ["(x - 0.3)^2 + (y - 0.4)^2 < 1e-4^2", square, 2e-4 * PI],
    ["max(0, 1 - 20*sqrt(x^2 + y^2))", square, PI / 40],
    ["(x - 0.5)^2 + (y - 0.5)^2 < 0.25", square, PI],
    ["y < x^2", square, sqrt(5) / 2 + asinh(2) / 4],
    ["mod(floor(4*x) + floor(4*y), 2)", square, 6],
    ["abs(x*y)", disc, 4],
    ["0 < atan2(y, x) < 0.7", disc, 2],
  ])("the lines of %s are edges", async (source, domain, length) => {
    const mesh = await meshOf(domain, source);
    checkMesh(mesh);
    expect(creaseLength(mesh) / length).toBeCloseTo(1, 9);
  });

  test.each([
    ["sign(sin(200*x))", square],
    ["abs(x - 0.5) < 1e-6", square],
    ["x < 1 and y > 0", square],
    ["x < t", square],
    ["gamma(x + 1) < 0.9", square],
    ["x^2 > 0", disc],
    ["x^2 + y^2 < 1", disc],
  ])("%s gets the plain mesh", async (source, domain) => {
    const [mesh, plain] = [await meshOf(domain, source), await meshOf(domain, "1")];
    expect([mesh.zones.length, creaseLength(mesh)]).toEqual([plain.zones.length, 0]);
  });

  test("the conductivity is followed even if a source cannot be", async () => {
    const equation = "dt(u) = div(if(x < 0.37, 1, 9)*grad(u)) + (abs(y - 0.5) < 1e-6)";
    expect(creaseLength(await meshOf(square, "", { equation }))).toBeCloseTo(1, 12);
  });

  test("regions and names stay, and a formula counts only in its region", async () => {
    const domain = [square, { circle: [0.5, 0.5, 0.25], name: "core" }];
    const mesh = await meshOf(domain, "q", { define: { q: { core: "x < 0.5", all: 0 } } });
    const plain = await meshOf(domain, "1");
    expect(creaseLength(mesh)).toBeCloseTo(0.5, 12);
    expect([mesh.zoneNames, boundaryNames(mesh)]).toEqual([plain.zoneNames, boundaryNames(plain)]);
    expect(summariseMesh(mesh).regions.core).toBeCloseTo(PI / 16, 10);
  });

  test("boundary data split the sides on which they hold", async () => {
    const mesh = await meshOf(square, "1", { boundary: { top: "u = if(x < 0.3, 1, 0)" } });
    const ends = mesh.facets.map((facet) => vertex(mesh, facetVertices(mesh, facet)[0]));
    expect(ends.filter(([x]) => Math.abs(x - 0.3) < 1e-14).map(([, y]) => y)).toEqual([1]);
  });

  test("no cell along a tilted ellipse is cut, and each lies on its own side", async () => {
    const model = await modelOf(square, "((x + y - 1)/0.5)^2 + ((x - y)/0.2)^2 < 1");
    const coefficient = new Coefficient(model.equation.source, new Geometry(baseMesh(model), 8));
    let [area, mixed] = [0, 0];
    forEachRule({ coefficient, degree: 12 }, { t: 0 }, ({ count, weight }, values) => {
      for (let q = 0; q < count; q++) area += weight[q] * values[q];
      mixed += values.subarray(0, count).some((value) => value !== values[0]);
    });
    expect(mixed).toBe(0);
    expect(area).toBeCloseTo((PI * 0.5 * 0.2) / 2, 9);
  });
});

describe("a jump in the conductivity costs no accuracy", () => {
  test.each([
    [{ interval: [0, 1] }, "u(0.37)"],
    [square, "u(0.37, 0.5)"],
  ])("two layers in %j", async (domain, at) => {
    const { report } = await solve({
      domain,
      equation: "div(if(x < 0.37, 1, 100)*2*u*grad(u)) = 0",
      initial: 1,
      boundary: { left: "u = 1", right: "u = 2" },
      tolerance: 1e-8,
      report: { at },
    });
    expect(report.at).toBeCloseTo(sqrt(1 + (3 * 0.37) / (0.37 + 0.63 / 100)), 8);
  });

  test("a heated core in a disc", async () => {
    const { report } = await solve({
      domain: disc,
      define: { core: "x^2 + y^2 < 0.09" },
      equation: "div(if(core, 10, 1)*2*u*grad(u)) + 4*core = 0",
      initial: 1,
      boundary: { all: "u = 1" },
      tolerance: 1e-8,
      report: { centre: "u(0, 0)" },
    });
    expect(report.centre).toBeCloseTo(sqrt(1 + 0.009 - 0.18 * log(0.3)), 8);
  });
});
