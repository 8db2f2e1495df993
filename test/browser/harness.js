// What the browser tests share: a page that must stay silent and at home, and the command line to compare with.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { deflateSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { Viewer } from "./viewer.js";

export const CLI = "dist/cli/main.js";
const PATH = "/some/folder/";
/** Chromium says this of its own software rendering. */
const HARMLESS = /GPU stall due to ReadPixels/;

/** A plain file server on loopback, with the viewer under a sub-path. `asked` lists every other path. */
async function startSite() {
  const page = readFileSync("dist/viewer/index.html");
  const asked = [];
  const server = createServer(({ url }, response) => {
    if (url === PATH) return response.writeHead(200, { "Content-Type": "text/html" }).end(page);
    asked.push(url);
    response.writeHead(404).end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${server.address().port}${PATH}`, asked, server };
}

/** Call once in a file. `open` gives a viewer in a fresh context, at a hash of the site or at a whole address. */
export function useBrowser(args) {
  const [contexts, complaints] = [[], []];
  const shared = {
    async open(where = "", { init, ...options } = {}) {
      const url = where === "" || where.startsWith("#") ? shared.site.url + where : where;
      const context = await shared.browser.newContext({
        viewport: { width: 1100, height: 720 },
        reducedMotion: "reduce",
        permissions: ["clipboard-read", "clipboard-write"],
        ...options,
      });
      contexts.push(context);
      context.setDefaultTimeout(60_000);
      const home = url.replace(/#.*/, "");
      context.on("console", (message) => HARMLESS.test(message.text()) || complaints.push(message.text()));
      context.on("weberror", (error) => complaints.push(String(error.error().stack)));
      context.on("request", (request) => {
        if (!/^(blob|data):/.test(request.url()) && !request.url().startsWith(home))
          complaints.push(`request for ${request.url()}`);
      });
      if (init) await context.addInitScript(init);
      const page = await context.newPage();
      page.on("crash", () => complaints.push("the tab crashed"));
      await page.goto(url);
      return new Viewer(page);
    },
    /** A viewer that has solved this text, which came in a link. */
    async solved(text, more, options) {
      const viewer = await shared.open(linkOf({ text, ...more }), options);
      await viewer.finished();
      return viewer;
    },
  };
  beforeAll(async () => {
    [shared.browser, shared.site] = await Promise.all([launchChromium(args), startSite()]);
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    expect([...complaints.splice(0), ...shared.site.asked.splice(0)]).toEqual([]);
  });
  afterAll(async () => {
    await shared.browser.close();
    shared.site.server.close();
  });
  return shared;
}

export const linkOf = (document) => `#v1.${deflateSync(JSON.stringify(document)).toString("base64url")}`;

/** A folder with these files, for the length of the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "caloric-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

export const caloric = async (...args) =>
  (await promisify(execFile)(process.execPath, [CLI, ...args])).stdout;

/** What `caloric solve` reports for a text, with the files that it names. */
export async function reportOf(text, files) {
  const file = join(folderWith({ ...files, "problem.yaml": text }), "problem.yaml");
  return JSON.parse(await caloric("solve", file, "--json")).report;
}
