// Real processes on a real Redis. Each test starts its own, on a free loopback port.
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { expect, onTestFinished, test } from "vitest";
import { started, workspace } from "../support/cli.js";
import { hooked, ROD, SLOW, SQUARE } from "../support/sweeps.js";

const PASSWORD = "open/sesame";
const root = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const count = (text, word) => text.split(word).length - 1;

/** A server that never answers. */
async function silent() {
  const server = createServer((socket) => socket.resume());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { port: server.address().port, close: () => new Promise((resolve) => server.close(resolve)) };
}

async function cluster(files, ...settings) {
  const [client, home] = [workspace(files), workspace()];
  const { port, close } = await silent();
  await close();
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  const options = ["--port", port, "--bind", "127.0.0.1", "--dir", home.path("."), "--requirepass", PASSWORD];
  let server;
  async function boot() {
    server = started("redis-server", [...options, "--save", "", ...settings]);
    await expect.poll(() => server.stdout).toContain("Ready to accept");
  }
  await boot();
  return {
    ...client,
    url,
    home,
    async restart() {
      server.child.kill("SIGKILL");
      await server.ended;
      await boot();
    },
    /** It has none of the client's files. */
    async worker(env) {
      const worker = home.start(["worker", "--queue", url, "--cores", "1", "--json"], env);
      await expect.poll(() => worker.stderr).toContain("works for");
      await expect.poll(() => Object.keys(JSON.parse(worker.stdout))).toEqual(["queue", "cores", "version"]);
      return worker;
    },
    inspect() {
      const redis = new Redis(url);
      onTestFinished(() => redis.disconnect());
      return { redis, queue: new Queue("caloric", { connection: redis }) };
    },
  };
}

const block = (milliseconds) =>
  `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${milliseconds});`;

test.each([
  ["without persistence", []],
  ["with persistence", ["--appendonly", "yes"]],
])("a killed worker and a restart %s lose and double nothing", async (_, settings) => {
  const { url, run, start, path, home, worker, restart } = await cluster(SQUARE, ...settings);
  const command = ["sweep", "square.json", "--vary", "k=1:4:4", "--vary", "q=1,2,3", "--json"];
  const slowly = hooked(home, block(400));
  const [victim, survivor] = [await worker(slowly), await worker(slowly)];
  const sweep = start([...command, "--queue", url, "--out", "out"]);
  await expect.poll(() => count(victim.stderr, "started")).toBe(2);
  victim.child.kill("SIGKILL");
  await victim.ended;
  expect(count(victim.stderr, "solved")).toBe(1);
  await expect.poll(() => count(survivor.stderr, "started")).toBeGreaterThan(3);
  await restart();

  expect(await sweep.ended).toBe(0);
  expect(sweep.stdout).toBe(run(...command).stdout);
  expect(sweep.stderr).toMatch(/Lost Redis.*Redis is back/s);
  const folder = path("out/square.sweep.journal");
  const journal = readFileSync(`${folder}/${readdirSync(folder)[0]}`, "utf8");
  const cases = journal.match(/"values":\{.*?\}/g);
  expect([cases.length, new Set(cases).size]).toEqual([12, 12]);
  expect(journal + sweep.stdout + sweep.stderr + victim.stderr + survivor.stderr).not.toContain("sesame");
});

test("a sweep says that it waits for workers, and a solve longer than a lock runs once", async () => {
  const { url, start, home, worker, inspect } = await cluster({ "rod.json": JSON.stringify(ROD) });
  const sweep = start(["sweep", "rod.json", "--vary", "k=1", "--queue", url]);
  await expect.poll(() => sweep.stderr).toContain("there is no worker");
  const slowly = hooked(home, block(16_000));
  const workers = [await worker(slowly), await worker(slowly)];
  expect(await sweep.ended).toBe(0);
  expect(count(workers.map(({ stderr }) => stderr).join(), "started")).toBe(1);
  expect(count(sweep.stderr, "no worker")).toBe(1);
  expect(await inspect().queue.getJobCountByTypes("completed", "failed", "waiting", "active")).toBe(0);
});

