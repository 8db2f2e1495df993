import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { parseVary } from "../src/cli/vary.js";
import { InputError, solve, sweep } from "../src/index.js";
import { drawSweep } from "../src/sweep/chart.js";
import { addressOf } from "../src/sweep/queue/address.js";
import { taskOf } from "../src/sweep/queue/job.js";
import { sweepCsv } from "../src/sweep/table.js";
import { perform } from "../src/sweep/task.js";
import { decode, encode } from "../src/sweep/wire.js";
import { started, workspace } from "./support/cli.js";
import { hooked, ROD, SLOW, SQUARE } from "./support/sweeps.js";

const root = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const rod = () => workspace({ "rod.json": JSON.stringify(ROD) });
const journalsIn = (folder) =>
  existsSync(folder) ? readdirSync(folder).map((name) => `${folder}/${name}`) : [];
const linesOf = (path) => (path ? readFileSync(path, "utf8").split("\n").filter(Boolean) : []);
const middles = ({ stdout }) =>
  JSON.parse(stdout).runs.map(({ report }) => report.middle && +report.middle.toFixed(9));

test("--vary takes lists, ranges and constants", () => {
  expect(parseVary(["a=1, -2e3,max(1,2)/4", "b=-0.3:0.6:4", "c=3:1:3"])).toEqual({
    a: [1, -2000, 0.5],
    b: [-0.3, 0, 0.3, 0.6],
    c: [3, 2, 1],
  });
  for (const bad of ["k", "k=", "k=1,,2", "k=a", "k=1/0", "k=1:2", "k=1:2:0", "k=1:2:2.5", "k=1:2:1e9"])
    expect(() => parseVary([bad]), bad).toThrow(expect.objectContaining({ name: "InputError" }));
  expect(() => parseVary(["k=1", "k=2"])).toThrow(/twice/);
});

test("workers give what single solves give, in order, and a bad value costs one row", async () => {
  const vary = { n: [4, 0.5, 6], k: [1, 2, 2], q: [1, 2, 3, 4, 5, 6] };
  const { status, reason, runs } = await sweep(ROD, { vary, cores: 2 });
  expect([status, reason]).toEqual(["failed", "18 of 54 cases failed"]);
  expect(runs.map(({ values }) => values)).toEqual(
    vary.n.flatMap((n) => vary.k.flatMap((k) => vary.q.map((q) => ({ n, k, q })))),
  );
  for (const { values, ...run } of runs) {
    const alone = await solve({ ...ROD, define: values }).catch((error) => error);
    if (values.n === 0.5) expect(run).toMatchObject({ status: "failed", reason: alone.message });
    else expect(run).toEqual({ ...alone, fields: undefined });
  }
});

