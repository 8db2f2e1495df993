// Installs the packed tarball and a git URL into empty folders with npm, and uses each as a newcomer would.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { launchChromium } from "../scripts/chromium.js";

const MOST_BYTES = 3.5e6;
const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "caloric-install-"));
const env = { ...process.env, XDG_CACHE_HOME: join(scratch, "cache") };
const passed = (what) => console.log(`${process.uptime().toFixed(0).padStart(4)} s  ${what}`);
const locked = (name) => `${name}@${packages[`node_modules/${name}`].version}`;
const bin = (name) => `node_modules/.bin/${name}`;

function emptyFolder(...names) {
  const folder = join(scratch, ...names);
  mkdirSync(folder);
  return folder;
}

async function run(cwd, program, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, timeout: 600_000 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const install = (folder, ...specs) =>
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...specs);

/** A repository of the working tree, so that changes count before they are committed. */
async function repository() {
  const folder = emptyFolder("repository");
  const files = (await run(".", "git", "ls-files", "-z", "-co", "--exclude-standard")).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  const git = (...args) => run(folder, "git", "-c", "user.name=ci", "-c", "user.email=ci@invalid", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "-m", "Snapshot");
  return `git+${pathToFileURL(folder)}`;
}

async function tarball() {
  await run(".", "npm", "pack", "--pack-destination", scratch);
  const file = join(scratch, `caloric-${packages[""].version}.tgz`);
  const { length } = readFileSync(file);
  assert(length < MOST_BYTES, `the tarball has ${length} bytes`);
  passed(`packed ${(length / 1e6).toFixed(1)} MB`);
  return file;
}

/** The centre of the disc in `consumer/script.ts`, by its Bessel series, is 0.848355. */
function checkCentres(printed) {
  const near = JSON.parse(printed).map((centre) => Math.abs(centre - 0.848355) < 1e-4);
  assert.deepEqual(near, [true, true, true], printed);
}

async function checkCommands(folder) {
  const caloric = (...args) => run(folder, bin("caloric"), ...args);
  assert.match(await run(folder, "npx", "--no-install", "caloric", "examples"), /^ {2}plate /m);
  await caloric("examples", "plate");
  const { report } = JSON.parse(await caloric("solve", "plate.yaml", "--json"));
  assert(Math.abs(report.corner - 21.26) < 0.01, `corner is ${report.corner}`);
  const vary = ["--vary", "k=0.1,0.2", "--set", "tolerance=0.01", "--cores", "2", "--json"];
  const { runs } = JSON.parse(await caloric("sweep", "plate.yaml", ...vary));
  assert(runs[1].report.corner > runs[0].report.corner);
  const schema = createRequire(join(folder, "script.js"))("caloric/schema.json");
  assert(schema.properties.equation.description);
}

async function checkViewer(folder, browser) {
  const args = ["view", "plate.yaml", "--no-open", "--json"];
  const server = spawn(bin("caloric"), args, { cwd: folder, env });
  const page = await browser.newPage({ viewport: { width: 900, height: 600 }, reducedMotion: "reduce" });
  try {
    const [line] = await once(createInterface(server.stdout), "line", {
      signal: AbortSignal.timeout(60_000),
    });
    await page.goto(JSON.parse(line).url);
    await page
      .getByText(/21\.2[56]/)
      .first()
      .waitFor({ timeout: 120_000 });
  } finally {
    server.kill();
    await page.close();
  }
}

async function checkScript(folder) {
  const tsc = [join(process.cwd(), bin("tsc")), "script.ts", "--strict", "--target", "es2022"];
  assert(!existsSync(join(folder, "node_modules/@types/node")));
  await run(folder, ...tsc, "--module", "nodenext", "--lib", "es2022,dom");
  await run(folder, ...tsc, "--module", "esnext", "--moduleResolution", "bundler", "--noEmit");
  checkCentres(await run(folder, process.execPath, "script.js"));
}

/** Every command's help has examples. All are run, but for those that serve until Ctrl-C. */
async function checkHelp(folder) {
  const caloric = (cwd, ...args) => run(cwd, join(folder, bin("caloric")), ...args);
  const commands = (await caloric(folder, "--help")).match(/(?<=^ {2})\w+(?= \[options\])/gm);
  assert(commands.includes("solve"));
  for (const words of [[], ...commands.map((command) => [command])]) {
    const cwd = emptyFolder(["help", ...words].join("-"));
    const lines = (await caloric(cwd, ...words, "--help")).match(/(?<=^ {2}caloric ).*/gm) ?? [];
    assert(
      lines.some((line) => line.startsWith(words.join(""))),
      `no example in the help of ${words}`,
    );
    for (const line of lines) if (!/^(view|worker)/.test(line)) await caloric(cwd, ...line.split(" "));
  }
}

async function checkPage(browser, server) {
  const page = await browser.newPage();
  try {
    const printed = new Promise((resolve, reject) => {
      page.on("console", (message) => message.type() === "log" && resolve(message.text()));
      page.on("pageerror", reject);
      setTimeout(reject, 120_000, new Error("the page printed no result")).unref();
    });
    const [text] = await Promise.all([printed, page.goto(server.resolvedUrls.local[0])]);
    checkCentres(text);
  } finally {
    await page.close();
    await server.close();
  }
}

async function checkVite(root, browser) {
  await install(root, locked("vite"));
  const vite = await import(pathToFileURL(join(root, "node_modules/vite/dist/node/index.js")));
  const local = { host: "127.0.0.1", port: 0 };
  const config = { root, logLevel: "error", server: local, preview: local };
  await checkPage(browser, await (await vite.createServer(config)).listen());
  await vite.build(config);
  await checkPage(browser, await vite.preview(config));
}

async function checkInstalled(name, spec, browser) {
  const folder = emptyFolder(name);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  await install(folder, spec);
  passed(`${name}: installed`);
  cpSync(".ci/consumer", folder, { recursive: true });
  await checkCommands(folder);
  await checkViewer(folder, browser);
  await checkScript(folder);
  passed(`${name}: examples, solve, sweep, view, the schema and a typed script`);
  return folder;
}

async function fromTarball(browser) {
  const folder = await checkInstalled("tarball", await tarball(), browser);
  await checkVite(folder, browser);
  passed("tarball: Vite's dev server and build");
  await checkHelp(folder);
  passed("tarball: the examples of --help");
}

const fromGit = async (browser) => checkInstalled("git", await repository(), browser);

const browser = await launchChromium();
const outcomes = await Promise.allSettled([fromTarball(browser), fromGit(browser)]);
await browser.close();
rmSync(scratch, { recursive: true });
for (const { reason } of outcomes.filter(({ status }) => status === "rejected")) {
  console.error(reason);
  process.exitCode = 1;
}
