import { InputError, type Place } from "../errors.js";
import { type Expression, symbol } from "../formula/expression.js";
import type { Shape } from "../geometry/shape.js";
import { suggest } from "../spelling.js";
import { type Condition, readConditions } from "./boundary.js";
import { axesOf, Calculus, type Setting, variesByRegion } from "./calculus.js";
import { readShapes } from "./domain.js";
import { type Elements, readElements } from "./elements.js";
import { type Equation, parseResidual, standardForm, without } from "./equation.js";
import type { Folder } from "./files.js";
import type { Formula } from "./problem.js";
import { type Quantity, type Report, ReportResolver } from "./reports.js";
import { type Checked, checkShape } from "./schema.js";
import { type RegionMap, Resolver, Scope } from "./scope.js";
import { parseSelector, type Selector } from "./selector.js";
import { readTiming, type Timing } from "./timing.js";
import { unknownOf } from "./unknowns.js";

/** All that is needed to make the mesh. */
export interface Domain {
  readonly shapes: readonly Shape[];
  readonly dimension: 1 | 2;
  readonly size?: Expression;
  readonly cells?: number | readonly [number, number];
  /** The order of the elements, if the mesh is to be graded for it at reentrant corners. */
  readonly gradedFor?: number;
  readonly selectors: readonly Selector[];
}

/** A formula of x, y and t, with where it was written. */
export interface Data {
  readonly formula: Expression;
  readonly place: Place;
}

/** A problem that has passed every check that needs no mesh, with its defaults filled in. */
export interface Model {
  readonly domain: Domain;
  readonly symmetry: Setting["symmetry"];
  readonly regionMaps: readonly RegionMap[];
  readonly equation: Equation;
  readonly conditions: readonly Condition[];
  readonly initial: Data;
  readonly exact?: Data;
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
  const shapes = await readShapes(domain, scope, folder);
  const dimension = shapes[0].kind === "interval" ? 1 : 2;
  const selectors = Object.keys(boundary).map((key) => parseSelector(key, { scope, dimension }));
  const gradedFor = mesh.corners === "graded" ? readElements(checked, scope, dimension).order : undefined;
  const common = { shapes, dimension, selectors, gradedFor } as const;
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

function dataOf(value: Formula | Readonly<Record<string, Formula>>, key: string, setting: Setting): Data {
  let [formula, path]: [Formula, string[]] = [typeof value === "object" ? 0 : value, [key]];
  for (const [name, entry] of typeof value === "object" ? Object.entries(value) : []) {
    [formula, path] = [entry, [key, name]];
    if (name === setting.unknown) continue;
    throw new InputError(`"${name}" is not an unknown of the equation`, {
      place: { path, ofKey: true },
      hint: `${suggest(name, [setting.unknown])} For a value per region, give a name under "define".`,
    });
  }
  return { formula: new Calculus(setting, false).formula(formula, path), place: { path } };
}

export async function readModel(problem: unknown, folder?: Folder): Promise<Model> {
  const checked = checkShape(problem);
  const scope = new Scope(checked.define);
  const domain = await domainOf(checked, scope, folder);
  const { dimension } = domain;
  if (checked.symmetry === "spherical" && dimension === 2) {
    throw new InputError("spherical symmetry needs an interval as the domain", {
      place: { path: ["symmetry"] },
      hint: "A body of revolution has cylindrical symmetry.",
    });
  }
  const symmetry = checked.symmetry === undefined ? 0 : checked.symmetry === "cylindrical" ? 1 : 2;

  const [text, second] = checked.equation ?? [];
  if (text === undefined) {
    throw new InputError('"equation" is missing', {
      place: { path: [] },
      hint: "Add one, such as dt(u) = lap(u).",
    });
  }
  if (second !== undefined) {
    throw new InputError("this version solves one equation, not a system", {
      place: { path: ["equation", 1] },
    });
  }
  const residual = parseResidual(text, ["equation", 0], "dt(u) = lap(u)");
  const setting: Setting = { scope, dimension, symmetry, ...unknownOf(residual, scope) };
  const { unknown, steady } = setting;
  const equation = standardForm(residual, setting, /^\s*imex/i.test(checked.time?.method ?? ""));
  const conditions = readConditions(checked.boundary ?? {}, setting, equation);
  const initial = dataOf(checked.initial ?? 0, "initial", setting);
  const exact = checked.exact === undefined ? undefined : dataOf(checked.exact, "exact", setting);

  const resolver = new ReportResolver(setting, equation);
  for (const [name, formula] of Object.entries(checked.report ?? {})) {
    const path = ["report", name];
    if (name === "t") throw new InputError('a report cannot be named "t"', { place: { path, ofKey: true } });
    resolver.reports.set(name, resolver.number(formula, path));
  }
  if (!steady && !checked.time) {
    throw new InputError(`"time" is missing, and the equation has a derivative of ${unknown} in time`, {
      place: equation.place,
      hint: "Add the end time, such as time: 1.",
    });
  }
  const time = steady || !checked.time ? undefined : readTiming(checked.time, scope, resolver);
  const wanted = "between 1e-13 and 1";
  const tolerance = scope.numberThat(
    checked.tolerance ?? 1e-4,
    ["tolerance"],
    wanted,
    (v) => v >= 1e-13 && v < 1,
  );
  const space = readElements(checked, scope, dimension);
  for (const name of scope.definitions.keys()) {
    if (!scope.used.has(name))
      new ReportResolver({ ...setting, steady: false }, equation).visit(symbol(name));
  }

  const warnings: string[] = [];
  if (steady && checked.time)
    warnings.push(`The equation has no dt(${unknown}), so it is steady and "time" is not used.`);
  if (equation.outside.some(variesByRegion)) {
    warnings.push(
      `A factor outside lap or div differs by region, so dn(${unknown}) is continuous between regions. ` +
        `If it is a conductivity, write div(k*grad(${unknown})) to keep the heat flow continuous.`,
    );
  }
  const { reports, quantities } = resolver;
  const start = { ...initial, formula: without(initial.formula, ["t"]) };
  const { regionMaps } = scope;
  return {
    domain,
    symmetry,
    regionMaps,
    equation,
    conditions,
    initial: start,
    exact,
    time,
    space,
    tolerance,
    reports,
    quantities,
    warnings,
  };
}
