import { InputError, type Place } from "../errors.js";
import { type Call, dependsOn, type Expression, symbol, ZERO } from "../formula/expression.js";
import type { Shape } from "../geometry/shape.js";
import { loneMesh } from "../mesh/given.js";
import type { Mesh } from "../mesh/mesh.js";
import { suggest } from "../spelling.js";
import { type Condition, readConditions } from "./boundary.js";
import { axesOf, Calculus, type Setting, stateNames, variesByRegion } from "./calculus.js";
import { readShapes } from "./domain.js";
import { type Elements, readElements } from "./elements.js";
import { type Equation, parseResidual, without } from "./equation.js";
import type { Folder } from "./files.js";
import type { Formula } from "./problem.js";
import { type Quantity, type Report, ReportResolver } from "./reports.js";
import { Roots } from "./roots.js";
import { type Checked, checkShape } from "./schema.js";
import { type RegionMap, Resolver, Scope } from "./scope.js";
import { parseSelector, type Selector } from "./selector.js";
import { fourthOrder, standardForms } from "./standard-form.js";
import { readTiming, type Timing } from "./timing.js";
import { unknownsOf } from "./unknowns.js";
import { type Level, readLevels } from "./until.js";

const MAX_EQUATIONS = 100;

/** All that is needed to make the mesh. */
export interface Domain {
  readonly shapes: readonly Shape[];
  readonly dimension: 1 | 2;
  readonly size?: Expression;
  readonly cells?: number | readonly [number, number];
  /** How the nodes of `cells` move. */
  readonly adapt?: "arc-length";
  /** The order of the elements, if the mesh is to be graded for it at reentrant corners. */
  readonly gradedFor?: number;
  readonly selectors: readonly Selector[];
  /** What was left out or mended in its files. */
  readonly warnings: readonly string[];
}

/** The mesh from a file, before its scale and name, if the problem does not ask for another. */
export const givenMesh = ({ shapes, size, gradedFor }: Domain): Mesh | undefined =>
  size === undefined && gradedFor === undefined ? loneMesh(shapes)?.mesh : undefined;

/** A formula of x, y and t, with where it was written. */
export interface Data {
  readonly formula: Expression;
  readonly place: Place;
}

/** An equation, with the data of its unknown. */
export interface Unknown extends Equation {
  readonly initial: Data;
  /** Whether the user gave `initial`. Without D, it is the first guess. */
  readonly started: boolean;
  readonly exact?: Data;
}

/** A problem that has passed every check that needs no mesh, with its defaults filled in. */
export interface Model {
  readonly domain: Domain;
  readonly symmetry: Setting["symmetry"];
  readonly regionMaps: readonly RegionMap[];
  /** A state has a block of values for each. */
  readonly equations: readonly Unknown[];
  /** The first, which is the only one for the methods that take no system. */
  readonly equation: Unknown;
  readonly conditions: readonly Condition[];
  /** Formulas of the state that must not be negative. */
  readonly radicands: readonly Expression[];
  readonly until: readonly Level[];
  /** Absent in a steady problem. */
  readonly time?: Timing;
  readonly space: Elements;
  readonly tolerance: number;
  readonly reports: ReadonlyMap<string, Report>;
  readonly quantities: ReadonlyMap<string, Quantity>;
  readonly warnings: readonly string[];
}

