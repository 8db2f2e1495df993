import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { Interruption } from "../src/errors.js";
import { critical, solve, study, sweep } from "../src/index.js";
import { kernel } from "../src/linalg/kernel.js";
import { modelOf, solveModel } from "../src/solve/solve.js";
import { heeding } from "../src/solve/thread.js";
import { MAIN, workspace } from "./support/cli.js";

const OPEN = {
  domain: { interval: [0, 1] },
  define: { k: 1 },
  equation: "dt(u) = k*lap(u) + 1",
  boundary: { all: "u = 0" },
  time: { end: 1, save: 0.25 },
  report: { middle: "u(0.5)" },
};
const BAR = { ...OPEN, mesh: { cells: 8 }, time: { end: 1, steps: 4, method: "euler", save: 0.25 } };
const ENDLESS = { ...BAR, time: { end: 1, steps: 1e7, method: "euler", save: 1e-4 } };
const file = JSON.stringify;

describe("solve --out", () => {
  const earlier = {
    "bar.pvd": "<DataSet ".repeat(7),
    "bar.result.json": "earlier",
    ...Object.fromEntries([0, 1, 2, 3, 4, 5, 6].map((i) => [`bar-000${i}.vtu`, "earlier"])),
  };
  const SOLVE = ["solve", "bar.json", "--json", "--out", "."];

  /** The number of frames under a stem. They must be whole, and agree with their list and the series. */
  function framesOf(path, stem) {
    const read = (name) => readFileSync(path(name), "utf8");
    const listed = [...read(`${stem}.pvd`).matchAll(/file="(.*?)"/g)].map(([, name]) => name);
    const names = readdirSync(path("."));
    expect(names.filter((name) => name.startsWith(`${stem}-`)).sort()).toEqual(listed);
    for (const name of listed) expect(read(name)).toMatch(/<\/VTKFile>\n$/);
    expect(read(`${stem}.csv`).trim().split("\n")).toHaveLength(listed.length + 1);
    expect(names.filter((name) => !/^bar.*\.(json|vtu|pvd|csv|png|html)$/.test(name))).toEqual([]);
    return listed.length;
  }

  function expectUntouched(path) {
    for (const [name, text] of Object.entries(earlier)) expect(readFileSync(path(name), "utf8")).toBe(text);
  }

  test("replaces all of an earlier result, and the draft of a killed run", () => {
    const { run, path } = workspace({ ...earlier, "bar.json": file(BAR) });
    mkdirSync(path(".bar.99999999.draft"));
    expect(run(...SOLVE).status).toBe(0);
    expect(framesOf(path, "bar")).toBe(5);
  });

  test("keeps the frames at Ctrl-C, beside an earlier result", async () => {
    const { start, path } = workspace({ ...earlier, "bar.json": file(ENDLESS) });
    const seen = start(SOLVE);
    await vi.waitUntil(() => existsSync(path(`.bar.${seen.child.pid}.draft/2`)), {
      timeout: 20_000,
      interval: 10,
    });
    seen.child.kill("SIGINT");
    expect(await seen.ended).toBe(1);
    expect(framesOf(path, "bar.partial")).toBeGreaterThan(2);
    expect(JSON.parse(readFileSync(path("bar.partial.result.json"))).reason).toBe("the run was interrupted");
    expectUntouched(path);
  });

  test.skipIf(process.platform === "win32")("keeps the frames when a file finds no room", () => {
    const { path } = workspace({ ...earlier, "bar.json": file(BAR) });
    const limited = ["-c", 'ulimit -f 16; exec "$@"', "sh", process.execPath, MAIN, ...SOLVE];
    const { status, stdout } = spawnSync("sh", limited, { cwd: path("."), encoding: "utf8" });
    expect([status, JSON.parse(stdout).reason]).toEqual([1, expect.stringMatching(/cannot write.*larger/)]);
    expect(framesOf(path, "bar.partial")).toBe(5);
    expect(existsSync(path("bar.partial.html"))).toBe(false);
    expectUntouched(path);
  });

  test("keeps the frames before a formula loses its value", () => {
    const problem = { ...OPEN, report: { root: "sqrt(0.6 - t)" } };
    const { run, path } = workspace({ "bar.json": file(problem) });
    expect(run(...SOLVE).status).toBe(2);
    expect(framesOf(path, "bar")).toBe(3);
  });
});

test("an interrupted ladder gives the frames of its last whole run", async () => {
  const times = [];
  const result = solveModel(await modelOf(OPEN), {
    onFrame: ({ time }) => times.push(time),
    onProgress(fraction) {
      if (fraction > 0.37) throw new Interruption();
    },
  });
  expect(result).toMatchObject({ status: "failed", reason: "the run was interrupted", time: 1 });
  expect(times).toEqual([0, 0.25, 0.5, 0.75, 1]);
});

describe("a signal", () => {
  const reason = new Error("enough");
  const slow = { ...ENDLESS, time: { ...ENDLESS.time, save: undefined } };
  const WORK = {
    solve: (options) => solve(slow, options),
    study: (options) => study(slow, options),
    sweep: (options) => sweep(slow, { vary: { k: [1, 2] }, cores: 1, ...options }),
    critical: (options) =>
      critical({ ...slow, until: "u = 1" }, { parameter: "k", between: [1, 2], ...options }),
  };

  test.each(Object.keys(WORK))("stops %s before its start, and by a timer", async (name) => {
    await expect(WORK[name]({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    await expect(WORK[name]({ signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
  });

  test("stops a run that is under way, which leaves the event loop free", async () => {
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0 && setTimeout(() => controller.abort(reason));
    await expect(solve(slow, { signal: controller.signal, onProgress })).rejects.toBe(reason);
  });

  test.each([
    ["in a thread", solve],
    ["without one", async (problem, options) => solveModel(await modelOf(problem), heeding(options))],
  ])("stops at once from a callback, %s, and holds no memory", async (_, run) => {
    await solve(BAR);
    const [controller, before] = [new AbortController(), kernel().bytesInUse];
    const onFrame = vi.fn(({ time }) => time > 0 && controller.abort(reason));
    await expect(run(ENDLESS, { signal: controller.signal, onFrame })).rejects.toBe(reason);
    expect(onFrame).toHaveBeenCalledTimes(2);
    expect(kernel().bytesInUse).toBe(before);
  });

  test("changes no result and no field", async () => {
    const disc = { ...OPEN, domain: { circle: [0, 0, 1] }, report: { middle: "u(0, 0)" }, tolerance: 1e-2 };
    const [plain, threaded] = [
      await solve(disc),
      await solve(disc, { signal: new AbortController().signal }),
    ];
    expect(threaded).toEqual(plain);
    expect(threaded.fields.u.at(0.7, 0.7)).toBeCloseTo(plain.fields.u.at(0.7, 0.7), 12);
  });
});
