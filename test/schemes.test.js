import { describe, expect, test } from "vitest";
import { gradedGrid } from "../src/time/grids.js";
import { march } from "../src/time/march.js";
import { FAMILIES, methodNamed } from "../src/time/methods.js";
import { expectNear } from "./support/problems.js";

// Every method of the table is tested here, on a system with no mesh: two differential equations and a
// constraint, whose solution is given.

const exact = (t) => Float64Array.of(Math.sin(2 * t + 1), Math.exp(-t) + t, Math.cos(t));
const slope = (t) => Float64Array.of(2 * Math.cos(2 * t + 1), 1 - Math.exp(-t), -Math.sin(t));
const apply = (A, v) => new Float64Array(A.map((row) => row[0] * v[0] + row[1] * v[1] + row[2] * v[2]));

/** Solves (A + iB) x = re + i im in place, as a real system of twice the size. */
function eliminate(A, B, re, im = new Float64Array(3)) {
  const rows = [
    ...A.map((row, i) => [...row, ...B[i].map((b) => -b), re[i]]),
    ...A.map((row, i) => [...B[i], ...row, im[i]]),
  ];
  for (let j = 0; j < 6; j++) {
    for (let i = j + 1; i < 6; i++)
      if (Math.abs(rows[i][j]) > Math.abs(rows[j][j])) [rows[i], rows[j]] = [rows[j], rows[i]];
    const pivot = rows[j];
    for (let k = 6; k >= j; k--) pivot[k] /= pivot[j];
    for (const row of rows) if (row !== pivot) for (let k = 6; k >= j; k--) row[k] -= row[j] * pivot[k];
  }
  re.set(rows.slice(0, 3).map((row) => row[6]));
  im.set(rows.slice(3).map((row) => row[6]));
}

function smallSystem(drift) {
  const M = (t) => [
    [2 + drift * t, 0.5, 0.3],
    [0.5, 1, 0],
    [0, 0, 0],
  ];
  const K = (t) => [
    [2, -1, 0.5],
    [-0.5, 1 + drift * Math.sin(t), -0.2],
    [0, 0, 1],
  ];
  const mix = (t, a, b) => {
    const stiffness = K(t);
    return M(t).map((row, i) => row.map((m, j) => a * m + (i === 2 ? b[1] : b[0]) * stiffness[i][j]));
  };
  const force = (t, u) => {
    const [stored, conducted] = [
      apply(M(t), slope(t)),
      apply(
        K(t),
        exact(t).map((value, i) => value - u[i]),
      ),
    ];
    return stored.map((value, i) => value + conducted[i]);
  };
  return {
    size: 3,
    observed: 3,
    constant: drift === 0,
    autonomous: false,
    mass: (t, v) => apply(M(t), v),
    stiffness: (t, v) => apply(K(t), v),
    force,
    constrain(b, t, u, weight) {
      b[2] = weight * force(t, u)[2];
    },
    solve: (shift, t, re, im) => eliminate(mix(t, shift.re, [1, 1]), mix(t, shift.im, [0, 0]), re, im),
    solveMass: (t, b) => eliminate(mix(t, 1, [0, 1]), mix(t, 0, [0, 0]), b),
  };
}

const END = 4;

function errorOf(method, system, steps, grading) {
  let error;
  const emit = ({ u }) => {
    error = Math.hypot(...u.map((value, i) => value - exact(END)[i]));
  };
  march(
    { system, initial: exact(0), timeline: { breaks: [], marks: [] }, times: [END], emit },
    method,
    gradedGrid(END, steps, grading),
  );
  return error;
}

/** Every name that the table admits. */
function namesOf({ name, parameters = {}, objection = () => undefined }) {
  const tuples = Object.values(parameters).reduce(
    (all, [least, most]) =>
      all.flatMap((args) => Array.from({ length: most - least + 1 }, (_, i) => [...args, least + i])),
    [[]],
  );
  return tuples
    .filter((args) => !objection(...args))
    .map((args) => (args.length > 0 ? `${name}(${args.join(", ")})` : name));
}

/** Doubles the steps until the error is small, and checks the last order that rounding leaves visible. */
function expectOrder(method, system, grading) {
  const { order } = method;
  // Beyond order 7, rounding sets in before the asymptotic range; the amplification factor shows those orders.
  if (order > 7) return expect(errorOf(method, system, 64, grading)).toBeLessThan(1e-10);
  const errors = [];
  let steps = order < 3 ? 64 : 4;
  for (; steps <= 1024 && !(errors.at(-1) < 1e-10); steps *= 2)
    errors.push(errorOf(method, system, steps, grading));
  expect(errors.at(-1)).toBeLessThan(((4 * END) / (steps / 2)) ** order);
  expectNear(Math.log2(errors.at(-2) / errors.at(-1)), order, order > 4 ? 0.5 : 0.15);
}

