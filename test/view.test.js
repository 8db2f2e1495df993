import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { serve } from "../src/cli/server.js";
import { Watch } from "../src/cli/watch.js";
import { workspace } from "./support/cli.js";

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const PAGE = "<!doctype html><title>Caloric °</title>";
const PROBLEM =
  "# A disc\ndomain:\n  circle: [0, 0, 1]\ndefine:\n  k: 1\nequation: dt(u) = k*lap(u)\ntime: 1\n";
const NODES = "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n";
const POLY = "0 2 0 0\n3 0\n1 1 2\n2 2 3\n3 3 1\n0\n";
/** Several times as long as a change takes to be passed on. */
const QUIET = 600;

function send(url, options = {}) {
  return new Promise((resolve, reject) => request(url, options, resolve).on("error", reject).end());
}

async function get(url, options) {
  const response = await send(url, options);
  const body = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, headers: response.headers, body };
}

/** The messages of the stream, each as a list of [name, text]. */
async function listen(url) {
  const response = await send(`${url}events`);
  expect(response.headers["content-type"]).toMatch(/^text\/event-stream/);
  const waiting = [];
  let rest = "";
  response.on("error", () => {});
  response.on("data", (chunk) => {
    const parts = (rest + chunk).split("\n\n");
    rest = parts.pop();
    for (const part of parts) {
      const { files } = JSON.parse(part.replace(/^data: /, ""));
      waiting.push(files.map(({ name, base64 }) => [name, Buffer.from(base64, "base64").toString()]));
    }
  });
  const next = () => vi.waitUntil(() => waiting.shift(), { timeout: 10_000, interval: 20 });
  return { next, waiting };
}

async function served(files = { "p.yaml": PROBLEM }, settings = []) {
  const { path } = workspace(files);
  const warnings = [];
  const watch = await Watch.start(path(Object.keys(files)[0]), settings, (text) => warnings.push(text));
  const { url, close } = await serve(PAGE, watch);
  onTestFinished(async () => {
    watch.close();
    await close();
  });
  return { url, path, warnings, port: new URL(url).port };
}

describe("the server", () => {
  test("gives the page on loopback, and nothing else", async () => {
    const { url } = await served();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await get(`${url}?a=1`)).toMatchObject({ status: 200, body: PAGE });
    expect(await get(`${url}favicon.ico`)).toMatchObject({ status: 204, body: "" });
    for (const path of ["/", "/events"])
      expect(await get(url, { path, method: "HEAD" })).toMatchObject({ status: 200, body: "" });
    for (const path of ["/p.yaml", "/index.html", "/../p.yaml", "//", "/events/", "/%"])
      expect((await get(url, { path })).status, path).toBe(404);
    for (const method of ["POST", "PUT", "OPTIONS"])
      expect(await get(url, { method })).toMatchObject({ status: 405, headers: { allow: "GET, HEAD" } });
  });

  test("has no events without a file", async () => {
    const { url, close } = await serve(PAGE);
    onTestFinished(close);
    expect((await get(`${url}events`)).status).toBe(404);
  });

  test("answers only its own origin, though another site may link to the page", async () => {
    const { url, port } = await served();
    const status = async (path, headers) => (await get(url, { path, headers, method: "HEAD" })).status;
    const fetched = (site, mode = "cors", dest = "empty") => ({
      "sec-fetch-site": site,
      "sec-fetch-mode": mode,
      "sec-fetch-dest": dest,
    });
    const own = [
      { host: `localhost:${port}`, origin: `http://localhost:${port}` },
      { origin: url.slice(0, -1), ...fetched("same-origin") },
      fetched("none", "navigate", "document"),
    ];
    const foreign = [
      { host: `other.test:${port}` },
      { host: `localhost.other.test:${port}` },
      { host: "localhost" },
      { origin: "http://other.test" },
      { origin: "http://127.0.0.1:1" },
      { origin: "null" },
      fetched("cross-site"),
      fetched("same-site", "no-cors", "script"),
      fetched("cross-site", "navigate", "iframe"),
    ];
    for (const path of ["/", "/events"]) {
      for (const headers of own) expect(await status(path, headers), JSON.stringify(headers)).toBe(200);
      for (const headers of foreign) expect(await status(path, headers), JSON.stringify(headers)).toBe(403);
    }
    const link = fetched("cross-site", "navigate", "document");
    expect([await status("/", link), await status("/events", link)]).toEqual([200, 403]);
  });

  test.each(["/", "/events", "/favicon.ico", "/other"])("guards %s with headers", async (path) => {
    const { headers } = await get((await served()).url, { path, method: "HEAD" });
    expect(headers).toMatchObject({
      "cache-control": "no-store",
      "content-security-policy": "frame-ancestors 'none'",
      "cross-origin-resource-policy": "same-origin",
      "referrer-policy": "no-referrer",
      "x-content-type-options": "nosniff",
    });
    expect(Object.keys(headers).filter((name) => name.startsWith("access-control"))).toEqual([]);
  });
});

