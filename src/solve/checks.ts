import { InputError, shown } from "../errors.js";
import { Coefficient } from "../fem/coefficient.js";
import { Element } from "../fem/element.js";
import { type Geometry, Points } from "../fem/geometry.js";
import { shrunk, standardRule } from "../fem/quadrature.js";
import { add, call, divide, negate, square, substitute, subtract, times } from "../formula/algebra.js";
import { dependsOn, type Expression, isZero, literal, print } from "../formula/expression.js";
import { laplacianName, NORMAL } from "../formula/symbols.js";
import { Partition } from "../geometry/partition.js";
import { isSymmetric } from "../linalg/sparse.js";
import { conductivityOf, type Equation, isIsotropic, without } from "../problem/equation.js";
import { type Model, writtenEquations } from "../problem/model.js";
import type { Timeline } from "../time/run.js";
import type { Setup } from "./discretisation.js";
import { holdsState, velocityOf } from "./forms.js";
import type { LinearSystem } from "./linear-system.js";

/** The least eigenvalue of the symmetric part of the diffusion tensor. */
export function leastConductivity(equation: Equation): Expression {
  const tensor = conductivityOf(equation);
  if (isIsotropic(tensor)) return tensor[0][0];
  const [[a, b], [c, d]] = tensor;
  if (isZero(b) && isZero(c)) return call("min", [a, d]);
  const spread = call("sqrt", [add(square(subtract(a, d)), square(add(b, c)))]);
  // A tensor of rank one must not come out negative by rounding.
  return divide(subtract(times(literal(1 + 1e-14), add(a, d)), spread), literal(2));
}

/** The first sampled value of a formula that fails a test, in words. */
export function violation(
  coefficient: Coefficient,
  times: readonly number[],
  holds: (value: number) => boolean,
): string | undefined {
  const { geometry, formula } = coefficient;
  const { dimension, zoneNames } = geometry.mesh;
  const rule = shrunk(Element.of(dimension, dimension === 1 ? 6 : 2).nodes, dimension, 0.01);
  const points = new Points(geometry);
  const [inSpace, inTime] = [dependsOn(formula, "x", "y"), dependsOn(formula, "t")];
  for (const t of inTime ? times : [0]) {
    const passed: boolean[] = [];
    for (let cell = 0, left = zoneNames.length; left > 0 && cell < geometry.cellCount; cell++) {
      const zone = geometry.mesh.zones[cell];
      if (passed[zone]) continue;
      passed[zone] = !inSpace;
      if (!inSpace) left--;
      const values = coefficient.values(points.place(cell, rule), { t });
      for (let q = 0; q < rule.count; q++) {
        if (holds(values[q])) continue;
        const point = [points.x[q], points.y[q]].slice(0, dimension).map(shown).join(", ");
        const region = zoneNames.length > 1 && zoneNames[zone].at(-1);
        const where = inSpace ? ` at (${point})` : region ? ` in the region "${region}"` : "";
        return `${shown(values[q])}${where}${inTime ? ` when t = ${shown(t)}` : ""}`;
      }
    }
  }
  return undefined;
}

type Check = (
  formula: Expression,
  holds: (value: number) => boolean,
  atStart?: boolean,
) => string | undefined;

function checkEquation(equation: Equation, { time }: Model, check: Check): void {
  const { place, unknown, leading } = equation;
  const hint = "Diffusion backwards in time has no stable solution: check the signs.";
  const outside = equation.divisor && check(equation.divisor, (value) => value > 0);
  if (outside)
    throw new InputError(`the conductivity outside lap or div is zero or negative: ${outside}`, {
      place,
      hint,
    });
  const capacity = time && !isZero(equation.capacity) && check(equation.capacity, (value) => value > 0, true);
  if (capacity)
    throw new InputError(
      `the heat capacity, the factor of dt(${unknown}), is zero or negative: ${capacity}`,
      { place },
    );
  if (leading === laplacianName(unknown)) {
    const stiffness = check(negate(conductivityOf(equation)[0][0]), (value) => value > 0);
    if (stiffness)
      throw new InputError(
        `the term of fourth order has the wrong sign, or vanishes: its factor is ${stiffness}`,
        { place, hint: `A stable equation is dt(${unknown}) = -lap(lap(${unknown})).` },
      );
  }
  const conductivity = leading === unknown && check(leastConductivity(equation), (value) => value >= 0);
  if (conductivity)
    throw new InputError(`the conductivity is negative: ${conductivity}`, {
      place,
      hint: time ? hint : "Check the signs.",
    });
}

/** A run without an end is sampled up to a time of one, and at the moments of its data. */
const horizonOf = ({ time }: Model): number =>
  time?.end === Number.POSITIVE_INFINITY ? 1 : (time?.end ?? 0);

