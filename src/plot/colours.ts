/** A colour as 0xRRGGBB. */
export type Colour = number;

export const WHITE: Colour = 0xffffff;
/** Text and outlines. */
export const INK: Colour = 0x22262b;
/** Axes and remarks. */
export const MUTED: Colour = 0x69717a;
export const GRID: Colour = 0xe3e6ea;

/** Told apart with any common colour blindness: Okabe and Ito's set, without yellow, then three of Tol's. */
export const DISTINCT: readonly Colour[] = [
  0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x882255, 0x999933,
];

/** The colour that lies a fraction of the way from one to another. */
export function mix(from: Colour, to: Colour, fraction: number): Colour {
  let colour = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const start = (from >> shift) & 255;
    colour |= Math.round(start + fraction * (((to >> shift) & 255) - start)) << shift;
  }
  return colour;
}

const CATEGORIES: readonly Colour[] = [
  ...DISTINCT,
  0xa82ee6,
  0x7fdc2e,
  0x7a4a1d,
  0xff2e92,
  0x8d97a3,
  0x14532d,
  0x22e0d0,
  0xf0dc28,
  0xb9a5ff,
];

/** The colour of one of any number of categories. Beyond the chosen ones, hues follow the golden angle. */
export function categoryColour(index: number): Colour {
  if (index < CATEGORIES.length) return CATEGORIES[index];
  const hue = index * Math.PI * (3 - Math.sqrt(5));
  const channel = (k: number): number =>
    Math.round(100 + 25 * (index % 3) + 95 * Math.cos(hue - (2 * Math.PI * k) / 3));
  return (channel(0) << 16) | (channel(1) << 8) | channel(2);
}

export function cssColour(colour: Colour): string {
  return `#${colour.toString(16).padStart(6, "0")}`;
}