async function domainOf(checked: Checked, scope: Scope, folder?: Folder): Promise<Domain> {
  const { domain, mesh = {}, boundary = {} } = checked;
  const warnings = new Set<string>();
  const shapes = await readShapes(domain, scope, (warning) => warnings.add(warning), folder);
  const dimension = shapes[0].kind === "interval" ? 1 : 2;
  const selectors = Object.keys(boundary).map((key) => parseSelector(key, { scope, dimension }));
  const gradedFor = mesh.corners === "graded" ? readElements(checked, scope, dimension).order : undefined;
  const common = {
    shapes,
    dimension,
    selectors,
    gradedFor,
    adapt: mesh.adapt,
    warnings: [...warnings],
  } as const;
  if (mesh.size !== undefined && mesh.cells !== undefined) {
    throw new InputError("the mesh has both a size and cells", {
      place: { path: ["mesh"] },
      hint: "Give one of them.",
    });
  }
  if (mesh.size !== undefined) {
    const path = ["mesh", "size"];
    const limit = `the mesh size is a formula of ${axesOf(dimension).join(" and ")}`;
    const size = new Resolver(scope, axesOf(dimension), limit).formula(mesh.size, path);
    if (variesByRegion(size))
      throw new InputError(`${limit}, and cannot differ by region`, { place: { path } });
    return { ...common, size };
  }
  if (mesh.cells === undefined) return common;
  const path = ["mesh", "cells"];
  const counts = [mesh.cells].flat().map((count, i) => scope.integer(count, [...path, i], 1, 1e9));
  if (counts.length === 0 || counts.length > dimension) {
    throw new InputError(`cells is ${dimension === 1 ? "one number on an interval" : "[nx, ny]"}`, {
      place: { path },
    });
  }
  return { ...common, cells: counts.length === 1 ? counts[0] : [counts[0], counts[1]] };
}

/** Reads only what the mesh depends on, so the problem needs no equation. */
export async function readDomain(problem: unknown, folder?: Folder): Promise<Domain> {
  const checked = checkShape(problem);
  return domainOf(checked, new Scope(checked.define), folder);
}

/** The formula that a key such as `initial` gives for each unknown that it names. */
function dataOf(
  given: Formula | Readonly<Record<string, Formula>> | undefined,
  key: string,
  setting: Setting,
): Map<string, Data> {
  const { unknowns } = setting;
  const resolved = (formula: Formula, path: string[]): Data => ({
    formula: new Calculus(setting, false).formula(formula, path),
    place: { path },
  });
  if (given === undefined) return new Map();
  if (typeof given !== "object") return new Map(unknowns.map((name) => [name, resolved(given, [key])]));
  const entries = Object.entries(given).map(([name, formula]): [string, Data] => {
    if (unknowns.includes(name)) return [name, resolved(formula, [key, name])];
    throw new InputError(`"${name}" is not an unknown of the equation`, {
      place: { path: [key, name], ofKey: true },
      hint: `${suggest(name, unknowns)} For a value per region, give a name under "define".`,
    });
  });
  return new Map(entries);
}

function settingOf(
  checked: Checked,
  scope: Scope,
  dimension: 1 | 2,
): { setting: Setting; residuals: Call[] } {
  if (checked.symmetry === "spherical" && dimension === 2) {
    throw new InputError("spherical symmetry needs an interval as the domain", {
      place: { path: ["symmetry"] },
      hint: "A body of revolution has cylindrical symmetry.",
    });
  }
  const symmetry = checked.symmetry === undefined ? 0 : checked.symmetry === "cylindrical" ? 1 : 2;
  if (!checked.equation) {
    throw new InputError('"equation" is missing', {
      place: { path: [] },
      hint: "Add one, such as dt(u) = lap(u).",
    });
  }
  if (checked.equation.length > MAX_EQUATIONS)
    throw new InputError(`there are more than ${MAX_EQUATIONS} equations`, { place: { path: ["equation"] } });
  const residuals = checked.equation.map((text, i) => parseResidual(text, ["equation", i], "dt(u) = lap(u)"));
  const plain: Setting = { scope, dimension, symmetry, fourth: [], ...unknownsOf(residuals, scope) };
  return { setting: { ...plain, fourth: fourthOrder(residuals, plain) }, residuals };
}

function checkTime({ time, until }: Checked, { unknown, place, caputo }: Equation): void {
  if (time?.end !== undefined || (until && (caputo?.order ?? 1) === 1)) return;
  if (time)
    throw new InputError('"end" is missing', {
      place: { path: ["time", "end"] },
      hint: until && "With caputo, until needs an end time too.",
    });
  throw new InputError(`"time" is missing, and the equation has a derivative of ${unknown} in time`, {
    place,
    hint: until ? "With caputo, until needs an end time too." : "Add the end time, such as time: 1.",
  });
}