test("input that is bad for every case is thrown", async () => {
  const vary = { k: [1, 2] };
  for (const [problem, options, message] of [
    [ROD, { vary: { K: [1] } }, /not a name under/],
    [ROD, { vary: { k: [] } }, /one or more/],
    [ROD, { vary: { k: [Number.NaN] } }, /finite/],
    [ROD, undefined, /nothing to vary/],
    [ROD, { vary, cores: 0 }, /cores/],
    [ROD, { vary: { k: Array(1000).fill(1), q: Array(1000).fill(1) } }, /at most/],
    [{ ...ROD, equation: "lap(u) = (" }, { vary, onProgress: expect.unreachable }, /./],
    [{ ...ROD, boundary: { nowhere: "u = 0" } }, { vary }, /nowhere/],
  ]) {
    const error = await sweep(problem, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  }
});

test("a bundle for browsers sweeps without Node", async () => {
  const { outputFiles } = await build({
    entryPoints: [root("src/sweep/sweep.ts")],
    bundle: true,
    write: false,
    globalName: "caloric",
    define: { "import.meta.url": '"https://caloric.invalid/dist/cli/main.js"' },
  });
  const fetch = async (url) => new Response(readFileSync(root(url.pathname.slice(1))));
  const page = { fetch, URL, TextDecoder, TextEncoder, setTimeout, performance };
  const call = `caloric.sweep(${JSON.stringify(ROD)}, { vary: { k: [1, 2] } })`;
  const result = await runInNewContext(`${outputFiles[0].text};${call}`, page);
  expect(middles({ stdout: JSON.stringify(result) })).toEqual([1, 0.5]);
});

test("a few small cases start no process, and a solver that dies costs one case", async () => {
  const { start, path } = rod();
  const fatal = hooked(
    { path },
    'if (problem.define.k === 2 || process.env.CALORIC_THREADS !== "1") process.kill(process.pid, "SIGKILL");',
    "performance.now = () => 0;",
  );
  const command = ["sweep", "rod.json", "--vary", "k=1,2,4", "--cores", "1", "--json"];
  const small = start(command, fatal);
  expect([await small.ended, middles(small)]).toEqual([0, [1, 0.5, 0.25]]);

  const large = [...command, "--set", "define.n=6000", "--out", "out"];
  const first = start(large, fatal);
  expect([await first.ended, middles(first)[2]]).toEqual([1, 0.25]);
  expect(JSON.parse(first.stdout).runs[1].reason).toMatch(/killed/);
  const second = start(large);
  expect([await second.ended, middles(second)]).toEqual([0, [1, 0.5, 0.25]]);
  expect(second.stderr).toContain("Resuming with 2 of 3");
});

test("a sweep that is killed resumes, past a torn line, and then leaves nothing behind", async () => {
  const { start, run, path } = workspace({ "slow.json": JSON.stringify(SLOW) });
  const command = ["sweep", "slow.json", "--vary", "n=1,2,50000", "--cores", "1", "--json"];
  const first = start(command);
  const journal = () => journalsIn(path("cache/caloric"))[0];
  await expect.poll(() => linesOf(journal()).length, { interval: 5, timeout: 30_000 }).toBe(2);
  first.child.kill("SIGKILL");
  await first.ended;
  // A mark in the first line shows that its case is not solved again.
  const [kept, torn] = linesOf(journal());
  writeFileSync(journal(), `${kept.replace(/"middle":[\d.]+/, '"middle":77')}\n${torn.slice(0, -9)}`);
  const [marked, two, many] = middles(run(...command));
  expect(marked).toBe(77);
  expect(two).toBeCloseTo((1 + Math.PI ** 2 / 20) ** -2, 4);
  expect(many).toBeCloseTo(Math.exp(-(Math.PI ** 2) / 10), 4);
  expect(journal()).toBeUndefined();
});

test("shards merge, what is missing is named, and a changed file makes the journal stale", () => {
  const { run, path } = workspace(SQUARE);
  const command = (...more) =>
    run("sweep", "square.json", "--vary", "k=1,2,4", "--out", "out", "--json", ...more);
  expect(JSON.parse(command("--shard", "1/2").stdout).runs.map(({ values }) => values.k)).toEqual([1, 4]);
  const partial = command("--merge");
  expect(partial.status).toBe(1);
  expect(partial.stderr.match(/^Missing.*/gm)).toEqual(["Missing: case 2, k = 2"]);
  command("--shard", "2/2");
  const whole = command("--merge");
  const [a, b] = JSON.parse(whole.stdout).runs.map(({ report }) => report.heat);
  expect([whole.status, a / b]).toEqual([0, expect.closeTo(2, 9)]);
  expect(linesOf(path("out/square.sweep.csv"))).toHaveLength(4);
  expect(readdirSync(path("out")).map((name) => name.slice(13))).toEqual(["csv", "journal", "json", "svg"]);

  writeFileSync(path("square.node"), SQUARE["square.node"].replace("3 1 1", "3 2 2"));
  expect(command("--merge").stderr).toMatch(/another problem.*3 of 3 cases missing/s);
});

test("format 1 of a journal stays readable", async () => {
  const { Journal } = await import("../src/cli/journal.js");
  const line = '{"format":1,"values":{"k":2},"outcome":{"kind":"failed","reason":"why"}}';
  const { path } = workspace({ "a.1-of-1.jsonl": line, "b.1-of-1.jsonl": '{"format":2}' });
  expect([...new Journal(path("."), "a", "x").read().values()]).toEqual([{ kind: "failed", reason: "why" }]);
  expect(() => new Journal(path("."), "b", "x").read()).toThrow(/later version/);
  const odd = { a: [Number.NaN, Number.NEGATIVE_INFINITY], b: "NaN" };
  expect(decode(encode(odd))).toEqual(odd);
});

test("the CSV keeps clashing names apart and formulas inert, and the plot leaves failures out", () => {
  const run = (k, h, more) => ({
    values: { h, k },
    status: "steady",
    report: { k: k * h, "=cmd()": 1 },
    error: { k: 0.5 },
    warnings: [],
    ...more,
  });
  const runs = [1, 2].flatMap((h) => [1, 2, 3].map((k) => run(k, h)));
  runs[1] = run(2, 1, { status: "failed", reason: "-1, no" });
  expect(sweepCsv(runs).split("\n").slice(0, 3)).toEqual([
    "h,k,k_,k_ error,'=cmd(),status,reason,time,method,dofs,steps,warnings",
    "1,1,1,0.5,1,steady,,,,,,",
    `1,2,2,0.5,1,failed,"'-1, no",,,,,`,
  ]);
  const svg = drawSweep(runs, "t");
  const curves = [...svg.matchAll(/class="curve"><polyline points="([^"]*)"/g)];
  expect(curves.map(([, points]) => points.split(" ").length)).toEqual([2, 3, 2, 3]);
  expect(svg).toContain("h = 2");
});

test("a job reads only the files that it carries", async () => {
  const { path } = workspace(SQUARE);
  const outcome = (file, ...carried) =>
    perform(
      taskOf({
        version: "1",
        problem: { ...JSON.parse(SQUARE["square.json"]), domain: { file } },
        files: carried.map((name) => [path(name), btoa(SQUARE[name])]),
      }),
    );
  const poly = path("square.poly");
  expect((await outcome(poly, "square.poly", "square.node")).kind).toBe("solved");
  for (const file of [poly, "meshes/heat-sink.poly", "test/../meshes/heat-sink.poly"])
    expect((await outcome(file)).reason).toMatch(/is missing/);
  expect((await outcome(poly, "square.poly")).kind).toBe("refused");
  expect(taskOf({ version: "1", problem: ROD })).toBeUndefined();
  expect(taskOf({ version: "1", problem: ROD, files: [], study: { directory: "/" } })).toBeUndefined();
});

test("an address is shown without its password, even after a slip", () => {
  const { shown, options } = addressOf("redis://me:se%2Fcret@127.0.0.1/2");
  expect([shown, options.password, options.db]).toEqual(["redis://127.0.0.1:6379/2", "se/cret", 2]);
  for (const bad of [
    "redis://me:12/secret@127.0.0.1",
    "redis://",
    "127.0.0.1",
    "redis://127.0.0.1?password=secret",
  ])
    expect(() => addressOf(bad)).toThrow(/^--queue takes(?!.*secret)/);
  const { status, stdout, stderr } = rod().run(
    "study",
    "rod.json",
    "--json",
    "--queu=redis://:secret@127.0.0.1",
  );
  expect([status, stdout + stderr]).toEqual([2, expect.not.stringContaining("secret")]);
});

test("without the optional packages, --queue says what to install", async () => {
  const { path } = rod();
  for (const part of ["dist/cli", "package.json"]) cpSync(root(part), path(part), { recursive: true });
  const worker = started(process.execPath, [
    path("dist/cli/main.js"),
    "worker",
    "--queue",
    `redis://127.0.0.1:1`,
  ]);
  expect(await worker.ended).toBe(2);
  expect(worker.stderr).toContain("npm install bullmq ioredis");
});
