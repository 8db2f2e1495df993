import { expect, test, vi } from "vitest";
import { generateMesh } from "../src/mesh/generate.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { checkMesh } from "./support/mesh-check.js";
import { circle, cut, rectangle } from "./support/mesh-shapes.js";

// Delaunator may skip a point on nearly degenerate input; here it always skips the last one.
vi.mock("delaunator", async (original) => {
  const { default: Delaunator } = await original();
  return {
    default: class extends Delaunator {
      constructor(coordinates) {
        super(coordinates.length > 8 ? coordinates.slice(0, -2) : coordinates);
      }
    },
  };
});

test("a faulty first triangulation is replaced", () => {
  const mesh = generateMesh([rectangle(0, 0, 2, 1), circle(1, 0.5, 0.2, cut)]);
  expect(checkMesh(mesh)).toBe(0);
  expect(summariseMesh(mesh).area).toBeCloseTo(2 - 0.04 * Math.PI, 12);
});
