import { InputError } from "../errors.js";
import { Coefficient, type Context } from "../fem/coefficient.js";
import { Element } from "../fem/element.js";
import { Points } from "../fem/geometry.js";
import type { Space } from "../fem/space.js";
import { call, subtract } from "../formula/algebra.js";
import { type Expression, isZero, literal, symbol } from "../formula/expression.js";
import { derivativeName } from "../formula/symbols.js";
import { rangeOf } from "../plot/ticks.js";
import { axesOf } from "../problem/calculus.js";
import type { Model } from "../problem/model.js";
import { contextOf } from "../solve/discretisation.js";
import type { State } from "../time/system.js";
import type { Lattice, Layer, Values } from "./film.js";

/** A layer, as a formula of the state. */
export interface Shown extends Layer {
  readonly formula: Expression;
}

function lengthOf([a, b]: readonly Expression[]): Expression {
  const square = (e: Expression): Expression => call("^", [e, literal(2)]);
  return b ? call("sqrt", [call("+", [square(a), square(b)])]) : call("abs", [a]);
}

export function layersOf({ equation, exact, domain }: Model): Shown[] {
  const { unknown, flux, outside, powers } = equation;
  const gradient = axesOf(domain.dimension).map((axis) => symbol(derivativeName(unknown, axis)));
  const conducts = !powers && outside.length === 0 && !flux.every(isZero);
  return [
    { kind: "solution", unknown, formula: symbol(unknown) },
    { kind: conducts ? "flux" : "gradient", unknown, formula: lengthOf(conducts ? flux : gradient) },
    ...(exact
      ? [{ kind: "error", unknown, formula: subtract(symbol(unknown), exact.formula) } as const]
      : []),
  ];
}

/** Single precision is spent on the variation, not on an offset such as 273.15. */
function valuesOf(exact: Float64Array): Values {
  const [low, high] = rangeOf(exact);
  const base = Math.min(Math.abs(low), Math.abs(high)) > high - low ? low : 0;
  const scale = Math.max(Math.abs(high - base), Math.abs(low - base)) || 1;
  const data = new Float32Array(exact.length);
  for (let i = 0; i < exact.length; i++) data[i] = (exact[i] - base) / scale;
  return { base, scale, data, low, high };
}

/** A formula that has no value at a point, as an exact solution may at t = 0, is NaN there. */
function lenient(coefficient: Coefficient, points: Points, context: Context): Float64Array {
  try {
    return coefficient.values(points, context);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return coefficient.in(points.zone).raw(points, context);
  }
}

/** Takes the layers at the points of a lattice. Where cells disagree, as on a gradient, it takes their mean. */
export function sampler(
  space: Space,
  lattice: Lattice,
  layers: readonly Shown[],
): (state: State) => Values[] {
  const { geometry } = space;
  const { nodes, dimension, divisions } = lattice;
  const { nodes: rule, width } = Element.of(dimension, divisions);
  const coefficients = layers.map(({ formula }) => new Coefficient(formula, geometry));
  const shares = new Float64Array(lattice.points.length / dimension);
  for (const point of nodes) shares[point]++;
  const sums = layers.map(() => new Float64Array(shares.length));
  const points = new Points(geometry);
  return (state) => {
    const context = contextOf(space, layers[0].unknown, state);
    for (const sum of sums) sum.fill(0);
    for (let cell = 0; cell < geometry.cellCount; cell++) {
      points.move(cell, rule);
      for (let layer = 0; layer < sums.length; layer++) {
        const values = lenient(coefficients[layer], points, context);
        const sum = sums[layer];
        for (let i = 0; i < width; i++) sum[nodes[cell * width + i]] += values[i];
      }
    }
    for (const sum of sums) for (let i = 0; i < sum.length; i++) sum[i] /= shares[i];
    return sums.map(valuesOf);
  };
}
