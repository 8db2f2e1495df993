import { interpolatePlasma } from "d3-scale-chromatic";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { QUENCH, TWIN_PEAKS } from "../support/events.js";
import { useBrowser } from "./harness.js";
import { distance, rgbOf } from "./pixels.js";

const browser = useBrowser();

test("a system shows each unknown, and a blow-up leaves the rest of the film its scale", async () => {
  const viewer = await browser.solved(stringify(TWIN_PEAKS), { probes: [[0.3, 0]] });
  const { page } = viewer;
  expect(await viewer.shown("#numbers")).toMatch(/u blows up\s+at x = -(0.4\d+), \1\s+exponent\s+(1|0.99)/);
  expect(await page.inputValue("#layer")).toBe("u");
  const label = await page.getAttribute("#stage canvas", "aria-label");
  expect(label).toMatch(/peak [\d.]+×10/);
  expect(Number(/to ([\d.e+]+)\. /.exec(label)[1])).toBeLessThan(200);
  await page.selectOption("#layer", "v");
  await viewer.scrub(20);
  expect(await viewer.shown("#time")).toBe("t = 0.2");
  expect(await viewer.shown("#numbers")).toMatch(/v\(0.3\)\s*×\s+0.8187/);
  expect((await viewer.saved("save-vtu")).bytes.toString()).toMatch(/Name="v".*Name="u"/s);
});

test("an event is marked at its place on the map", async () => {
  const plate = {
    domain: { rectangle: [0, 0, 2, 1] },
    equation: "dt(u) = 1e-9*lap(u) + 4 - (x - 1.5)^2 - (y - 0.5)^2",
    until: "u = 2",
    mesh: { cells: 4 },
    time: { step: 0.05 },
  };
  const viewer = await browser.solved(stringify(plate), {
    look: { mode: "map", isolines: false, range: [0, 2] },
  });
  await viewer.says("#numbers", /Event at t = 0.(5000|4999).*at \(1.5, 0.5\).*fixed mesh and steps/s);
  const [{ inCanvas }, picture] = [await viewer.map([0, 0, 2, 1]), await viewer.picture()];
  const [x, y] = inCanvas(1.5, 0.5);
  expect(Math.max(...picture.at(x + 3, y + 3))).toBeLessThan(130);
  expect(distance(picture.at(...inCanvas(0.5, 0.5)), rgbOf(interpolatePlasma(0.75)))).toBeLessThan(5);
});

test("the method menu works without an end time", async () => {
  const viewer = await browser.solved(stringify({ ...QUENCH, mesh: { cells: 10 } }));
  await viewer.page.selectOption("#method", "bdf(3)");
  await viewer.says("#numbers", /Event at t = 0.536.*bdf\(3\)/);
});
