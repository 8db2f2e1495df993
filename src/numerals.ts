/** Numbers in words for the user. */

/** Six significant digits. */
export function formatted(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < 1e7)) return String(+value.toPrecision(6));
  return value.toExponential(5).replace(/\.?0+e/, "e");
}

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** A value down to the first digit of its error, with at most 11 digits. */
export function roundedTo(value: number, error: number): string {
  if (value === 0 || !Number.isFinite(value + error)) return formatted(value);
  const power = (x: number): number => Math.floor(Math.log10(Math.abs(x)) + 1e-12);
  const digits = Math.min(11, Math.max(1, power(value) - power(error) + 1));
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e7) return value.toExponential(digits - 1);
  const text = value.toPrecision(digits);
  return text.includes("e") ? String(+text) : text;
}

/** To one digit. */
export function roundedUp(error: number): number {
  const unit = 10 ** Math.floor(Math.log10(error));
  return error < 1e-300 ? 0 : +(Math.ceil(error / unit - 1e-9) * unit).toPrecision(1);
}

/** Such as 0.536512 ± 0.000003. The error is rounded up, and is at least that of the digits. */
export function withError(value: number, error?: number): string {
  if (error === undefined || !Number.isFinite(value + error)) return formatted(value);
  const least = Math.max(error, 1e-10 * Math.abs(value));
  if (least < 1e-300) return formatted(value);
  const bound = roundedUp(least);
  // What is smaller than its error has no digit of its own.
  const text = Math.abs(value) < bound / 2 ? "0" : roundedTo(value, bound);
  const plain = !text.includes("e") && bound < 1e4 && bound >= (text === "0" ? 1e-4 : 1e-10);
  return `${text} ± ${plain ? bound.toFixed(Math.max(0, -Math.floor(Math.log10(bound) + 1e-9))) : bound.toExponential()}`;
}
