import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { decodeFrames } from "modern-gif";
import { expect, onTestFinished, test } from "vitest";
import { CLI, caloric, folderWith, reportOf, useBrowser } from "./harness.js";
import { Picture } from "./pixels.js";
import { ON_OUTLINE, OUTLINE, RAMP, ROD } from "./problems.js";

const browser = useBrowser();

/** Links like this one are in people's hands. It must never be changed. */
const FROZEN =
  "#v1.eJxNkDFrwzAQhf-KuCmhwtim6SDoIKoMwtgQQocSe1DqqysqS64shzjB_73I7dDpu4PHe-_uDlb1CAzQmGRWvQEKAa8BGLSuV9qy2hLyoQ0yEiWDM3Nt8XtSQTvLSBs205Y8E6OGODyQrLZB98jIHW3LSEbJqC7ISJrku6W2Hgfnw2r6iSowom3Aziuzmba1BQoxagR2uv8vFlOBwlmN-PQIDCrNZyl4V3J3_eMshYy8rTy4VIp9ZLayc_mq-2VRHvlVClmUq09ZlDO_SXEoqheeSvFaVEeeSfFWVJrnUuyLkrtnWBoKxrkvYHfoXRu79WoACu_OuMmPwOCivW71CBS8sh0CO6U0byhg28Wjgp9woRD_AyxNdhQG787ruae4psmuaZYfqwGAAQ";

function arrayIn(vtu, name) {
  const [, base64] = new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(vtu);
  return new Float64Array(Uint8Array.from(Buffer.from(base64, "base64").subarray(4)).buffer);
}

test("a link holds the problem, its file, the look, the time and the probes", async () => {
  const viewer = await browser.solved(ROD);
  const { page } = viewer;
  await viewer.drop({ "ell.poly": OUTLINE, "mine.yaml": ON_OUTLINE });
  await viewer.says("#numbers", /Finished at t = 0.2/);
  await page.click("#modes [value=map]");
  await page.click("#overlays [value=edges]");
  await page.selectOption("#colours", "viridis");
  await page.mouse.click(...(await viewer.map([0, 0, 2, 2])).onPage(0.5, 0.5));
  await viewer.scrub(7);

  const other = await browser.open(await viewer.link());
  await other.finished();
  expect(await other.text()).toBe(ON_OUTLINE);
  expect(await other.shown("#numbers")).toMatch(/At t = 0.07.*u\(0.5, 0.5\)/s);
  expect(await other.shown("#numbers")).toBe(await viewer.shown("#numbers"));
  expect(await other.report()).toEqual(await viewer.report());
  expect((await other.picture()).change(await viewer.picture())).toBe(0);
});

test("a link of version 1 opens", async () => {
  const viewer = await browser.open(FROZEN);
  const { page } = viewer;
  await viewer.finished();
  expect(await viewer.shown("#name")).toBe("ell.yaml");
  expect(await viewer.shown("#numbers")).toMatch(
    /At t = 0.5.*u\(0.5, 0.5\)\s*×\s+0.5(00000\d*)?\s+heat\s+1.5\s+The adapted mesh has \d+ triangles\.$/s,
  );
  expect(await page.inputValue("#colours")).toBe("viridis");
  expect(await page.getAttribute("#overlays [value=edges]", "aria-pressed")).toBe("true");
  expect(await page.getAttribute("#stage canvas", "aria-label")).toMatch(/^Colour map .* from 0 to 2\./);
});

test("the picture, the animation, the fields and the numbers are saved", async () => {
  const viewer = await browser.solved(RAMP.replace("save: 0.05", "save: 0.0625"), {
    name: "ramp.yaml",
    probes: [[0.5, 0.25]],
    time: 0.5,
  });
  const png = await viewer.saved("save-png");
  const picture = new Picture(png.bytes);
  expect([png.name, picture.width, picture.height]).toEqual(["ramp.png", 3600, 2400]);
  expect(picture.coloured).toBeGreaterThan(0.08);

  const { bytes } = await viewer.saved("save-gif");
  const frames = decodeFrames(new Uint8Array(bytes).buffer).map((frame) => new Picture(frame));
  expect([frames.length, frames[0].width, frames[0].height]).toEqual([17, 720, 480]);
  for (let i = 1; i < 17; i++) expect(frames[i].change(frames[i - 1])).toBeGreaterThan(0.01);

  const vtu = (await viewer.saved("save-vtu")).bytes;
  const [points, u] = ["Points", "u"].map((name) => arrayIn(vtu, name));
  expect(points.length).toBe(3 * u.length);
  expect(u.length).toBeGreaterThan(24);
  const errors = u.map((value, i) => Math.abs(value - 0.5 * (points[3 * i] + 2 * points[3 * i + 1])));
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-6);

  const [head, ...rows] = String((await viewer.saved("save-csv")).bytes)
    .trim()
    .split(/\r?\n/);
  expect(head).toBe('t,mean,"u(0.5, 0.25)"');
  expect(rows.map((row) => row.split(",").map(Number))).toEqual(
    Array.from({ length: 17 }, (_, i) => [i / 16, expect.closeTo(i / 8, 9), expect.closeTo(i / 16, 6)]),
  );
  expect(String((await viewer.saved("save-text")).bytes)).toBe(await viewer.text());
});

test("caloric view follows a file and its outline, and keeps an edit over a reload", async () => {
  const folder = folderWith({ "mine.yaml": ON_OUTLINE, "ell.poly": OUTLINE });
  const server = spawn(process.execPath, [CLI, "view", join(folder, "mine.yaml"), "--no-open", "--json"]);
  onTestFinished(() => server.kill());
  const [line] = await once(server.stdout, "data");
  const viewer = await browser.open(JSON.parse(line).url);
  await viewer.reports(await reportOf(ON_OUTLINE, { "ell.poly": OUTLINE }));
  writeFileSync(join(folder, "ell.poly"), OUTLINE.replace("5 1 2\n6 0 2", "5 1 3\n6 0 3"));
  await viewer.says("#numbers", /area\s+4\.0+ ± /);
  writeFileSync(join(folder, "mine.yaml"), RAMP);
  await viewer.reports({ mean: 2 });

  await viewer.write(RAMP.replace("a: 1", "a: 2"));
  await viewer.page.reload();
  await viewer.reports({ mean: 4 });
  writeFileSync(join(folder, "mine.yaml"), RAMP.replace("a: 1", "a: 3"));
  await viewer.reports({ mean: 6 });
  await viewer.page.reload();
  await viewer.reports({ mean: 6 });
});

test("the page of solve --out opens from disk with its run, and solves again", async () => {
  const folder = folderWith({ "mine.yaml": ON_OUTLINE, "ell.poly": OUTLINE });
  const { report } = JSON.parse(await caloric("solve", join(folder, "mine.yaml"), "--json", "--out", folder));
  const viewer = await browser.open(pathToFileURL(join(folder, "mine.html")).href);
  await viewer.finished();
  expect(await viewer.report()).toEqual(report);
  expect(await viewer.frames()).toBe(21);
  expect((await viewer.picture()).coloured).toBeGreaterThan(0.08);
  await viewer.solve(ON_OUTLINE.replace("+ 1", "+ 2").replace("integral(1)", "integral(2)"));
  await viewer.says("#numbers", /area\s+6\.0+ ± /);
  await viewer.page.reload();
  await viewer.says("#numbers", /area\s+6\.0+ ± /);
});
