import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { caloric, folderWith, reportOf, useBrowser } from "./harness.js";
import { Picture } from "./pixels.js";
import { COOLING, ENDLESS, ON_OUTLINE, OUTLINE, RAMP, ROD } from "./problems.js";

const browser = useBrowser();

test("every example is a card, and one opens with the command line's numbers", async () => {
  const viewer = await browser.solved(ROD);
  const { page } = viewer;
  await page.click("#show-gallery");
  const files = readdirSync("examples", { recursive: true }).filter((path) => /\.(ya?ml|json)$/.test(path));
  const cards = await page.$$eval(".card", (cards) => cards.map(({ value }) => value));
  expect(cards.sort()).toEqual(files.map((path) => path.replaceAll("\\", "/")).sort());
  const thumbnail = await page.waitForSelector('.card[value="insulated-pipe.yaml"] [aria-busy="false"]');
  expect(new Picture(await thumbnail.screenshot()).coloured).toBeGreaterThan(0.1);
  await page.click('.card[value="plate.yaml"]');
  await viewer.reports(await reportOf(readFileSync("examples/plate.yaml")));
  await viewer.finished();
  expect(await viewer.shown("#name")).toBe("plate.yaml");
  expect(await viewer.frames()).toBe(21);
  expect((await viewer.picture()).coloured).toBeGreaterThan(0.08);
});

test("added frames leave the numbers as they are", async () => {
  const viewer = await browser.solved(COOLING);
  expect(await viewer.frames()).toBe(51);
  await viewer.reports(await reportOf(COOLING));
});

test("a fault is underlined where it is, and goes when it is mended", async () => {
  const viewer = await browser.solved(COOLING);
  const { page } = viewer;
  await viewer.write(COOLING.replace("k*lap(u)", "k*lap(u) + sorce"));
  await viewer.says("#fault", /^Line 5: .*sorce/);
  expect(await page.locator(".cm-lintRange-error").allTextContents()).toEqual(["sorce"]);
  await viewer.says("#status", /last text that worked/);
  await page.click("#fault");
  await page.keyboard.type("1 #");
  await viewer.says("#status", /Press Solve/);
  expect(await viewer.shown("#fault")).toBe("");
  expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
  await page.click("#solve");
  await viewer.reports(await reportOf(COOLING.replace("k*lap(u)", "k*lap(u) + 1")));
});

test("a fault that only the solver finds outlasts the check of the text", async () => {
  const viewer = await browser.solved(COOLING);
  await viewer.write(COOLING.replace("u(1, 0.5)", "u(7, 0.5)").replace("k: 0.1", "k: 0.1\n  extra: 1"));
  await viewer.page.keyboard.press("Control+Enter");
  // The second slider shows that the check has ended.
  await viewer.page.waitForSelector('body[aria-busy="false"] #knob-1');
  expect(await viewer.shown("#fault")).toMatch(/outside/);
});

test("a slider and the method menu rewrite the text and solve it", async () => {
  const viewer = await browser.solved(COOLING);
  const { page } = viewer;
  for (const value of ["0.15", "0.25", "0.2"]) await page.fill("#knob-0", value);
  const slid = COOLING.replace("k: 0.1", "k: 0.2");
  expect(await viewer.text()).toBe(slid);
  await viewer.reports(await reportOf(slid));
  await page.selectOption("#method", "crank-nicolson");
  await viewer.says("#numbers", /steps of crank-nicolson/);
  expect(await viewer.text()).toContain("method: crank-nicolson");
  await viewer.reports(await reportOf(await viewer.text()));
});

test("a hole and a shape are drawn with the pointer", async () => {
  const viewer = await browser.solved(COOLING.replace("  centre: u(1, 0.5)\n", ""), {
    look: { mode: "map" },
  });
  const { page } = viewer;
  const draw = async (tool, corners, name) => {
    await page.click(`#tools [value=${tool}]`);
    const { onPage } = await viewer.map([0, 0, 2, 1]);
    for (const corner of [...corners, corners[0]]) await page.mouse.click(...onPage(...corner));
    await viewer.says("#editor", name);
    await viewer.finished();
  };
  // biome-ignore format: a list of points
  await draw("cut", [[0.4, 0.2], [0.8, 0.2], [0.8, 0.6], [0.4, 0.6]], /hole1/);
  await viewer.reports({ area: 2 - 0.16 });
  const { inCanvas } = await viewer.map([0, 0, 2, 1]);
  expect((await viewer.picture()).at(...inCanvas(0.6, 0.4))).toEqual([255, 255, 255]);
  // biome-ignore format: a list of points
  await draw("add", [[1.8, 0.2], [2.2, 0.2], [1.8, 0.6]], /shape1/);
  await viewer.reports({ area: 2 - 0.16 + 0.02 });
});