const meshless = FAMILIES.flatMap(namesOf).filter((name) => methodNamed(name).needs !== "directions");

describe.each(meshless)("%s", (name) => {
  const method = methodNamed(name);
  test("has its order", () => expectOrder(method, smallSystem(0)));
  if (method.needs !== "constant coefficients") {
    test("has it with coefficients that depend on time", () => expectOrder(method, smallSystem(0.5)));
  }
  if (method.needs !== "equal steps")
    test("has it on graded steps", () => expectOrder(method, smallSystem(0), 1.5));
});

/** One step of length 1 for u' + λu = 0 from u = 1. */
function amplification(name, λ) {
  const system = {
    size: 1,
    observed: 1,
    constant: true,
    autonomous: true,
    mass: (_, v) => v.slice(),
    force: (_, u) => u.map((value) => -λ * value),
    constrain() {},
    solve({ re: a, im: b }, _, re, im = [0]) {
      const size = (a + λ) ** 2 + b ** 2;
      [re[0], im[0]] = [(re[0] * (a + λ) + im[0] * b) / size, (im[0] * (a + λ) - re[0] * b) / size];
    },
  };
  return methodNamed(name).stepper(system)(
    { from: 0, to: 1, k: 1 },
    { count: 0, past: [{ u: Float64Array.of(1), k: 0 }] },
  ).u[0];
}

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** Thomée 2006, (7.18). */
function pade(m, n, λ) {
  const side = (degree, z) =>
    Array.from(
      { length: degree + 1 },
      (_, j) => (factorial(m + n - j) * factorial(degree) * z ** j) / (factorial(j) * factorial(degree - j)),
    );
  const [top, bottom] = [side(m, -λ), side(n, λ)].map((terms) => terms.reduce((a, b) => a + b));
  return top / bottom;
}

describe("amplification factors", () => {
  const pairs = namesOf(FAMILIES.find(({ name }) => name === "pade")).map((name) => [
    name,
    ...name.match(/\d/g).map(Number),
  ]);
  test.each([
    ...pairs.filter(([, , n]) => n > 0),
    ...[0, 1, 2, 3, 4, 5, 6].map((q) => [`dg(${q})`, q, q + 1]),
    ...[1, 2, 3, 4, 5, 6, 7].map((s) => [`radau(${s})`, s - 1, s]),
    ...[1, 2, 3, 4, 5, 6].map((s) => [`gauss(${s})`, s, s]),
  ])("%s is the Padé approximant (%d, %d)", (name, m, n) => {
    for (const λ of [0.7, 12, 1e6]) expectNear(amplification(name, λ), pade(m, n, λ), 2e-10);
  });

  // b and the c_j of r = Σ c_j (bλ/(1 + bλ))^j, computed with 40 digits.
  test.each([
    ["calahan", 0.7886751345948129, [1, -1.2679491924311228, -0.4641016151377546]],
    ["sdirk(2)", 0.7886751345948129, [1, -1.2679491924311228, -0.4641016151377546]],
    ["norsett(3)", 1.0685790213016289, [1, -0.9358222275240878, -0.497940606760015, -0.19665210390770638]],
    ["sdirk(3)", 1.0685790213016289, [1, -0.9358222275240878, -0.497940606760015, -0.19665210390770638]],
    [
      "norsett(5)",
      1.6206645011137184,
      [
        1, -0.6170308532782703, -0.4266673163296152, -0.2754571712597927, -0.15736070536886934,
        -0.06708354377307053,
      ],
    ],
    ["laguerre(2)", 0.2928932188134525, [1, -3.414213562373095, 2.414213562373095]],
    [
      "laguerre(4)",
      0.5728160624821349,
      [1, -1.7457611011583465, -0.2219201899995452, 0.41516665880768044, 0.5525146323502114],
    ],
    [
      "laguerre(6)",
      0.33414236706805045,
      [
        1, -2.992736326059314, 1.4854990325981865, 1.4963418464231661, 0.38222410333733675,
        -0.5150257342647802, -0.856302922034595,
      ],
    ],
  ])("%s", (name, b, c) => {
    for (const λ of [0.7, 12, 1e6]) {
      const value = c.reduce((sum, cj, j) => sum + cj * ((b * λ) / (1 + b * λ)) ** j, 0);
      expectNear(amplification(name, λ), value, 1e-12);
    }
  });
});
