// The reasons of a run that ends, but not accurately enough. A result is plain data and has no other record of
// this, so the words and their recognition stay together here.
import { formatted } from "../numerals.js";
import type { Result } from "./result.js";

const TOLERANCE = "the tolerance ";
const DIVERGES = " does not converge:";

export const missed = (tolerance: number): string => `${TOLERANCE}${tolerance} is not met`;

export const doubted = (tolerance: number, cause: string): string =>
  `${TOLERANCE}${tolerance} may not be met: ${cause}`;

export const diverging = (name: string, values: readonly number[]): string =>
  `${name}${DIVERGES} on ever finer meshes it is ${values.map(formatted).join(", ")}`;

/** Whether a report has no limit. Reasons are joined by "; ". */
export const isDivergent = ({ reason }: Result, name: string): boolean =>
  `; ${reason}`.includes(`; ${name}${DIVERGES}`);

/** Whether a run came to its end, and only its accuracy falls short. */
export const fallsShort = ({ status, error, event, reason = "" }: Result): boolean =>
  status === "failed" &&
  Boolean(error || event || new RegExp(`^(${TOLERANCE}|\\S+${DIVERGES})`).test(reason));
