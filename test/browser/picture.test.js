import { interpolatePlasma, interpolateViridis } from "d3-scale-chromatic";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { solve } from "../../dist/index.js";
import { linkOf, useBrowser } from "./harness.js";
import { distance, Picture, rgbOf } from "./pixels.js";
import { COOLING, RAMP, ROD } from "./problems.js";

const browser = useBrowser();
const MAP = { look: { mode: "map", isolines: false } };
const BOUNDS = [0, 0, 2, 1];

/** The value in a tooltip or a probe's row, and its place. */
function readingOf(text) {
  const [, value, place] = /= (\S+)\s+at (?:x = |\()([-\d., ]*\d)/.exec(text);
  return { value: Number(value), at: place.split(",").map(Number) };
}

test("the map has the colour of the value, at each time", async () => {
  const viewer = await browser.solved(RAMP, MAP);
  const { inCanvas } = await viewer.map(BOUNDS);
  const hasColours = async (t, colourOf) => {
    const picture = await viewer.picture();
    for (const x of [0.25, 1, 1.75])
      for (const y of [0.2, 0.8])
        expect(distance(picture.at(...inCanvas(x, y)), rgbOf(colourOf(t * (x + 2 * y))))).toBeLessThan(5);
    return picture;
  };
  const last = await hasColours(1, (u) => interpolatePlasma(u / 4));
  await viewer.scrub(10);
  expect(await viewer.shown("#time")).toBe("t = 0.5");
  await viewer.reports({ mean: 1 });
  expect((await hasColours(0.5, (u) => interpolatePlasma(u / 4))).change(last)).toBeGreaterThan(0.2);
  await viewer.page.selectOption("#colours", "viridis");
  await viewer.page.selectOption("#range", "frame");
  await hasColours(0.5, (u) => interpolateViridis(u / 2));
  await viewer.page.selectOption("#range", "fixed");
  await viewer.page.fill("#high", "8");
  await viewer.page.press("#high", "Enter");
  await hasColours(0.5, (u) => interpolateViridis(u / 8));
});

test("hovering reads the value, and a boundary's name and condition", async () => {
  const viewer = await browser.solved(
    RAMP.replace("all:", "right: flux(u) = a*t\n  left, top, bottom:"),
    MAP,
  );
  const { onPage } = await viewer.map(BOUNDS);
  const { value, at } = readingOf(await viewer.hover(onPage(1.3, 0.4)));
  expect(Math.hypot(at[0] - 1.3, at[1] - 0.4)).toBeLessThan(0.01);
  expect(value).toBeCloseTo(at[0] + 2 * at[1], 4);
  expect(await viewer.hover(onPage(2, 0.5))).toMatch(/right\s+flux\(u\) = a\*t/);
  expect(await viewer.hover(onPage(1, 1))).toMatch(/top\s+u = a\*t\*\(x \+ 2\*y\)/);
  expect(await viewer.hover(onPage(1, 1.15))).toBe("");
  expect(await viewer.hover(onPage(2.04, 0.5))).toBe("");
});

test("a click sets a probe with the library's value and its history", async () => {
  const viewer = await browser.solved(COOLING);
  const { page } = viewer;
  const { x, y, width, height } = await page.locator("#stage").boundingBox();
  await page.mouse.click(x + 0.45 * width, y + 0.7 * height);
  await viewer.says("#history", /u at the probes/);
  const [, px, py, value] = /u\((\S+), (\S+)\)\s*×\s+(\S+)/.exec(await viewer.shown("#numbers")).map(Number);
  const { fields } = await solve(parse(COOLING));
  expect(value).toBe(Number(fields.u.at(px, py).toPrecision(5)));

  // The mode decays as an exponential, and so does its curve.
  const path = await page.getAttribute("#history .curve", "d");
  const heights = path.split("L").map((point) => Number(point.split(" ")[1]));
  const decay = (t) => Math.exp(-0.125 * Math.PI ** 2 * t);
  expect(heights).toHaveLength(51);
  expect((heights[25] - heights[0]) / (heights[50] - heights[0])).toBeCloseTo(
    (1 - decay(0.5)) / (1 - decay(1)),
    2,
  );
  await page.click("#history", { position: { x: 2, y: 60 } });
  await viewer.says("#time", /^t = 0$/);
  await page.click('[aria-label="Remove probe 1"]');
  await viewer.says("#history", /centre/);
});

test("the flux and the error are those of the closed form", async () => {
  const text = `${RAMP.replace("lap(u)", "div(3*grad(u))")}exact: t*(x + 2*y) - x*y\n`;
  const viewer = await browser.solved(text, MAP);
  const { onPage } = await viewer.map(BOUNDS);
  await viewer.scrub(10);
  await viewer.page.selectOption("#layer", "|flux(u)|");
  expect(readingOf(await viewer.hover(onPage(1, 0.5))).value).toBeCloseTo(1.5 * Math.sqrt(5), 4);
  await viewer.page.selectOption("#layer", "u − exact");
  const { value, at } = readingOf(await viewer.hover(onPage(1.2, 0.7)));
  expect(value).toBeCloseTo(at[0] * at[1], 3);
});

test("a 1D run is a surface over x and t, and a curve", async () => {
  const viewer = await browser.solved(ROD);
  const { page } = viewer;
  const canvas = page.locator("#stage canvas");
  expect(await canvas.getAttribute("aria-label")).toMatch(/^Surface of u over x and t/);
  expect((await viewer.picture()).coloured).toBeGreaterThan(0.08);
  const { x, y, width, height } = await canvas.boundingBox();
  const tooltip = await viewer.hover([x + 0.45 * width, y + 0.5 * height]);
  const { value, at } = readingOf(tooltip);
  const t = Number(/t = (\S+)/.exec(tooltip)[1]);
  expect(value).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2 * t) * Math.sin(Math.PI * at[0]), 4);

  await page.mouse.move(0, 0);
  await page.click("#modes [value=curve]");
  const last = await viewer.picture();
  expect(await canvas.getAttribute("aria-label")).toMatch(/^Graph of u against x/);
  expect(last.coloured).toBeGreaterThan(0.001);
  expect(last.coloured).toBeLessThan(0.05);
  await viewer.scrub(0);
  expect((await viewer.picture()).change(last)).toBeGreaterThan(0.003);
});