test("problems and outlines are dropped, alone and together", async () => {
  const viewer = await browser.solved(ROD);
  const expected = await reportOf(ON_OUTLINE, { "ell.poly": OUTLINE });
  await viewer.drop({ "mine.yaml": ON_OUTLINE });
  await viewer.says("#fault", /ell\.poly is missing/);
  await viewer.drop({ "ell.poly": OUTLINE });
  await viewer.reports(expected);
  expect(await viewer.shown("#fault")).toBe("");

  await viewer.drop({ "ramp.yaml": RAMP });
  await viewer.reports({ mean: 2 });
  await viewer.drop({ "ell.poly": OUTLINE, "both.yaml": ON_OUTLINE });
  await viewer.reports(expected);
  expect(await viewer.shown("#name")).toBe("both.yaml");

  await viewer.drop({ "bare.poly": OUTLINE });
  await viewer.says("#name", "bare.yaml");
  await viewer.reports(await reportOf(await viewer.text(), { "bare.poly": OUTLINE }));
  await viewer.drop({ "photo.png": "no problem" });
  await viewer.says("#toast", /neither a problem/);
});

test("drawings and meshes are read in the page as on the command line", async () => {
  const viewer = await browser.solved(ROD);
  const folder = folderWith();
  for (const name of ["made.msh", "made.vtu"])
    await caloric("mesh", "meshes/wall-corner.poly", "--out", join(folder, name));
  const paths = [
    "meshes/gasket.svg",
    "meshes/bracket.dxf",
    "meshes/lake.geojson",
    join(folder, "made.msh"),
    join(folder, "made.vtu"),
  ];
  for (const path of paths) {
    const files = { [basename(path)]: readFileSync(path, "utf8") };
    await viewer.drop(files);
    await expect.poll(() => viewer.text()).toContain(basename(path));
    await viewer.finished();
    const [shown, expected] = [await viewer.report(), await reportOf(await viewer.text(), files)];
    expect(shown.mean / expected.mean).toBeCloseTo(1, 4);
  }
});

test("frames appear during a long solve, and stay when it is cancelled", async () => {
  const viewer = await browser.solved(RAMP);
  const { page } = viewer;
  await viewer.write(ENDLESS);
  await page.click("#solve");
  await viewer.says("#numbers", /middle/);
  await expect.poll(() => viewer.frames()).toBe(16);
  expect(await page.getAttribute("body", "aria-busy")).toBe("true");
  await page.click("#cancel");
  await viewer.says("#numbers", /Cancelled/);
  expect(await viewer.shown("#time")).toBe("t = 6");
  expect(await viewer.shown("#history")).toMatch(/\s6$/);
  await viewer.solve(RAMP);
  await viewer.reports({ mean: 2 });
  expect(await viewer.shown("#numbers")).not.toMatch(/Cancelled/);
});

test("a run that blows up says so, and shows what it reached", async () => {
  const viewer = await browser.solved(ROD.replace("0.1*lap(u)", "0.1*lap(u) + 4*u^2"));
  expect(await viewer.shown("#numbers")).toMatch(/^Failed: /);
  expect(await viewer.frames()).toBeGreaterThan(10);
});

test("a convergence study equals that of the command line", async () => {
  const text = `${ROD}exact: exp(-0.1*pi^2*t)*sin(pi*x)\nmesh:\n  cells: 4\n`;
  const viewer = await browser.solved(text);
  const { page } = viewer;
  await page.click("#show-study");
  await page.fill("#variants", "P1, P2");
  await page.click("#run-study");
  const plot = await page.waitForSelector("#study-output img");
  expect(new Picture(await plot.screenshot()).coloured).toBeGreaterThan(0.002);
  const file = join(folderWith({ "rod.yaml": text }), "rod.yaml");
  const printed = await caloric("study", file, "--refine", "space", "--levels", "3", "--method", "P1,P2");
  const cells = await page.locator("#study-output :is(caption, th, td)").allTextContents();
  expect(cells.join(" ").trim().split(/\s+/)).toEqual(printed.trim().split(/\s+/));
});

test("neither a reload nor Back loses an edit, however soon it comes", async () => {
  const viewer = await browser.solved(ROD);
  const { page } = viewer;
  const holds = (text) => expect.poll(() => viewer.text()).toBe(text);
  await viewer.write(`${ROD}# first`);
  await page.reload();
  await holds(`${ROD}# first`);
  await viewer.drop({ "ell.poly": OUTLINE, "mine.yaml": ON_OUTLINE });
  await holds(ON_OUTLINE);
  await viewer.write(`${ON_OUTLINE}# second`);
  await page.goBack();
  await holds(`${ROD}# first`);
  await page.goForward();
  await holds(`${ON_OUTLINE}# second`);

  // A slip in the file's name does not lose the file.
  const before = page.url();
  await viewer.write(ON_OUTLINE.replace("ell.poly", "el.poly"));
  await viewer.says("#fault", /el\.poly is missing/);
  await expect.poll(() => page.url()).not.toBe(before);
  await page.reload();
  await holds(ON_OUTLINE.replace("ell.poly", "el.poly"));
  await viewer.solve(ON_OUTLINE);
  expect((await viewer.report()).area).toBeCloseTo(3, 10);
});

test("a problem that is too large for a link outlasts a reload", async () => {
  const viewer = await browser.solved(ROD);
  const padded = OUTLINE + `# ${"x".repeat(1000)}\n`.repeat(7000);
  await viewer.drop({ "ell.poly": padded, "large.yaml": ON_OUTLINE });
  await viewer.says("#numbers", /heat/);
  await viewer.share("copy-link");
  await viewer.says("#toast", /too large for a link/);
  await viewer.page.reload();
  await viewer.finished();
  expect(await viewer.shown("#name")).toBe("large.yaml");
  expect((await viewer.report()).area).toBeCloseTo(3, 10);
});
