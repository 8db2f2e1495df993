import { expect, test } from "vitest";
import { ellipse } from "../src/geometry/arc.js";
import { planarGraph } from "../src/geometry/graph.js";
import { generateMesh } from "../src/mesh/generate.js";
import { summariseMesh } from "../src/mesh/summary.js";

const ring = (points, names = []) =>
  points.map((start, i) => ({ start, end: points[(i + 1) % points.length], names }));
const path = (text) => text.split(" ").map((pair) => pair.split(",").map(Number));
const box = (x0, y0, x1, y1, names) => ring(path(`${x0},${y0} ${x1},${y0} ${x1},${y1} ${x0},${y1}`), names);
const figure = (rule, loops, names = []) => ({ rule, loops, names });
const summary = (...shapes) => summariseMesh(generateMesh(shapes));
const shape = (...figures) => ({ kind: "figures", figures });
const near = (value) => expect.closeTo(value, 6);

test.each([
  ["nonzero", 36],
  ["evenodd", 24],
  ["nested", 24],
  ["rings", 20],
])("%s fills three squares inside each other", (rule, area) => {
  const loops = [box(0, 0, 6, 6), box(1, 1, 5, 5), box(2, 2, 4, 4)];
  expect(summary(shape(figure(rule, loops))).area).toEqual(near(area));
});

test("a curve that runs backwards makes a hole, and is scaled with its shape", () => {
  const hole = [{ curve: ellipse(2, 2, 1, 1), from: 2 * Math.PI, to: 0, names: ["bore"] }];
  expect(
    summary({ ...shape(figure("nonzero", [box(0, 0, 4, 4), hole])), scale: 2, name: "plate" }),
  ).toMatchObject({
    regions: { plate: near(64 - 4 * Math.PI) },
    boundaries: { bore: near(4 * Math.PI), plate: near(32 + 4 * Math.PI) },
  });
});

test("later figures cover earlier ones, and those with the same names fuse", () => {
  const parts = [box(0, 0, 1, 1), box(1, 0, 3, 1)].map((loop) => figure("nested", [loop], ["a"]));
  expect(planarGraph([shape(...parts)]).edges).toHaveLength(6);
  const over = figure("nested", [box(2, 0, 4, 1)], ["b"]);
  expect(summary(shape(...parts, over)).regions).toEqual({ a: near(2), b: near(2) });
  expect(summary(shape(...parts), { ...shape(over), cut: true }).area).toEqual(near(2));
});

test("faulty loops are refused with the place", () => {
  const bow = ring(path("0,0 2,2 2,0 0,2"));
  expect(summary(shape(figure("nonzero", [bow]))).area).toEqual(near(2));
  expect(() => summary(shape(figure("nested", [box(-1, -1, 3, 3), bow])))).toThrow(
    "crosses itself at (1, 1)",
  );
  expect(() => summary(shape(figure("nested", [box(0, 0, 1, 1).slice(1)])))).toThrow("open at (0, 0)");
  expect(() => summary(shape(figure("rings", [box(0, 0, 1, 1), box(2, 0, 3, 1)])))).toThrow(
    "the hole at (2, 0) lies outside",
  );
});
