import { expect, test } from "vitest";
import { stringify } from "yaml";
import { linkOf, reportOf, useBrowser } from "./harness.js";
import { COOLING } from "./problems.js";

const browser = useBrowser();

const OPEN = COOLING.replace("mesh:\n  size: 0.25\n", "");

/** The heat that flows through the warm side has no bound. */
const JUMP = {
  domain: { rectangle: [0, 0, 1, 1] },
  equation: "lap(u) = 0",
  boundary: { all: "u = 0", top: "u = 1" },
  report: { centre: "u(0.5, 0.5)", heat: "integral(flux(u), top)" },
};

/** Notes all that the page says while it solves. */
function listen() {
  globalThis.said = new Set();
  new MutationObserver(() => {
    const texts = ["status-text", "numbers"].map((id) => document.getElementById(id)?.textContent);
    globalThis.said.add(texts.join(" | "));
  }).observe(document, { childList: true, subtree: true });
}

test("a coarse answer comes first, and then the estimate and the adapted mesh", async () => {
  const viewer = await browser.solved(OPEN, {}, { init: listen });
  const said = await viewer.page.evaluate(() => [...globalThis.said].join("\n"));
  expect(said).toMatch(/^Refining \| At t = 1centre≈ 0\.291.*A coarse answer on \d+ triangles/m);
  await viewer.says("#numbers", /centre\s+0\.2912\d* ± 0\.0000\d+.*The adapted mesh has \d+ triangles/s);
  await viewer.reports(await reportOf(OPEN));
  expect(await viewer.page.getAttribute('[value="edges"]', "aria-pressed")).toBe("true");
  await viewer.scrub(25);
  await viewer.says("#numbers", /centre\s+≈ 0\.54\s.*rough run/s);
});

test("a report without a limit is marked, and the others keep their estimates", async () => {
  const viewer = await browser.solved(stringify(JUMP));
  await viewer.says("#numbers .warning", /best result, but heat does not converge/);
  await viewer.says("#numbers", /centre\s+0\.2500\d* ± .*heat\s+[\d.]+ \(does not converge\)/s);
  expect(await viewer.shown("#numbers .failure")).toBe("");
});

test("a link whose ladder outgrows its limit keeps the coarse answer", async () => {
  const waves = { ...JUMP, equation: "lap(u) = sin(60*x)*sin(60*y)", boundary: { all: "u = 0" } };
  const text = stringify({ ...waves, report: { at: "u(0.3, 0.3)" }, space: { order: 1 }, tolerance: 1e-5 });
  const viewer = await browser.open(linkOf({ text }));
  await viewer.says("body", /(unknowns|seconds)\.?\s+Press Solve/);
  await viewer.says("#numbers", /at\s+≈ .*A coarse answer/s);
});
