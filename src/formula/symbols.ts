import { substitute } from "./algebra.js";
import { type Expression, literal, type Name, symbol } from "./expression.js";

// Names that the program puts into formulas. None can be typed, so none clashes with a user's.

/** The components of the outward normal. */
export const NORMAL = ["@nx", "@ny"] as const;

/** What flows in through a facet, by an unknown's equation. */
export const inflowName = (unknown: string): string => `@flux(${unknown})`;

export const isInflow = (name: string): boolean => name.startsWith("@flux(");

/** The unknown that stands for Δu in an equation of fourth order. */
export const laplacianName = (unknown: string): string => `lap(${unknown})`;

/** The distance between two points, in the kernel of `nonlocal`. */
export const DISTANCE = "dist";

const REGION = "@in:";

/** 1 in the region and 0 elsewhere. */
export const inRegion = (region: string): Name => symbol(REGION + region);

/** The region that a name made by `inRegion` stands for. */
export const regionOf = (name: string): string | undefined =>
  name.startsWith(REGION) ? name.slice(REGION.length) : undefined;

export type Variable = "x" | "y" | "t";

/** The name of an unknown's first derivative, spelt as it is typed. */
export const derivativeName = (unknown: string, variable: Variable): string => `d${variable}(${unknown})`;

/** e as it stands in the zone with these region names. */
export const inZone = (e: Expression, names: readonly string[]): Expression =>
  substitute(e, (name) => {
    const region = regionOf(name);
    return region === undefined ? undefined : literal(Number(names.includes(region)));
  });