test("a case that kills its solver, or every worker, is a failed row", async () => {
  const { url, start, home, worker, inspect } = await cluster({ "rod.json": JSON.stringify(ROD) });
  const fatal = hooked(
    home,
    `if (problem.define.k === 3) process.kill(process.ppid, "SIGKILL");
     if (problem.define.k > 1) process.kill(process.pid, "SIGKILL");`,
  );
  const { redis } = inspect();
  const sweep = start(["sweep", "rod.json", "--vary", "k=1,2,3", "--queue", url, "--json"]);
  for (let deaths = 0; deaths < 3; deaths++) {
    await (await worker(fatal)).ended;
    // Spares the wait for the lock to expire.
    await redis.del(await redis.keys("bull:caloric:*:lock"));
  }
  await worker(fatal);
  expect(await sweep.ended).toBe(1);
  expect(JSON.parse(sweep.stdout).runs.map(({ reason }) => reason)).toEqual([
    undefined,
    expect.stringContaining("solver was killed"),
    expect.stringContaining("every worker"),
  ]);
});

test("a worker that is stopped hands its job back, and a sweep that is stopped collects it later", async () => {
  const { url, start, home, worker, inspect } = await cluster({ "rod.json": JSON.stringify(ROD) });
  const command = ["sweep", "rod.json", "--vary", "k=1", "--queue", url];
  const [first, stopped] = [start(command), await worker(hooked(home, block(60_000)))];
  await expect.poll(() => stopped.stderr).toContain("started");
  first.child.kill("SIGINT");
  stopped.child.kill("SIGTERM");
  expect(await stopped.ended).toBe(0);
  const { queue } = inspect();
  expect(await queue.getWaitingCount()).toBe(1);
  const next = await worker();
  await expect.poll(() => queue.getCompletedCount()).toBe(1);
  expect(await start(command).ended).toBe(0);
  expect(count(next.stderr, "started")).toBe(1);
});

test("a study on the queue equals the local one", async () => {
  const { url, run, start, worker } = await cluster({ "slow.json": JSON.stringify(SLOW) });
  const command = ["study", "slow.json", "--refine", "time", "--method", "euler,bdf(2)", "--json"];
  const helper = await worker();
  const study = start([...command, "--queue", url]);
  expect(await study.ended).toBe(0);
  expect(study.stdout).toBe(run(...command).stdout);
  await expect.poll(() => count(helper.stderr, "studied")).toBe(2);
});

test("a worker refuses what is no job, files that a job does not carry, and another version", async () => {
  const { url, path, worker, inspect } = await cluster(SQUARE);
  const { queue } = inspect();
  await worker();
  const manifest = JSON.parse(readFileSync(root("package.json"), "utf8"));
  const problem = { ...JSON.parse(SQUARE["square.json"]), domain: { file: path("square.poly") } };
  for (const [data, reason] of [
    ["text", "not one of Caloric's"],
    [{ version: manifest.version, problem, files: [] }, "is missing"],
  ]) {
    const { id } = await queue.add("task", data);
    await expect.poll(async () => (await queue.getJob(id)).returnvalue).toContain(reason);
  }

  for (const part of ["dist/cli", "src/linalg/kernel"]) cpSync(root(part), path(part), { recursive: true });
  symlinkSync(root("node_modules"), path("node_modules"));
  writeFileSync(path("package.json"), JSON.stringify({ ...manifest, version: "99.0.0" }));
  const command = ["sweep", path("square.json"), "--vary", "k=1,2", "--queue", url, "--out", path("out")];
  const other = started(process.execPath, [path("dist/cli/main.js"), ...command]);
  expect(await other.ended).toBe(2);
  expect(other.stderr).toContain(`a worker runs Caloric ${manifest.version}, but this is 99.0.0`);
});

test("a Redis that is absent, silent or locked is a prompt, clear error", async () => {
  const { url, start } = await cluster({ "rod.json": JSON.stringify(ROD) });
  const [mute, gone] = [await silent(), await silent()];
  await gone.close();
  onTestFinished(mute.close);
  for (const [address, message] of [
    [`redis://:sesame@127.0.0.1:${gone.port}`, /cannot reach Redis.*ECONNREFUSED/],
    [`redis://:sesame@127.0.0.1:${mute.port}`, /cannot reach Redis.*no answer/],
    [url.replace("open", "shut"), /refuses the password/],
    [url.replace(/:open.*@/, ""), /wants a password/],
  ]) {
    const begun = performance.now();
    const runs = [["worker"], ["sweep", "rod.json", "--vary", "k=1"]].map((command) =>
      start([...command, "--queue", address, "--json"]),
    );
    for (const run of runs) {
      expect(await run.ended).toBe(2);
      expect(JSON.parse(run.stdout).reason).toMatch(message);
      expect(run.stdout + run.stderr).not.toContain("sesame");
    }
    expect(performance.now() - begun).toBeLessThan(10_000);
  }
});
