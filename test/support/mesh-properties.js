// Families of random domains, and what must hold for their meshes.
import fc from "fast-check";
import { generateMesh } from "../../src/mesh/generate.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { checkMesh } from "./mesh-check.js";
import { areaOf, bezier, lengthOf, outline, sidesOfRing } from "./mesh-curves.js";
import { checkStaysUnfolded } from "./mesh-folds.js";
import { circle, ellipse, rectangle } from "./mesh-shapes.js";

const { PI, cos, sin } = Math;

const steps = (low, high, n) =>
  fc.noBias(fc.integer({ min: 0, max: n })).map((k) => low + ((high - low) * k) / n);
const real = (low, high) => steps(low, high, 999_983);
const order = fc.integer({ min: 3, max: 10 });
const size = fc.constantFrom(0.15, 0.4, 2);

function expectClose(what, actual, expected, accuracy) {
  if (!(Math.abs(actual - expected) <= accuracy)) throw new Error(`${what} is ${actual}, not ${expected}`);
}

function meshed(shapes, size, order) {
  const mesh = generateMesh(shapes, { size });
  checkMesh(mesh);
  if (order) checkStaysUnfolded(mesh, order);
  return summariseMesh(mesh);
}

/** A ring round the origin that holds the disc of radius 0.1 and lies in that of radius 1. */
const star = fc
  .array(fc.tuple(fc.oneof(real(0, 0.99), fc.constantFrom(0, 0.999, 0.9998)), real(0.3, 1)), {
    minLength: 6,
    maxLength: 30,
  })
  .map((spokes) =>
    spokes.map(([lag, radius], k) => {
      const turn = (2 * PI * (k + lag)) / spokes.length;
      return [radius * cos(turn), radius * sin(turn)];
    }),
  );
const moved = (ring, k, x, y) => ring.map((p) => [x + k * p[0], y + k * p[1]]);

/** Spiky polygons with holes of very different sizes, at any scale and far from the origin. */
const polygons = fc.property(
  star,
  fc.array(fc.tuple(star, fc.constantFrom(0.035, 0.01, 1e-4)), { maxLength: 4 }),
  fc.constantFrom(1e-9, 1e-3, 1, 1e9),
  fc.constantFrom(0, 0, 1e4),
  size,
  (rim, holes, scale, shift, size) => {
    const rings = [
      rim,
      ...holes.map(([ring, k], i) => moved(ring, k, 0.05 * cos((i * PI) / 2), 0.05 * sin((i * PI) / 2))),
    ].map((ring) => moved(ring, scale, shift * scale, -shift * scale));
    const shapes = rings.map((points, i) => ({ kind: "polygon", points, name: `ring${i}`, cut: i > 0 }));
    const summary = meshed(shapes, size * scale);
    const chains = rings.map(sidesOfRing);
    const area = chains.reduce((sum, chain, i) => sum + (i > 0 ? -1 : 1) * areaOf(chain), 0);
    expectClose("the number of holes", summary.holes, holes.length, 0);
    expectClose("the area", summary.area, area, 1e-8 * scale ** 2);
    chains.forEach((chain, i) => {
      // The tip of a spike is lost where it is thinner than the resolution.
      expectClose(`the length of ring ${i}`, summary.boundaries[`ring${i}`], lengthOf(chain), 1e-5 * scale);
    });
  },
);

/** Cubic curves round the origin, each within a sector of its own, so that they do not cross. */
const blob = (number) =>
  fc
    .array(
      fc.tuple(number(0.2, 0.6), number(0.2, 0.6), number(0.2, 0.6), steps(0, 0.4, 2), steps(0.6, 1, 2)),
      {
        minLength: 3,
        maxLength: 6,
      },
    )
    .map((sectors) => {
      const at = (k, radius) =>
        [cos, sin].map((f) => radius * f((2 * PI * (k % sectors.length)) / sectors.length));
      return sectors.map(([r0, r1, r2, early, late], k) => {
        const [r3] = sectors[(k + 1) % sectors.length];
        return [at(k, r0), at(k + early, early ? r1 : r0), at(k + late, late < 1 ? r2 : r3), at(k + 1, r3)];
      });
    });

/** A shape with its area, and with its perimeter where that is known. */
function measuredShape(number) {
  const [place, extent] = [number(0, 1), number(0.1, 0.6)];
  const ofChain = (shape, chain) => ({ shape, area: areaOf(chain), length: lengthOf(chain) });
  return fc.oneof(
    fc.tuple(place, place, extent, extent).map(([x, y, a, b]) => {
      return { shape: rectangle(x - a, y - b, x + a, y + b), area: 4 * a * b, length: 4 * (a + b) };
    }),
    fc.tuple(place, place, extent).map(([x, y, r]) => {
      return { shape: circle(x, y, r), area: PI * r * r, length: 2 * PI * r };
    }),
    fc
      .tuple(place, place, extent, extent)
      .map(([x, y, a, b]) => ({ shape: ellipse(x, y, a, b), area: PI * a * b })),
    fc.tuple(place, place, star).map(([x, y, ring]) => {
      const points = moved(ring, 0.5, x, y);
      return ofChain({ kind: "polygon", points }, sidesOfRing(points));
    }),
    fc.tuple(place, place, blob(number)).map(([x, y, curves]) => {
      const chain = curves.map((controls) => moved(controls, 1, x, y));
      return { ...ofChain(outline(chain.map((controls) => bezier(controls))), chain), chain };
    }),
  );
}

