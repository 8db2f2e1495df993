// Draws the figures of the manual with the built command.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";

// The tutorial's files are those that it prints.
mkdirSync("out/figures", { recursive: true });
for (const [, code, name] of readFileSync("docs/own-domain.md", "utf8").matchAll(
  /^```\w+\n((?:#|<!--) (fin\.\w+).*?)^```/gms,
))
  writeFileSync(`out/figures/${name}`, code);

const rough = "examples/thomee/03-nonsmooth-data.yaml";
const FIGURES = {
  "fin.png": ["fin.png", "solve", "out/figures/fin.yaml"],
  "spill-half.png": ["spill.png", "solve", "examples/fractional/spill.yaml"],
  "spill-one.png": ["spill.png", "solve", "examples/fractional/spill.yaml", "--set", "define.a=1"],
  "projection.svg": ["03-nonsmooth-data.study.svg", "study", rough, "--method", "P1,P2,P3,P3+nodal"],
  "early-times.svg": [
    "03-nonsmooth-data.study.svg",
    "study",
    rough,
    "--errors",
    "history",
    "--set",
    "mesh.cells=64",
    "--set",
    "exact=",
  ],
  "damping.svg": [
    "07-rational.study.svg",
    "study",
    "examples/thomee/07-rational.yaml",
    "--refine",
    "time",
    "--method",
    "crank-nicolson,euler,rannacher,pade(1, 2)",
  ],
};

for (const [figure, [written, ...args]] of Object.entries(FIGURES)) {
  execFileSync(process.execPath, ["dist/cli/main.js", ...args, "--out", "out/figures"], { stdio: "inherit" });
  copyFileSync(`out/figures/${written}`, `docs/figures/${figure}`);
}

const browser = await launchChromium();
const page = await browser.newPage({
  viewport: { width: 1400, height: 800 },
  deviceScaleFactor: 1.25,
  reducedMotion: "reduce",
});
await page.goto(pathToFileURL("dist/viewer/index.html").href);
await page.waitForSelector('body[aria-busy="false"] #toolbar:not([inert])');
await page.screenshot({ path: "docs/figures/viewer.png" });
await browser.close();
