import { Ray, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { Bins } from "../viewer/stage/bins.js";
import { decimate } from "../viewer/stage/curve.js";
import { History } from "../viewer/stage/history.js";
import { Scale } from "../viewer/stage/scale.js";
import { sheetOf, sumSlopes } from "../viewer/stage/sheet.js";

function square(n) {
  const [points, pieces] = [[], []];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      const at = j * (n + 1) + i;
      points.push(1e9 + i / n, j / n);
      if (i < n && j < n) pieces.push(at, at + 1, at + n + 2, at, at + n + 2, at + n + 1);
    }
  }
  return sheetOf({
    dimension: 2,
    points: Float64Array.from(points),
    pieces: Int32Array.from(pieces),
    borders: [],
  });
}

describe("the scale of values", () => {
  it.each([
    [0, 100],
    [273.1499, 273.1501],
    [-3e200, 1e200],
    [1e-201, 9e-200],
  ])("has an isoline at every tick between %d and %d", (low, high) => {
    const scale = new Scale([low, high]);
    const ticks = scale.ticks(8);
    const [first, step] = scale.levels(ticks);
    for (const { value } of ticks) {
      const count = (scale.fraction(value) - first) / step;
      expect(count).toBeCloseTo(Math.round(count), 5);
    }
  });

  it.each([0, 20, -1e200])("puts the single value %d in the middle, with no isolines", (value) => {
    const scale = new Scale([value, value]);
    expect(scale.fraction(value)).toBeCloseTo(0.5, 12);
    expect(scale.levels(scale.ticks(8))).toBeUndefined();
  });

  it("keeps values far outside the range within single precision", () => {
    const [offset, gain] = new Scale([0, 1e-200]).affine({ base: 1e200, scale: 2e200 });
    expect(Math.fround(gain) / Math.fround(offset)).toBeCloseTo(2, 6);
  });
});

describe("a plane over a square far from the origin", () => {
  const sheet = square(32);
  const data = Float32Array.from(
    { length: 33 ** 2 },
    (_, i) => sheet.points[2 * i] / 2 + sheet.points[2 * i + 1] / 4,
  );

  it("has its gradient at every point", () => {
    const sums = new Float32Array(3 * data.length);
    sumSlopes(sheet, data, sums);
    for (let i = 0; i < sums.length; i += 3) {
      expect([sums[i] / sums[i + 2], sums[i + 1] / sums[i + 2]]).toEqual([0.5, 0.25]);
    }
  });

  it.each([
    [-2, -1],
    [3, 0.6],
    [0.3, -2],
    [0.3, 0.6],
  ])("is met where it should be by a ray from above (%d, %d)", (x, y) => {
    const [from, target] = [new Vector3(x, y, 3), new Vector3(0.3, 0.6, 0.3)];
    const hit = new Bins(sheet).cast(new Ray(from, target.clone().sub(from)), (point) => data[point]);
    expect(hit.distanceTo(target)).toBeLessThan(1e-6);
  });
});

it("keeps a jump and a gap over x and t, whatever the order of the pieces", () => {
  const pieces = Int32Array.of(0, 1, 2, 3, 4, 5);
  const lattice = {
    dimension: 1,
    points: Float64Array.of(3, 4, 1, 2, 0, 1),
    pieces,
    edges: pieces,
    borders: [],
  };
  const values = [{ base: 0, scale: 1, data: Float32Array.of(0, 0, 1, 1, -1, -1), low: -1, high: 1 }];
  const history = new History([0, 1].map((time) => ({ time, lattice, values })));
  const { data } = history.values(0, new Scale([-1, 1]));
  expect(Array.from(history.triangles, (point) => data[point])).toEqual(
    [-1, 1, 0].flatMap((u) => Array(6).fill(u)),
  );
});

it("keeps a spike when it thins a curve", () => {
  const line = Array.from({ length: 10000 }, (_, i) => [i / 100, i === 4321 ? 7 : 0]);
  const kept = decimate(line, 1);
  expect(kept.length).toBeLessThan(400);
  expect(kept).toEqual(expect.arrayContaining([line[0], line[4321], line[9999]]));
});