/** On a coarse grid, many shapes touch or coincide. */
const coarse = (low, high) => steps(low, high, Math.round(10 * (high - low)));

/** The last shape keeps its own area, and adds just that to what its cut would leave. */
const overlapping = (number) =>
  fc.property(
    fc.array(
      fc.tuple(measuredShape(number), fc.constantFrom({}, { name: "a" }, { name: "b" }, { cut: true })),
      {
        minLength: 1,
        maxLength: 4,
      },
    ),
    measuredShape(number),
    size,
    order,
    (below, { shape, area, length }, size, order) => {
      const shapes = [
        rectangle(1.5, 0, 2, 0.5),
        ...below.map(([{ shape }, role]) => ({ ...shape, ...role })),
      ];
      const painted = meshed([...shapes, { ...shape, name: "last" }], size, order);
      const cut = meshed([...shapes, { ...shape, cut: true }], size, order);
      expectClose("the area on top", painted.regions.last, area, 1e-8);
      expectClose("the area", painted.area, cut.area + area, 1e-8);
      if (length === undefined) return;
      const framed = meshed([...shapes, rectangle(-1, -1, 2, 2), { ...shape, name: "last" }], 2);
      expectClose("the perimeter", framed.boundaries.last, length, 1e-5);
    },
  );

/** Any quadratic and cubic curves, with loops, cusps and resting ends, as lines inside a square. */
const wires = (number) =>
  fc.property(
    fc.array(
      fc
        .array(fc.tuple(number(0, 1), number(0, 1)), { minLength: 3, maxLength: 4 })
        .filter((controls) => new Set(controls.map(String)).size > 1),
      { minLength: 1, maxLength: 3 },
    ),
    size,
    order,
    (curves, size, order) => {
      const frame = sidesOfRing([
        [-0.25, 0],
        [1, 0],
        [1, 1.25],
        [-0.25, 1.25],
      ]);
      const lines = [
        ...frame.map((side) => bezier(side)),
        ...curves.map((curve, i) => bezier(curve, `wire${i}`)),
      ];
      const summary = meshed([outline(lines)], size, order);
      expectClose("the area", summary.area, 1.25 ** 2, 1e-8);
      curves.forEach((controls, i) => {
        const [[x, y], far] = [controls[0], controls.find((p) => String(p) !== String(controls[0]))];
        // A curve on a line may run over itself, and one that rests on the frame is named only there.
        const flat = controls.every(
          (p) => Math.abs((p[0] - x) * (far[1] - y) - (p[1] - y) * (far[0] - x)) < 1e-9,
        );
        const [measured, length] = [summary.boundaries[`wire${i}`], lengthOf([controls])];
        if (!flat && measured > 0.01) expectClose(`the length of wire ${i}`, measured, length, 1e-5);
      });
    },
  );

/** One curve through the pieces of a chain, as a spline with corners at its knots. */
function spline(chain) {
  const pieces = chain.map((controls) => bezier(controls).curve);
  const at = (s) => {
    const k = Math.max(0, Math.min(pieces.length - 1, Math.floor(s)));
    return pieces[k].at(s - k);
  };
  return { curve: { at }, from: 0, to: pieces.length, names: [] };
}

/** An outline as a spline, in pieces of very different lengths, or both on top of each other. */
const redrawn = fc.property(
  blob(real),
  fc.array(fc.tuple(real(0.05, 0.9), fc.constantFrom(1e-2, 1e-4, 1e-6, 1e-8, 1e-10)), {
    minLength: 6,
    maxLength: 6,
  }),
  fc.subarray(["spline", "pieces"], { minLength: 1 }),
  fc.constantFrom(1e-9, 1, 1e9),
  fc.constantFrom(0, 0, 1e4),
  size,
  order,
  (curves, breaks, forms, scale, shift, size, order) => {
    const chain = curves.map((controls) => moved(controls, scale, shift * scale, shift * scale));
    const pieces = chain.flatMap((controls, k) => {
      const [t, width] = breaks[k];
      const marks = [0, t, t + width, 1];
      return marks.slice(1).map((to, i) => ({ ...bezier(controls), from: marks[i], to }));
    });
    const lines = { spline: [spline(chain)], pieces };
    const summary = meshed(
      forms.map((form) => outline(lines[form], { name: "blob" })),
      size * scale,
      order,
    );
    expectClose("the area", summary.area, areaOf(chain), 1e-8 * scale ** 2);
    expectClose("the perimeter", summary.boundaries.blob, lengthOf(chain), 1e-5 * scale);
  },
);

export const properties = {
  "polygons with holes": polygons,
  "overlapping shapes": overlapping(real),
  "overlapping shapes on a grid": overlapping(coarse),
  curves: wires(real),
  "curves on a grid": wires((low, high) => steps(low, high, 4)),
  "splines and tiny pieces": redrawn,
};
