import type { Range } from "../range.js";

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/**
 * The multiples, within a range, of the smallest step 1, 2 or 5 × 10ⁿ that divides it into at most `parts`.
 * The labels share one notation, with as many digits as tell them apart.
 */
export function roundTicks([low, high]: Range, parts: number): Tick[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (!(high - low > Math.max(1e-14 * size, 1e-300))) return [{ value: low, label: formatNumber(low, 12) }];
  const least = Math.max((high / parts - low / parts) * (1 - 1e-9), 1e-15 * size);
  let exponent = Math.floor(Math.log10(least));
  let digit = [1, 2, 5].find((d) => d * 10 ** exponent >= least);
  if (digit === undefined) [digit, exponent] = [1, exponent + 1];
  const step = digit * 10 ** exponent;
  const slack = 1e-6 + (Number.EPSILON * size) / step;
  const multiples: number[] = [];
  for (let k = Math.ceil(low / step - slack); k <= high / step + slack; k++) multiples.push(k * digit);
  // Read from decimal text, so that 3 × 0.1 is 0.3.
  const values = multiples.map((multiple) => Number(`${multiple}e${exponent}`));
  const leading = decimalExponent(Math.max(...values.map(Math.abs), step));
  const plain = leading >= -3 && (leading < 6 || exponent <= 3);
  const label = (value: number): string => {
    if (plain) return value.toFixed(Math.max(0, -exponent));
    if (value === 0) return "0";
    return `${(value / 10 ** leading).toFixed(leading - exponent)}×${powerOfTen(leading)}`;
  };
  return values.map((value) => ({ value, label: label(value).replace("-", "−") }));
}

/** A number rounded to so many significant digits, in the notation of the ticks. */
export function formatNumber(value: number, digits: number): string {
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  const plain = exponent >= -3 && exponent < Math.max(6, Math.min(digits, String(mantissa).length));
  const text = plain ? String(Number(value.toPrecision(digits))) : `${mantissa}×${powerOfTen(exponent)}`;
  return text.replace("-", "−");
}

function decimalExponent(value: number): number {
  return Number(value.toExponential().split("e")[1]);
}

function powerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)]))}`;
}
