import { readdirSync, readFileSync } from "node:fs";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { ProgressBar } from "../src/cli/progress.js";
import { applySetting } from "../src/problem/settings.js";
import { workspace } from "./support/cli.js";
import { examplePath, expectNear, roughSeries } from "./support/problems.js";

const BAR = `domain:
  interval: [0, 1]
define:
  k: 1
equation: dt(u) = k*lap(u)
initial: 1
boundary:
  all: u = 0
time: 0.1
report:
  middle: u(0.5)
`;

describe("solve", () => {
  test("prints a summary", () => {
    const { stdout, stderr, status } = workspace({ "bar.yaml": BAR }).run("solve", "bar.yaml");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      /^Finished at t = 0.1 \(\d+ unknowns.*\n {2}middle {2}0.474487\d* ± 0\.0000+\d\n$/,
    );
  });

  test("prints one JSON object, for the problem as --set changes it", () => {
    const settings = [
      "define.k=2",
      "time.method=bdf(2)",
      "time.steps=200",
      "report.near=u(0.1)",
      "mesh.cells=50",
    ];
    const { stdout } = workspace({ "bar.yaml": BAR }).run(
      "solve",
      "bar.yaml",
      "--json",
      ...settings.flatMap((s) => ["--set", s]),
    );
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({
      status: "finished",
      time: 0.1,
      method: "bdf(2)",
      dofs: 101,
      steps: 200,
      warnings: [],
    });
    expectNear(result.report.near, roughSeries(0.1, 0.2), 1e-5);
  });

  test("writes fields, series and a picture", () => {
    const { run, path } = workspace();
    const { stdout } = run("solve", examplePath("plate"), "--json", "--out", "a/b", "--set", "time.save=1");
    const frames = [0, 1, 2].map((i) => `plate-000${i}.vtu`);
    expect(readdirSync(path("a/b")).sort()).toEqual([
      ...frames,
      "plate.csv",
      "plate.html",
      "plate.png",
      "plate.pvd",
      "plate.result.json",
    ]);
    const read = (name) => readFileSync(path(`a/b/${name}`));
    const { report } = JSON.parse(stdout);
    expect(String(read("plate.csv")).split("\n")).toEqual([
      "t,corner,loss",
      expect.any(String),
      expect.any(String),
      `2,${report.corner},${report.loss}`,
      "",
    ]);
    expect(String(read("plate.pvd"))).toMatch(/timestep="2".*file="plate-0002.vtu"/);
    expect(decode(read("plate.png")).width).toBe(1200);
  });

  test("reads JSON, and an outline beside the problem file", () => {
    const outline = "4 2 0 0\n1 0 0\n2 2 0\n3 2 1\n4 0 1\n4 1\n1 1 2 1\n2 2 3 2\n3 3 4 1\n4 4 1 3\n0\n";
    const problem = {
      domain: { file: "slab.poly" },
      equation: "lap(u) = 0",
      boundary: { boundary3: "u = 0", boundary2: "flux(u) = 4" },
      report: { end: "u(2, 1)" },
    };
    const { path } = workspace({ "slab.poly": outline, "slab.json": JSON.stringify(problem, null, "\t") });
    expectNear(JSON.parse(workspace().run("solve", path("slab.json"), "--json").stdout).report.end, 8, 1e-10);
  });

  test("exits with 1 when the computation fails", () => {
    const { stdout, status } = workspace({ "bar.yaml": BAR }).run(
      "solve",
      "bar.yaml",
      "--json",
      "--set",
      "equation=dt(u) = lap(u) + 1e4*u",
    );
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "failed",
      reason: expect.stringMatching(/overflow|finite/),
    });
  });
});

