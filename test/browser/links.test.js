// A link is a stranger's input.
import { expect, test } from "vitest";
import { linkOf, useBrowser } from "./harness.js";
import { COOLING, ENDLESS, RAMP, ROD } from "./problems.js";

const browser = useBrowser();

/** Milliseconds of the page's thread for one task: long enough for a busy computer, and far from a freeze. */
const STALL = 5000;

function watchTasks() {
  globalThis.longest = 0;
  new PerformanceObserver((list) => {
    globalThis.longest = Math.max(globalThis.longest, ...list.getEntries().map(({ duration }) => duration));
  }).observe({ type: "longtask" });
}

const open = (hash) => browser.open(hash, { init: watchTasks });

async function expectUsable(viewer) {
  await viewer.solve(ROD);
  await viewer.says("#numbers", /Finished at t = 1 .*middle\s+0.3727/s);
  expect(await viewer.page.evaluate(() => globalThis.longest)).toBeLessThan(STALL);
}

const lines = (count, lineOf) => Array.from({ length: count }, (_, i) => `  ${lineOf(i)}\n`).join("");
const withText = (text) => linkOf({ text });
const withFile = (name) => withText(COOLING.replace("rectangle: [0, 0, 2, 1]", `file: ${name}`));

test.each([
  ["that is cut short", () => withText(RAMP).slice(0, -25), "#blank", /damaged/],
  ["of a later version", () => "#v2.abc", "#blank", /later version/],
  ["to no example", () => "#example=none.yaml", "#blank", /no such example/],
  ["that inflates hugely", () => withText(" ".repeat(1e8)), "#blank", /too large/],
  ["with a tiny mesh size", () => withText(COOLING.replace("0.25", "1e-9")), "#fault", /size|triangles/],
  [
    "with a huge mesh",
    () => withText(RAMP.replace("cells: 4", "cells: 600")),
    "#fault",
    /unknowns.*Press Solve/s,
  ],
  [
    "with a million saved times",
    () => withText(RAMP.replace("0.05", "1e-6")),
    "#fault",
    /1,000,000 saved times.*Press Solve/s,
  ],
  [
    "naming an address",
    () => withFile(`${browser.site.url}secret.poly`),
    "#fault",
    /secret\.poly is missing/,
  ],
  ["naming an absolute path", () => withFile("/some/secret.poly"), "#fault", /secret\.poly is missing/],
  [
    "with thousands of reports",
    () => withText(ROD + lines(3000, (i) => `r${i}: ${i}`)),
    "#numbers",
    /Finished.*r298\s+298\.0+ ± .*2,701 more/s,
  ],
  [
    "with thousands of defines",
    () => withText(`${ROD}define:\n${lines(3000, (i) => `d${i}: ${i + 1}`)}`),
    "#knobs",
    /d23\s+24$/,
  ],
])("a link %s leaves the page usable", async (_, hashOf, selector, message) => {
  const viewer = await open(hashOf());
  await viewer.says(selector, message);
  await expectUsable(viewer);
});

test("an endless run stops by itself", async () => {
  const viewer = await open("#v2.");
  const { page } = viewer;
  await page.clock.install();
  await page.goto(browser.site.url + withText(ENDLESS));
  await viewer.says("#numbers", /middle/);
  await page.clock.fastForward(20_000);
  await viewer.says("#numbers", /may compute for 20 seconds/, 10_000);
  await expectUsable(viewer);
});

test("markup stays text", async () => {
  const markup = "<img src=x onerror=alert(1)></script>";
  const viewer = await open(
    linkOf({
      name: markup,
      text: `# ${markup}\n${RAMP}  "${markup}": 1\n`,
      look: { layer: markup, mode: markup, colours: "constructor", range: [1, markup] },
      probes: [markup, [markup, 1], [1e200, 0]],
      time: -1,
    }),
  );
  await viewer.finished();
  expect(await viewer.shown("#name")).toBe(markup);
  await viewer.page.click("#numbers tr:last-child button");
  await viewer.says("#history", markup);
  await viewer.write(`${RAMP}"${markup}": 1\n`);
  await viewer.says("#fault", markup);
  expect(await viewer.page.locator("img[src=x]").count()).toBe(0);
});
