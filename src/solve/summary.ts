/** A result in words, for the terminal and the viewer alike. */
import type { Result } from "./result.js";

/** Six significant digits. */
export function formatted(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < 1e7)) return String(+value.toPrecision(6));
  return value.toExponential(5).replace(/\.?0+e/, "e");
}

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

export function headlineOf({ status, time, method, dofs, steps }: Omit<Result, "fields">): string {
  const size = counted(dofs, "unknown");
  if (status === "failed") return `Failed${time ? `; the last result is at t = ${time}` : ""}`;
  if (status === "steady") return `Steady state (${size})`;
  return `Finished at t = ${time} (${size}, ${steps > 0 ? `${counted(steps, "step")} of ` : ""}${method})`;
}

/** The figures that belong to the end of the run, besides the reports. */
export function findingsOf({ norms }: Omit<Result, "fields">): [name: string, value: string][] {
  return Object.entries(norms ?? {}).map(([name, value]) => [`${name} error`, value.toExponential(3)]);
}
