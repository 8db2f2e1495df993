import { InputError } from "../errors.js";
import { suggest } from "../spelling.js";
import { laguerre, norsett, pade } from "./approximants.js";
import { bdf } from "./bdf.js";
import { dg, gauss, radau, sdirk } from "./collocation.js";
import { explicitEuler } from "./explicit.js";
import { cq, FRACTIONAL, type FractionalScheme } from "./fractional/methods.js";
import {
  extrapolatedCrankNicolson,
  imexEuler,
  laggedCrankNicolson,
  patankarEuler,
  picardEuler,
  predictorCorrector,
} from "./linearised.js";
import { padeTrapezoid } from "./pade-trapezoid.js";
import { splitting } from "./splitting.js";
import type { Scheme } from "./stepper.js";
import { crankNicolson, euler, halved, startedBy } from "./theta.js";

/** A method as users name it. This one table feeds the parser, the help text and the tests. */
export interface Family<Kind = Scheme> {
  readonly name: string;
  /** The range of each whole-number argument. */
  readonly parameters?: Readonly<Record<string, readonly [least: number, most: number]>>;
  /** Why arguments within their ranges give no usable method, if they do not. */
  objection?(...args: number[]): string | undefined;
  readonly summary: string;
  scheme(...args: number[]): Kind;
}

export const FAMILIES: readonly Family[] = [
  { name: "euler", summary: "backward Euler, order 1", scheme: () => euler },
  {
    name: "explicit-euler",
    summary: "forward Euler, order 1, for short steps only",
    scheme: () => explicitEuler,
  },
  {
    name: "imex-euler",
    summary: "Euler with the coefficients and sources of the last step, order 1",
    scheme: () => imexEuler,
  },
  {
    name: "patankar-euler",
    summary: "imex-euler with sinks in proportion to the new value, order 1",
    scheme: () => patankarEuler,
  },
  {
    name: "picard-euler",
    summary: "backward Euler by Picard's iteration, order 1",
    scheme: () => picardEuler,
  },
  { name: "crank-nicolson", summary: "order 2 on smooth data", scheme: () => crankNicolson },
  {
    name: "rannacher",
    summary: "Crank-Nicolson after four Euler half steps, order 2",
    scheme: () => startedBy(crankNicolson, 2, halved(euler)),
  },
  {
    name: "extrapolated-cn",
    summary: "Crank-Nicolson with extrapolated coefficients, order 2",
    scheme: () => extrapolatedCrankNicolson,
  },
  {
    name: "predictor-corrector",
    summary: "Crank-Nicolson with predicted coefficients, order 2",
    scheme: () => predictorCorrector,
  },
  {
    name: "lagged-cn",
    summary: "Crank-Nicolson with the coefficients of the last step, order 2 only if linear",
    scheme: () => laggedCrankNicolson,
  },
  {
    name: "pade-trapezoid",
    summary: "Crank-Nicolson for the diffusion and a predicted trapezoid for the sources, order 2",
    scheme: () => padeTrapezoid,
  },
  {
    name: "splitting",
    summary: "tridiagonal sweeps on the grid of a rectangle, order 2",
    scheme: () => splitting,
  },
  { name: "bdf", parameters: { q: [1, 6] }, summary: "backward differences, order q", scheme: bdf },
  {
    name: "pade",
    parameters: { m: [0, 8], n: [0, 8] },
    objection: (m, n) =>
      (n >= m && n > 0) || (m === 1 && n === 0)
        ? undefined
        : `The numerator's degree comes first, and above the denominator's it makes long steps unstable. Use pade(${Math.min(m, n)}, ${Math.max(m, n, 1)}).`,
    summary: "Padé with numerator degree m ≤ n, order m + n",
    scheme: (m, n) => (n === 0 ? explicitEuler : pade(m, n)),
  },
  { name: "calahan", summary: "one real matrix, order 3", scheme: () => norsett(2) },
  { name: "norsett", parameters: { m: [1, 6] }, summary: "one real matrix, order m + 1", scheme: norsett },
  {
    name: "laguerre",
    parameters: { m: [1, 6] },
    summary: "one real matrix, full damping, order m",
    scheme: laguerre,
  },
  {
    name: "dg",
    parameters: { q: [0, 6] },
    summary: "discontinuous Galerkin of degree q, order 2q + 1",
    scheme: dg,
  },
  { name: "radau", parameters: { s: [1, 7] }, summary: "Radau IIA, order 2s - 1", scheme: radau },
  {
    name: "gauss",
    parameters: { s: [1, 6] },
    summary: "Gauss Runge-Kutta, order 2s on smooth data",
    scheme: gauss,
  },
  {
    name: "sdirk",
    parameters: { s: [2, 3] },
    summary: "diagonally implicit Runge-Kutta, order s + 1",
    scheme: sdirk,
  },
];