function warningsAbout(equations: readonly Equation[], { time }: Checked, { steady }: Setting): string[] {
  const unused = `The equation has no dt(${equations[0].unknown}), so it is steady and "time" is not used.`;
  return [
    ...(steady && time ? [unused] : []),
    ...equations
      .filter(({ outside }) => outside.some(variesByRegion))
      .map(
        ({ unknown }) =>
          `A factor outside lap or div differs by region, so dn(${unknown}) is continuous between regions. ` +
          `If it is a conductivity, write div(k*grad(${unknown})) to keep the heat flow continuous.`,
      ),
  ];
}

/** `lags` tells whether a method takes the sources apart from the diffusion. */
export async function readModel(
  problem: unknown,
  folder?: Folder,
  lags?: (method: string) => boolean,
): Promise<Model> {
  const checked = checkShape(problem);
  const scope = new Scope(checked.define);
  const domain = await domainOf(checked, scope, folder);
  const { setting, residuals } = settingOf(checked, scope, domain.dimension);
  const { steady, symmetry } = setting;
  const lagged = !steady && (lags?.(checked.time?.method ?? "auto") ?? false);
  const forms = standardForms(residuals, setting, lagged);
  const roots = new Roots(setting.unknowns);
  const conditions = readConditions(checked.boundary ?? {}, setting, forms).map((condition) =>
    roots.inCondition(condition),
  );
  const [initial, exact] = (["initial", "exact"] as const).map((key) => dataOf(checked[key], key, setting));
  const equations = forms.map((equation): Unknown => {
    const start = initial.get(equation.unknown);
    return {
      ...roots.inEquation(equation),
      initial: {
        formula: without(start?.formula ?? ZERO, ["t"]),
        place: start?.place ?? { path: ["initial"] },
      },
      started: start !== undefined,
      exact: exact.get(equation.unknown),
    };
  });

  const resolver = new ReportResolver(setting, equations);
  for (const [name, formula] of Object.entries(checked.report ?? {})) {
    const path = ["report", name];
    if (name === "t") throw new InputError('a report cannot be named "t"', { place: { path, ofKey: true } });
    resolver.reports.set(name, resolver.number(formula, path));
  }
  const until = readLevels(checked.until ?? [], setting);
  if (!steady) checkTime(checked, equations[0]);
  const time = steady ? undefined : readTiming(checked.time ?? {}, scope, resolver);
  const wanted = "between 1e-13 and 1";
  const tolerance = scope.numberThat(
    checked.tolerance ?? 1e-4,
    ["tolerance"],
    wanted,
    (v) => v >= 1e-13 && v < 1,
  );
  const space = readElements(checked, scope, domain.dimension, givenMesh(domain));
  for (const name of scope.definitions.keys()) {
    if (!scope.used.has(name))
      new ReportResolver({ ...setting, steady: false }, equations).visit(symbol(name));
  }
  return {
    domain,
    symmetry,
    regionMaps: scope.regionMaps,
    equations,
    equation: equations[0],
    conditions,
    radicands: roots.radicands,
    until,
    time,
    space,
    tolerance,
    reports: resolver.reports,
    quantities: resolver.quantities,
    warnings: [...domain.warnings, ...warningsAbout(equations, checked, setting)],
  };
}

/** In the order of their blocks in a state. */
export const unknownNames = ({ equations }: Model): string[] => equations.map(({ unknown }) => unknown);

/** The equations that the user wrote. */
export const writtenEquations = ({ equations }: Model): Unknown[] =>
  equations.filter(({ auxiliary }) => !auxiliary);

/** Whether matrices hold the whole problem. */
export function isLinear(model: Model): boolean {
  const names = unknownNames(model).flatMap(stateNames);
  return (
    model.conditions.every(({ reaction }) => !reaction) &&
    model.equations.every(
      ({ reaction, nonlinearFlux, capacity, coupled = [] }) =>
        !reaction &&
        !nonlinearFlux &&
        [{ capacity }, ...coupled].every((term) => !dependsOn(term.capacity, ...names)),
    )
  );
}

export const hasExact = ({ equations }: Model): boolean => equations.some(({ exact }) => exact);