/** Refuses a negative conductivity, and a capacity that is not positive, unless they depend on the state. */
export function checkSigns(model: Model, geometry: Geometry, timeline: Timeline): void {
  const end = horizonOf(model);
  const special = [
    ...timeline.marks.slice(0, 64),
    ...timeline.breaks.slice(0, 64).map(({ after }) => after * (1 + 1e-6)),
  ];
  const times = [
    ...Array.from({ length: 16 }, (_, i) => (end * (i + 1)) / 16),
    ...special.filter((t) => t < (model.time?.end ?? 0)),
  ].sort((a, b) => a - b);
  for (const equation of writtenEquations(model)) {
    checkEquation(equation, model, (formula, holds, atStart) =>
      holdsState(model, formula)
        ? undefined
        : violation(
            new Coefficient(formula, geometry, equation.place),
            atStart ? [0, ...times] : times,
            holds,
          ),
    );
  }
}

/** The same for those that do, at the initial data. Zero passes, since they may grow from it. */
export function checkSignsAtStart({ model, geometry }: Setup): void {
  const data = new Map(
    model.equations
      .filter(({ capacity }) => !isZero(capacity))
      .map(({ unknown, initial }) => [unknown, initial.formula]),
  );
  for (const radicand of model.radicands) {
    const known = without(
      substitute(radicand, (name) => data.get(name)),
      ["t"],
    );
    const found =
      !holdsState(model, known) &&
      !dependsOn(known, ...NORMAL) &&
      violation(new Coefficient(known, geometry), [0], (value) => value >= -1e-14);
    if (found)
      throw new InputError(
        `a root is taken of ${print(radicand)}, which at the start is negative: ${found}`,
        { place: model.equation.initial.place },
      );
  }
  for (const equation of writtenEquations(model)) {
    checkEquation(equation, model, (formula) => {
      const known = substitute(formula, (name) => data.get(name));
      if (!holdsState(model, formula) || holdsState(model, known)) return undefined;
      const found = violation(
        new Coefficient(without(known, ["t"]), geometry, equation.place),
        [0],
        (value) => value >= -1e-14,
      );
      return found && `${found} at the start`;
    });
  }
}

/** A warning if advection outweighs diffusion within a cell, where Galerkin solutions oscillate. */
export const advectionWarning = (model: Model, geometry: Geometry): string[] =>
  writtenEquations(model)
    .flatMap((equation) => outweighing(equation, model, geometry))
    .slice(0, 1);

function outweighing(equation: Equation, model: Model, geometry: Geometry): string[] {
  const { time, space } = model;
  const { place, unknown, leading } = equation;
  const { dimension } = geometry.mesh;
  const velocity = velocityOf(equation);
  if (velocity.every(isZero) || leading !== unknown || holdsState(model, leastConductivity(equation)))
    return [];
  const [speed, conductivity] = [
    call("sqrt", [add(...velocity.map(square))]),
    leastConductivity(equation),
  ].map((formula) => new Coefficient(formula, geometry, place));
  const [points, rule] = [new Points(geometry), standardRule(dimension, 1)];
  let largest = 0;
  for (const t of time && dependsOn(add(speed.formula, conductivity.formula), "t")
    ? [1 / 4, 1 / 2, 1].map((part) => part * horizonOf(model))
    : [0]) {
    for (let cell = 0; cell < geometry.cellCount; cell++) {
      const [a, b, c, d] = points.move(cell, rule).inverse;
      const size = dimension === 1 ? 1 / a : 1 / Math.sqrt(a * d - b * c);
      const ratio = speed.values(points, { t })[0] / conductivity.values(points, { t })[0];
      if (ratio > 0) largest = Math.max(largest, (ratio * size) / (2 * Math.max(1, space.order)));
    }
  }
  if (largest <= 1) return [];
  return [
    `Advection outweighs diffusion on this mesh (Péclet number ${+largest.toPrecision(3)}, above 1), ` +
      "so the solution may oscillate. Make mesh.size smaller by that factor.",
  ];
}

/**
 * Whether the steady problem leaves a constant free on some connected piece: nothing is fixed there, and all
 * rows or all columns of K sum to zero.
 */
export function floats(system: LinearSystem): boolean {
  const { operators, fixed, size } = system.structure.standard?.() ?? system;
  const { pattern, stiffness } = operators;
  const drain = operators.drain?.at(0);
  const values = stiffness.at(0);
  const pieces = new Partition(size);
  const [rows, columns, magnitude] = [0, 1, 2].map(() => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    if (operators.nonlocal) pieces.join(i, i - (i % (size / (operators.blocks ?? 1))));
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
      if (values[k] !== 0) pieces.join(i, pattern.columns[k]);
      rows[i] += values[k];
      columns[pattern.columns[k]] += values[k];
      magnitude[i] += Math.abs(values[k]);
    }
  }
  const symmetric = isSymmetric({ pattern, values });
  return [rows, columns].some((sums) => {
    const held = new Uint8Array(size);
    for (const i of fixed.dofs) held[pieces.find(i)] = 1;
    for (let i = 0; i < size; i++) {
      // A loss can be real and yet below the rounding of the sums, as in a thin film. It leaves K symmetric.
      const loses = drain?.[i] && (sums === rows || symmetric);
      if (loses || Math.abs(sums[i]) > 1e-13 * magnitude[i]) held[pieces.find(i)] = 1;
    }
    return held.some((_, i) => !held[pieces.find(i)]);
  });
}