describe("the events", () => {
  test("follow a file however it is saved, and only when its content changes", async () => {
    const { url, path } = await served();
    const { next, waiting } = await listen(url);
    expect(await next()).toEqual([["p.yaml", PROBLEM]]);
    writeFileSync(path("p.yaml"), "time: [");
    expect(await next()).toEqual([["p.yaml", "time: ["]]);
    writeFileSync(path("new"), "time: 2");
    renameSync(path("new"), path("p.yaml"));
    expect(await next()).toEqual([["p.yaml", "time: 2"]]);
    writeFileSync(path("p.yaml"), "time: 2");
    await sleep(QUIET);
    rmSync(path("p.yaml"));
    await sleep(QUIET);
    expect(waiting).toEqual([]);
    for (const end of [3, 4, 5]) writeFileSync(path("p.yaml"), `time: ${end}`);
    expect(await next()).toEqual([["p.yaml", "time: 5"]]);
    expect(await (await listen(url)).next()).toEqual([["p.yaml", "time: 5"]]);
  });

  test("bring the named files as they appear, and keep them over a slip in the text", async () => {
    const text = "Domain:\n  - File: parts/a.poly\n  - file: notes.md\n";
    const { url, path } = await served({ "p.yaml": text, "notes.md": "no outline" });
    const { next } = await listen(url);
    expect(await next()).toEqual([["p.yaml", text]]);
    mkdirSync(path("parts"));
    writeFileSync(path("parts/a.poly"), POLY);
    expect((await next()).slice(1)).toEqual([["parts/a.poly", POLY]]);
    writeFileSync(path("parts/a.node"), NODES);
    const named = [
      ["parts/a.poly", POLY],
      ["parts/a.node", NODES],
    ];
    expect((await next()).slice(1)).toEqual(named);
    writeFileSync(path("p.yaml"), `${text}[`);
    expect(await next()).toEqual([["p.yaml", `${text}[`], ...named]);
  });

  test("bring an outline with its companion, and a problem for it if there are settings", async () => {
    const files = { "a.poly": POLY, "a.node": NODES };
    expect(await (await listen((await served(files)).url)).next()).toEqual(Object.entries(files));
    expect(await (await listen((await served(files, ["mesh.size=0.1"])).url)).next()).toEqual([
      ["a.yaml", "domain:\n  file: a.poly\nmesh:\n  size: 0.1\n"],
      ...Object.entries(files),
    ]);
  });

  test("hold the problem as --set changes it, for as long as that applies", async () => {
    const { url, path, warnings } = await served(undefined, ["define.k=2"]);
    const { next } = await listen(url);
    expect(parse((await next())[0][1])).toEqual({ ...parse(PROBLEM), define: { k: 2 } });
    writeFileSync(path("p.yaml"), "time: 1\n");
    expect(await next()).toEqual([["p.yaml", "time: 1\n"]]);
    expect(warnings[0]).toMatch(/does not use the name "k".*without --set/);

    const json = await served({ "p.json": '{"time": 1}' }, ["time.steps=5"]);
    const [[, text]] = await (await listen(json.url)).next();
    expect(JSON.parse(text)).toEqual({ time: { end: 1, steps: 5 } });
  });
});

describe("the command", () => {
  test.each([[["p.yaml"]], [[]]])("serves %j until Ctrl-C", async (args) => {
    const { path } = workspace({ "p.yaml": "domain: [" });
    const child = spawn(process.execPath, [MAIN, "view", ...args, "--json", "--no-open"], { cwd: path(".") });
    onTestFinished(() => child.kill());
    const [[line], [said]] = await Promise.all([once(child.stdout, "data"), once(child.stderr, "data")]);
    expect(String(said)).toContain("http://127.0.0.1:");
    const { url } = JSON.parse(line);
    expect((await get(url)).body.includes('id="start">{"watch":"events"}')).toBe(args.length > 0);
    if (args.length > 0) expect(await (await listen(url)).next()).toEqual([["p.yaml", "domain: ["]]);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("refuses bad input with status 2", async () => {
    const { port } = await served();
    const { run } = workspace({ "p.yaml": PROBLEM });
    for (const [args, message] of [
      [["absent.yaml"], "cannot read absent.yaml: there is no such file"],
      [["p.yaml", "--port", port], `cannot listen on port ${port}: it is in use`],
      [["--port", "http"], "a port is a whole number"],
      [["--port", "70000"], "a port is a whole number"],
      [["p.yaml", "--set", "k=2"], "write define.k"],
      [["--set", "time=1"], "--set needs a problem file"],
    ]) {
      expect(run("view", "--no-open", ...args)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(message),
      });
    }
  });
});
