import { describe, expect, test } from "vitest";
import { gradedGrid, march } from "../src/time/march.js";
import { FAMILIES, methodNamed } from "../src/time/methods.js";
import { expectNear } from "./support/problems.js";

// Every method of the table is tested here, on a system with no mesh: two differential equations and a
// constraint, whose solution is given.

const exact = (t) => Float64Array.of(Math.sin(2 * t + 1), Math.exp(-t) + t, Math.cos(t));
const slope = (t) => Float64Array.of(2 * Math.cos(2 * t + 1), 1 - Math.exp(-t), -Math.sin(t));
const apply = (A, v) => Float64Array.from(A, (row) => row.reduce((sum, a, j) => sum + a * v[j], 0));

/** Solves (A + iB) x = re + i im in place, as a real system of twice the size. */
function eliminate(A, B, re, im = new Float64Array(3)) {
  const rows = [
    ...A.map((row, i) => [...row, ...B[i].map((b) => -b), re[i]]),
    ...A.map((row, i) => [...B[i], ...row, im[i]]),
  ];
  for (let j = 0; j < 6; j++) {
    rows.splice(j, 6, ...rows.slice(j).sort((p, q) => Math.abs(q[j]) - Math.abs(p[j])));
    const pivot = rows[j].map((value) => value / rows[j][j]);
    rows.forEach((row, i) => {
      rows[i] = i === j ? pivot : row.map((value, k) => value - row[j] * pivot[k]);
    });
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
  const mix = (t, a, b) =>
    M(t).map((row, i) => row.map((m, j) => a * m + (i === 2 ? b[1] : b[0]) * K(t)[i][j]));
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
function namesOf({ name, parameters = {}, admits = () => true }) {
  const tuples = Object.values(parameters).reduce(
    (all, [least, most]) =>
      all.flatMap((args) => Array.from({ length: most - least + 1 }, (_, i) => [...args, least + i])),
    [[]],
  );
  return tuples
    .filter((args) => admits(...args))
    .map((args) => (args.length > 0 ? `${name}(${args.join(", ")})` : name));
}

/** Doubles the steps until the error is small, and checks the last order that rounding leaves visible. */
function expectOrder(method, system, grading) {
  const errors = [];
  for (let steps = 1; steps <= 512 && !(errors.at(-1) < 1e-9); steps *= 2)
    errors.push(errorOf(method, system, steps, grading));
  const last = errors.length - 1;
  expect(errors[last]).toBeLessThan(Math.max(1e-9, 10 * (END / 512) ** method.order));
  // High orders reach rounding before their asymptotic range.
  if (method.order > 7) return expect(2 ** last).toBeLessThanOrEqual(16);
  expectNear(Math.log2(errors[last - 1] / errors[last]), method.order, method.order > 4 ? 0.5 : 0.2);
}

describe.each(FAMILIES.flatMap(namesOf))("%s", (name) => {
  const method = methodNamed(name);
  test("has its order", () => expectOrder(method, smallSystem(0)));
  if (method.needs !== "constant coefficients") {
    test("has it with coefficients that depend on time", () => expectOrder(method, smallSystem(0.5)));
  }
  if (method.needs !== "equal steps")
    test("has it on graded steps", () => expectOrder(method, smallSystem(0), 1.5));
});