describe("bad input exits with 2, and gives file, line and column", () => {
  test.each([
    ["initial:", "inital:", /^bar.yaml:6:1: unknown key "inital"\n.*\n.*\n {2}Did you mean "initial"\?\n$/],
    ["k*lap(u)", "k*lap(u) + kk", /^bar.yaml:5:30: unknown name "kk"\n {4}equation.*\n {33}\^\n/],
    ["u(0.5)", "'2*u(1.5)'", /^bar.yaml:11:14: the point \(1.5\) is outside/],
    ["k: 1", "k: sqrt(x - 2)", /^bar.yaml:4:6: sqrt\(x - 2\) is not a number/],
    ["all:", "lef:", /^bar.yaml:8:3: no boundary/],
    ["time: 0.1", "time: 0", /^bar.yaml:9:7: /],
    ["[0, 1]", "[0, 1", /^bar.yaml:\d+:\d+: not valid YAML/],
    ["initial: 1", "time: 1", /^bar.yaml:9:1: .*given twice/],
    [BAR, "", /^bar.yaml:1:1: expected a mapping/],
  ])("%s as %s", (right, wrong, message) => {
    const { stdout, stderr, status } = workspace({ "bar.yaml": BAR.replace(right, wrong) }).run(
      "solve",
      "bar.yaml",
    );
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
  });

  test.each([
    [["solve", "absent.yaml"], /no such file/],
    [["solve", "bar.yaml", "--jsno"], /--json/],
    [["solv", "bar.yaml"], /solve/],
    [["solve", "bar.yaml", "--set", "mesh.size=-1"], /--set mesh.size=-1/],
    [["solve", "bar.yaml", "--set", "k=2"], /define\.k/],
    [["solve", "bar.yaml", "--set", "define.K=2"], /"k"/],
    [["solve", "bar.yaml", "--out", "bar.yaml"], /in the way/],
    [["mesh", "bar.yaml", "--out", "bar.xyz"], /\.vtu/],
  ])("%j", (args, message) => {
    const { stdout, stderr, status } = workspace({ "bar.yaml": BAR }).run(...args, "--json");
    expect([status, JSON.parse(stdout).status]).toEqual([2, "failed"]);
    expect(stderr).toMatch(message);
  });
});

test("mesh gives the figures of the true domain, and draws it", () => {
  const { run, path } = workspace();
  const figures = JSON.parse(
    run("mesh", examplePath("plate"), "--size", "0.1", "--json", "--out", "mesh.png").stdout,
  );
  expectNear(figures.area, 2 - Math.PI * 0.04, 1e-10);
  expectNear(figures.boundaries.pipe, Math.PI * 0.4, 1e-10);
  expectNear(figures.triangles, figures.area / ((Math.sqrt(3) / 4) * 0.01), 100);
  expect(figures.holes).toBe(1);
  expect(figures.minAngle).toBeGreaterThanOrEqual(28);
  expect(decode(readFileSync(path("mesh.png"))).width).toBe(1200);
});

test.each([
  [{ time: 2 }, "time.steps=4", { time: { end: 2, steps: 4 } }],
  [{ Mesh: { cells: 2 } }, "mesh.size=0.1*x", { Mesh: { size: "0.1*x" } }],
  [{}, "mesh.cells=[2, 3]", { mesh: { cells: [2, 3] } }],
  [{ domain: [{ circle: [0, 0, 1] }] }, "domain.0.circle[2]=5", { domain: [{ circle: [0, 0, 5] }] }],
  [{}, "boundary.plate.left=u = 1", { boundary: { "plate.left": "u = 1" } }],
  [{ define: { k: 1 } }, "define.k.steel=2", { define: { k: { all: 1, steel: 2 } } }],
])("--set on %j with %s", (problem, setting, expected) => {
  applySetting(problem, setting);
  expect(problem).toEqual(expected);
});

test("the progress bar shows the time left on a terminal, and nothing elsewhere", () => {
  const drawn = (isTTY) => {
    let [time, text] = [0, ""];
    const bar = new ProgressBar({ isTTY, write: (part) => (text = part) }, () => time);
    bar.update(0);
    time = 2000;
    bar.update(0.25);
    return text;
  };
  expect(drawn(true)).toMatch(/█{8}░{22} 25%, 6 s left/);
  expect(drawn(false)).toBe("");
});