test("the theme follows the system, and then the user's choice", async () => {
  const viewer = await browser.solved(RAMP, MAP, { colorScheme: "dark" });
  const { page } = viewer;
  const darkness = async () => {
    await viewer.finished();
    return new Picture(await page.screenshot()).fraction((rgb) => Math.max(...rgb) < 60);
  };
  expect(await darkness()).toBeGreaterThan(0.7);
  await page.click("#theme");
  expect(await darkness()).toBeLessThan(0.03);
  await page.reload();
  expect(await darkness()).toBeLessThan(0.03);
});

test("the keyboard steps, plays, turns the picture and gets out of the editor", async () => {
  const viewer = await browser.solved(RAMP);
  const { page } = viewer;
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press(",", ",", ",", ".");
  expect(await viewer.shown("#time")).toBe("t = 0.9");
  await press(" ");
  await viewer.says("#time", /^t = 1$/);
  await press("?");
  await viewer.says("#help", /How it works/);
  await press("Escape");

  await page.focus(".cm-content");
  await press("Escape");
  for (let i = 0; i < 25 && !(await page.$("#stage canvas:focus")); i++) await press("Tab");
  expect(await viewer.text()).toBe(RAMP);
  const before = await viewer.picture();
  await press("ArrowLeft", "ArrowLeft", "+");
  expect((await viewer.picture()).change(before)).toBeGreaterThan(0.05);
  await press("0");
  expect((await viewer.picture()).change(before)).toBe(0);
});

test("nothing overflows a phone", async () => {
  const long = "a_name_without_a_break".repeat(4);
  const text = RAMP.replace("mean:", `${long}:`).replace("a: 1", `a: 1\n  ${long}: 2`);
  const viewer = await browser.solved(
    text,
    { name: `${long}.yaml`, look: { range: [0, 4] }, probes: [[1, 0.5]] },
    { viewport: { width: 360, height: 700 }, hasTouch: true },
  );
  const { page } = viewer;
  const outside = () =>
    page.$$eval("html, dialog, .content, button, select, input, canvas", (elements) =>
      elements
        .filter((element) => {
          const { left, right } = element.getBoundingClientRect();
          const scrolls = element.matches("html, .content") && element.scrollWidth > element.clientWidth;
          return element.checkVisibility() && (left < 0 || right > 360 || scrolls);
        })
        .map((element) => element.id || element.tagName),
    );
  expect((await viewer.picture()).coloured).toBeGreaterThan(0.05);
  for (const opener of ["#share summary", "#show-help", "#show-study", "#show-gallery"]) {
    await page.click(opener);
    expect(await outside(), opener).toEqual([]);
    await page.keyboard.press("Escape");
  }
});

test("without WebGL the page says so, and still gives the numbers", async () => {
  const init = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith("webgl") ? null : getContext.call(this, kind, ...rest);
    };
  };
  const viewer = await browser.open(linkOf({ text: RAMP }), { init });
  await viewer.reports({ mean: 2 });
  expect(await viewer.shown("#blank")).toMatch(/no WebGL 2/);
  expect(await viewer.shown("#tools")).toBe("");
  expect(await viewer.page.isDisabled("#save-png")).toBe(true);
});
