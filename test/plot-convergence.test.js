import { expect, test } from "vitest";
import { drawConvergence } from "../src/plot/convergence.js";

const h = [0.1, 0.01, 0.001];
const power = (slope, factor = 1) => ({
  label: `order ${slope}`,
  x: h,
  y: h.map((x) => factor * x ** slope),
  slope,
});
const chart = (...curves) => drawConvergence({ xLabel: "h", yLabel: "error", curves });

/** The points of each polyline of a class. */
function polylines(svg, name) {
  const found = svg.matchAll(new RegExp(`class="${name}"><polyline points="([^"]*)"`, "g"));
  return Array.from(found, ([, points]) => points.split(" ").map((point) => point.split(",").map(Number)));
}
const gradient = ([[x0, y0], [x1, y1]]) => (y1 - y0) / (x1 - x0);

test("points lie on the labelled decades", () => {
  const svg = chart(power(2));
  const labels = Array.from(svg.matchAll(/<text x="([\d.]+)" y="([\d.]+)"([^>]*)>10<tspan[^>]*>−(\d)</g));
  const find = (vertical, exponent) =>
    labels.find((m) => (m[3] !== "") === vertical && Number(m[4]) === exponent);
  const [points] = polylines(svg, "curve");
  expect(points).toHaveLength(3);
  points.forEach(([x, y], i) => {
    expect(x).toBeCloseTo(Number(find(false, 3 - i)[1]), 0);
    expect(y + 5).toBeCloseTo(Number(find(true, 6 - 2 * i)[2]), 0);
  });
});

test.each([1, 2.5, -2])("a guide of slope %d runs close beside its curve, with its number", (slope) => {
  const svg = chart(power(slope));
  const [[curve], [guide]] = [polylines(svg, "curve"), polylines(svg, "guide")];
  expect(gradient(guide)).toBeCloseTo(gradient(curve), 2);
  const gap = Math.abs(guide[0][1] - curve[0][1] - gradient(curve) * (guide[0][0] - curve[0][0]));
  expect(gap).toBeGreaterThan(5);
  expect(gap).toBeLessThan(30);
  expect(svg).toContain(`>${String(slope).replace("-", "−")}</text></g>`);
});

test("only close curves of one slope share a guide", () => {
  const guides = (...curves) => polylines(chart(...curves), "guide").length;
  expect(guides(power(2), power(2, 1.5))).toBe(1);
  expect(guides(power(2), power(2, 1000))).toBe(2);
  expect(guides(power(2), power(3))).toBe(2);
  expect(guides({ ...power(2), slope: undefined })).toBe(0);
});

test("twelve curves differ in style, and the legend lies beside them", () => {
  const svg = chart(...Array.from({ length: 12 }, (_, k) => power(1 + k / 2)));
  const styles = Array.from(svg.matchAll(/class="curve".*?<path d="M[\d.,]+(m[^M]*)[^"]*" fill="(#\w+)"/g));
  expect(new Set(styles.map(([, marker, colour]) => marker + colour)).size).toBe(12);
  const right = Math.max(
    ...polylines(svg, "curve")
      .flat()
      .map(([x]) => x),
  );
  expect(polylines(svg, "legend")[0][0][0]).toBeGreaterThan(right);
});

test("points that are not positive and finite are left out", () => {
  const svg = chart({
    label: "a",
    x: [1, 2, 3, 4, 0, 6, 7, 8],
    y: [1, 0, -1, NaN, 1, Infinity, 2],
    slope: 1,
  });
  expect(polylines(svg, "curve")[0]).toHaveLength(2);
});

test("degenerate data still give a valid chart", () => {
  const curves = [
    [[], []],
    [[1], [1]],
    [
      [1, 1],
      [1, 2],
    ],
    [
      [1, 2],
      [3, 3],
    ],
    [
      [1, 2],
      [1e-320, 1e308],
    ],
  ];
  for (const [x, y] of curves)
    expect(chart({ label: "a", x, y, slope: 1 })).not.toMatch(/NaN|Infinity|undefined/);
  expect(chart()).not.toMatch(/NaN|Infinity|undefined/);
});

test("text is escaped", () => {
  const text = "<b> & c";
  const svg = drawConvergence({
    title: text,
    xLabel: text,
    yLabel: text,
    curves: [{ ...power(1), label: text }],
  });
  expect(svg).not.toContain("<b>");
  expect(svg.match(/&lt;b&gt; &amp; c<\/text>/g)).toHaveLength(4);
});
