import { InputError } from "../errors.js";
import { Coefficient, type Context } from "../fem/coefficient.js";
import { Element } from "../fem/element.js";
import { Points } from "../fem/geometry.js";
import { confine, formulaReader, type Reader } from "../fem/reader.js";
import { evaluate, type Space } from "../fem/space.js";
import { call, subtract } from "../formula/algebra.js";
import { compileUnchecked } from "../formula/compile.js";
import { dependsOn, type Expression, isZero, literal, symbol } from "../formula/expression.js";
import { derivativeName } from "../formula/symbols.js";
import { axesOf } from "../problem/calculus.js";
import { wholeFlux } from "../problem/equation.js";
import { type Model, writtenEquations } from "../problem/model.js";
import { rangeOf } from "../range.js";
import { blockOf, contextOf, operatorsOf, type Setup } from "../solve/discretisation.js";
import { givenAtStart, overshooting } from "../solve/frame.js";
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

export function layersOf(model: Model): Shown[] {
  const each = writtenEquations(model).map((equation): Shown[] => {
    const { unknown, outside, powers, leading, exact } = equation;
    const flux = wholeFlux(equation);
    const gradient = axesOf(model.domain.dimension).map((axis) => symbol(derivativeName(unknown, axis)));
    const conducts = !powers && outside.length === 0 && leading === unknown && !flux.every(isZero);
    return [
      { kind: "solution", unknown, formula: symbol(unknown) },
      { kind: conducts ? "flux" : "gradient", unknown, formula: lengthOf(conducts ? flux : gradient) },
      ...(exact
        ? [{ kind: "error", unknown, formula: subtract(symbol(unknown), exact.formula) } as const]
        : []),
    ];
  });
  return [0, 1, 2].flatMap((i) => each.flatMap((layers) => layers[i] ?? []));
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

/** With gaps such as sin(x)/x filled. A formula that has no value, as an exact solution may at t = 0, is NaN. */
function lenient(coefficient: Coefficient, points: Points, context: Context): Float64Array {
  try {
    return coefficient.values(points, context);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return coefficient.in(points.zone).raw(points, context);
  }
}

/** Takes the layers at the points of a lattice. Where the cells disagree on the gradient, it takes their mean. */
export function sampler(
  setup: Setup,
  space: Space,
  lattice: Lattice,
  layers: readonly Shown[],
  unknowns: readonly string[],
): (state: State) => Values[] {
  const { geometry } = space;
  const { nodes, dimension, divisions, zones } = lattice;
  const { nodes: rule, width } = Element.of(dimension, divisions);
  const count = lattice.points.length / dimension;
  const shares = new Float64Array(count);
  /** An entry of `nodes` for each point. */
  const entries = new Int32Array(count);
  nodes.forEach((point, i) => {
    shares[point]++;
    entries[point] = i;
  });
  const fields = unknowns.flatMap((unknown, block) =>
    [...operatorsOf(unknown)]
      .filter(([name]) => layers.some(({ formula }) => dependsOn(formula, name)))
      .map(([name, operator]) => ({ name, operator, block, sum: new Float64Array(count) })),
  );
  const names = ["x", "y", "t", ...fields.map(({ name }) => name)];
  const formulas = layers.map(({ formula }) => {
    const coefficient = new Coefficient(formula, geometry);
    const byZone = geometry.mesh.zoneNames.map((_, z) => compileUnchecked(coefficient.in(z).formula, names));
    return { coefficient, byZone };
  });
  const [points, tamed] = [new Points(geometry), overshooting(setup)];
  const [local, out, slots] = [width, count, names.length].map((length) => new Float64Array(length));

  const gather = ({ t, u }: State): void => {
    const blocks = unknowns.map((_, block) => (unknowns.length > 1 ? blockOf(space, u, block) : u));
    const readers = fields.map(({ name, operator, block }): Reader => {
      const read: Reader = (at, into) => void evaluate(space, blocks[block], at, operator, into, t);
      const given = t === 0 ? givenAtStart(setup, name) : undefined;
      return given ? formulaReader(given, geometry, read, true) : read;
    });
    for (const { sum } of fields) sum.fill(0);
    for (let cell = 0; cell < geometry.cellCount; cell++) {
      points.move(cell, rule);
      for (let f = 0; f < fields.length; f++) {
        const { sum } = fields[f];
        readers[f](points, local);
        for (let i = 0; i < width; i++) sum[nodes[cell * width + i]] += local[i];
      }
    }
  };
  return (state) => {
    gather(state);
    const context = contextOf(space, unknowns, state);
    slots[2] = state.t;
    return formulas.map(({ coefficient, byZone }) => {
      for (let i = 0; i < count; i++) {
        const cell = Math.floor(entries[i] / width);
        for (let axis = 0; axis < dimension; axis++) slots[axis] = lattice.points[dimension * i + axis];
        for (let f = 0; f < fields.length; f++) slots[3 + f] = fields[f].sum[i] / shares[i];
        out[i] = byZone[zones[cell]](slots);
        if (!Number.isFinite(out[i]))
          out[i] = lenient(coefficient, points.move(cell, rule), context)[entries[i] % width];
      }
      confine(out, nodes, width, tamed);
      return valuesOf(out);
    });
  };
}
