import { expect, test } from "vitest";
import { generateMesh } from "../src/mesh/generate.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { checkMesh } from "./support/mesh-check.js";
import { areaOf, bezier, outline } from "./support/mesh-curves.js";
import { checkStaysUnfolded } from "./support/mesh-folds.js";
import { circle, cut, ellipse, polygon, rectangle, regular } from "./support/mesh-shapes.js";

const { PI, tan } = Math;
const square = rectangle(0, 0, 1, 1);
const slope = tan((0.01 * PI) / 180);

/** A closed chain of Bézier curves, each written as x0, y0, x1, y1, and so on. */
function curves(...flat) {
  const chain = flat.map((numbers) => polygon(numbers).points);
  return [[outline(chain.map((controls) => bezier(controls)))], areaOf(chain)];
}
const cusp = (miss) => curves([0, 0, 1 - miss, 1, miss, 1, 1, 0], [1, 0, 0, 0]);
const notch = (miss) => curves([0, 0, 1 - miss, 1, 0, 1, 1, 0], [1, 0, 1, 1], [1, 1, 0, 1], [0, 1, 0, 0]);
const wave = { at: (s) => [s, 1 + 0.02 * Math.sin(8 * PI * s) ** 3] };
const box = polygon([1, 1, 1, 0, 0, 0, 0, 1]).points;

const domains = {
  "wedge of 0.01°": [[polygon([0, 0, 1, 0, 1, slope])], slope / 2],
  "notch of 0.01°": [[square, polygon([0.2, 0.5, 1, 0.5, 1, 0.5 + 0.8 * slope], cut)], 1 - 0.32 * slope],
  "hole of 2e3 in 4e7": [[rectangle(0, 0, 4e7, 4e7), circle(1e7, 2e7, 1e3, cut)], 16e14 - 1e6 * PI],
  "holes that touch each other and the outline": [
    [square, circle(0.25, 0.5, 0.25, cut), ellipse(0.75, 0.5, 0.25, 0.4, cut)],
    1 - PI / 16 - PI / 10,
  ],
  "ellipse that touches off its axes": [
    [polygon([5, 0, 0, 5, -5, 0, 0, -5]), ellipse(0, 0, 4, 3, { name: "core" })],
    50,
  ],
  "tangent hole far from the origin": [
    [rectangle(1e6, 1e6, 1e6 + 1, 1e6 + 1), ellipse(1e6 + 0.5, 1e6 + 0.25, 0.375, 0.25, cut)],
    1 - 0.09375 * PI,
  ],
  "curve that rests at both ends": curves([0, 0, 0, 0, 1, 1, 1, 0], [1, 0, 0.5, -1, 0, 0, 0, 0]),
  "straight curves": curves([0, 0, 0, 0, 0, 0, 1, 0], [1, 0, 1, 0, 1, 1, 1, 1], [1, 1, 0.5, 0.5, 0, 0]),
  "closed curve": curves([0, 0, 2, 1, -1, 2, 0, 0]),
  inflection: curves([0, 0, 1, 1, 1, -1, 2, 0], [2, 0, 1, -3, 0, 0]),
  "tangent at an inflection": curves([0, 0, 1, 0, 2, 0, 3, 1], [3, 1, 3, 0], [3, 0, 0, 0]),
  "horn between two curves": curves([0, 0, 1, 0, 1, 1], [1, 1, 2, 1], [2, 1, 2, 0.3, 1, 0, 0, 0]),
  "hook beside a sharp corner": curves(
    [1, 0.25, 1, 0, 0.75, 0.75, 0.75, 0.5],
    [0.75, 0.5, 0.75, -0.5],
    [0.75, -0.5, 1, -0.5],
    [1, -0.5, 1, 0.25],
  ),
  "curves that leave a point together and bend the same way": [
    [square, curves([0.25, 0, 0.5, 0.5, 0.25, 0.25], [0.25, 0, 0.75, 1, 0.5, 1, 0.25, 0])[0][0]],
    1,
  ],
  cusp: cusp(0),
  "cusp that points inwards": notch(0),
  "nearly a cusp, by 1e-2": cusp(1e-2),
  "nearly a cusp, by 1e-3": notch(1e-3),
  "nearly a cusp, by 1e-4": notch(1e-4),
  "nearly a cusp, by 1e-5": notch(1e-5),
  "loop of 1e-3": notch(-1e-3),
  "loop of 1e-4": notch(-1e-4),
  "loop of 1e-6": notch(-1e-6),
  "wave that is level at every eighth of its length": [
    [
      outline([
        { curve: wave, from: 0, to: 1, names: [] },
        ...[0, 1, 2].map((k) => bezier(box.slice(k, k + 2))),
      ]),
    ],
    1,
  ],
  "curve that grazes a side within the tolerance": [
    [
      rectangle(-1, -1, 2, 0.75 - 1e-9),
      { ...curves([0, 0, 0, 1, 1, 1, 1, 0], [1, 0, 0, 0])[0][0], name: "arch" },
    ],
    5.25,
  ],
  "curve that runs back over itself": curves([0, 0, 3, 0, -2, 0, 1, 0], [1, 0, 1, 1], [1, 1, 0, 0]),
  "polygon of 2400 sides": [[regular(2400)], 1200 * Math.sin(PI / 1200)],
};

test.each(Object.entries(domains))("%s", (name, [shapes, area]) => {
  const mesh = generateMesh(shapes, { size: Math.max(0.5, Math.sqrt(area) / 3) });
  checkMesh(mesh);
  if (mesh.facets.some((facet) => facet.arc)) checkStaysUnfolded(mesh, 3 + (name.length % 8));
  expect(summariseMesh(mesh).area / area).toBeCloseTo(1, 7);
});
