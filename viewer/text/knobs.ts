export interface Slider {
  min: number;
  max: number;
  step: number;
}

const ROUND = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];

const tidy = (value: number): number => +value.toPrecision(12);
const decadeOf = (value: number): number => Number(`1e${value.toExponential(11).split("e")[1]}`);

function roundedUp(value: number): number {
  const decade = decadeOf(value);
  return tidy((ROUND.find((factor) => factor >= tidy(value / decade)) ?? 10) * decade);
}

function roundedDown(value: number): number {
  const decade = decadeOf(value);
  return tidy(Math.floor(tidy(value / decade)) * decade);
}

/** The step, made up to a hundred times finer if that puts the value on its grid. */
function stepFor(value: number, step: number): number {
  const steps = [step, step / 10, step / 100].map(tidy);
  return steps.find((finer) => Number.isInteger(tidy(value / finer))) ?? steps[2];
}

function orderSlider(value: number): Slider {
  if (!(value > 0 && value <= 1)) return { min: 0.05, max: 1, step: 0.01 };
  const step = stepFor(value, Math.min(0.01, decadeOf(value)));
  return { min: Math.min(0.05, roundedDown(value)), max: 1, step };
}

function positiveSlider(value: number): Slider {
  const max = roundedUp(3 * value);
  const step = stepFor(value, decadeOf(max) / 100);
  return { min: Math.max(step, roundedDown(value / 10)), max, step };
}

/**
 * A round range about a defined number, which keeps its sign. The text tells if the name is a fractional order,
 * which stays within (0, 1], or a count, which stays whole.
 */
export function sliderFor(name: string, value: number, text: string): Slider {
  const word = name.replace(/[^\p{L}\p{M}\d_]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
  const code = text.replace(/(^|\s)#.*/g, "");
  const holds = (pattern: string): boolean => new RegExp(pattern, "mu").test(code);
  if (holds(String.raw`\b(caputo|fraclap)\s*\([^,()]*,\s*${word}\s*[,)]`)) return orderSlider(value);
  if (!(Math.abs(value) > 1e-300 && Math.abs(value) < 1e300)) return { min: -1, max: 1, step: 0.01 };
  const { min, max, step } = positiveSlider(Math.abs(value));
  if (value < 0) return { min: -max, max: -min, step };
  const count = String.raw`\b([Ss]teps|[Cc]ells|[Oo]rder|[Cc]ycles)"?:\s*(\[([^\]]*,)?\s*)?"?${word}"?\s*($|[,\]}])`;
  if (Number.isInteger(value) && holds(count))
    return { min: Math.ceil(min), max: Math.ceil(max), step: Math.max(1, step) };
  return { min, max, step };
}
