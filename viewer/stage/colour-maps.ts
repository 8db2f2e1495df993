import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
} from "d3-scale-chromatic";

/** From a fraction to a CSS colour. */
export const COLOUR_MAPS = {
  plasma: interpolatePlasma,
  inferno: interpolateInferno,
  viridis: interpolateViridis,
  magma: interpolateMagma,
  cividis: interpolateCividis,
  "blue-red": (fraction: number): string => interpolateRdBu(1 - fraction),
} as const;

export type MapName = keyof typeof COLOUR_MAPS;

/** 256 colours as red, green, blue and alpha bytes. */
export function paletteOf(name: MapName): Uint8Array {
  const bytes = new Uint8Array(4 * 256).fill(255);
  for (let i = 0; i < 256; i++) {
    const colour = COLOUR_MAPS[name](i / 255);
    const parts = colour.startsWith("#") ? colour.match(/\w\w/g) : colour.match(/\d+/g);
    bytes.set(
      (parts ?? []).map((part) => Number.parseInt(part, colour.startsWith("#") ? 16 : 10)),
      4 * i,
    );
  }
  return bytes;
}