export const FRACTIONAL_FAMILIES: readonly Family<FractionalScheme>[] = [
  { name: "l1", summary: "for caputo, order 2 - a on graded steps", scheme: () => FRACTIONAL.l1 },
  { name: "l2-1sigma", summary: "for caputo, order 2 on graded steps", scheme: () => FRACTIONAL.l2OneSigma },
  {
    name: "product-trapezoid",
    summary: "for caputo, order 2 on graded steps",
    scheme: () => FRACTIONAL.productTrapezoid,
  },
  {
    name: "cq",
    parameters: { k: [1, 6] },
    summary: "for caputo, corrected convolution quadrature, order k",
    scheme: cq,
  },
  { name: "imex-l1", summary: "l1 with the source lagged, order 1", scheme: () => FRACTIONAL.imexL1 },
  { name: "imex-cq", summary: "cq(1) with the source lagged, order 1", scheme: () => FRACTIONAL.imexCq },
];

export const ALL_FAMILIES: readonly Family<Scheme | FractionalScheme>[] = [
  ...FAMILIES,
  ...FRACTIONAL_FAMILIES,
];

/** The methods that are no time-stepping schemes. */
export const STEPLESS = {
  auto: "krylov where it applies, and otherwise radau with controlled steps",
  krylov: "rational Krylov projection, no time steps",
  contour: "Laplace transform and contour quadrature, no time steps",
} as const;

export const signatureOf = ({ name, parameters }: Family<unknown>): string =>
  parameters ? `${name}(${Object.keys(parameters).join(", ")})` : name;

export interface Method extends Scheme {
  /** In its standard spelling. */
  readonly name: string;
}

export interface FractionalMethod extends FractionalScheme {
  readonly name: string;
}

function plainMethod(text: string): Method | FractionalMethod {
  const [, word = text, list] = /^\s*([^\s()]+)\s*(?:\((.*)\))?\s*$/.exec(text) ?? [];
  const family = ALL_FAMILIES.find(({ name }) => name === word);
  if (!family) {
    const known = [...Object.keys(STEPLESS), ...ALL_FAMILIES.map(({ name }) => name)];
    const bare = ALL_FAMILIES.find(
      ({ name, parameters }) => parameters && word.replace(/-?\d+$/, "") === name,
    );
    const hint = bare
      ? `Write ${signatureOf(bare)}.`
      : suggest(
          word,
          known.filter((name) => name !== word),
        );
    throw new InputError(`unknown ${word in STEPLESS ? "stepping " : ""}method "${text}"`, { hint });
  }
  const args = list?.trim() ? list.split(",").map((arg) => (arg.trim() ? Number(arg) : Number.NaN)) : [];
  const ranges = Object.entries(family.parameters ?? {});
  const fits = ranges.every(
    ([, [least, most]], i) => Number.isInteger(args[i]) && args[i] >= least && args[i] <= most,
  );
  const limits = ranges.map(([name, [least, most]]) => `, ${name} from ${least} to ${most}`).join("");
  const hint =
    args.length === ranges.length && fits
      ? family.objection?.(...args)
      : `Write ${signatureOf(family)}${limits}.`;
  if (hint) throw new InputError(`there is no method ${text}`, { hint });
  return { ...family.scheme(...args), name: args.length > 0 ? `${word}(${args.join(", ")})` : word };
}

/** A name from the table, or a damped start such as `crank-nicolson after 2 euler`. */
export function methodNamed(written: string): Method | FractionalMethod {
  const text = written.trim().toLowerCase().replaceAll("ø", "o").replaceAll("é", "e");
  const [, first, count, second] = /^(.*\S)\s+after\s+(\d+)\s+(.+)$/.exec(text) ?? [];
  if (first === undefined) return plainMethod(text);
  const [main, starter] = [plainMethod(first), plainMethod(second)];
  if ("formula" in main || "formula" in starter) {
    throw new InputError("a method for caputo remembers every step, so it takes no start by another");
  }
  if ([main, starter].some(({ needs }) => needs === "directions"))
    throw new InputError("splitting has differences of its own, so it does not combine with another method");
  return {
    ...startedBy(main, Number(count), starter),
    name: `${main.name} after ${Number(count)} ${starter.name}`,
  };
}

/** Whether a method, if there is one of that name, takes the sources apart from the diffusion. */
export function lagsSources(written: string): boolean {
  try {
    const method = methodNamed(written);
    return Boolean("formula" in method ? method.lagged : method.lags);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
