import { decode } from "fast-png";

const isColoured = (rgb) => Math.max(...rgb) - Math.min(...rgb) > 45;

/** The greatest difference in red, green or blue. */
export const distance = (a, b) => Math.max(...a.map((part, i) => Math.abs(part - b[i])));

export const rgbOf = (hex) => hex.match(/\w\w/g).map((part) => Number.parseInt(part, 16));

export class Picture {
  /** From a PNG file's bytes, or from decoded pixels. */
  constructor(source) {
    const { width, height, data } = source instanceof Uint8Array ? decode(source) : source;
    Object.assign(this, { width, height, data, channels: data.length / (width * height) });
  }

  at(x, y) {
    const i = this.channels * (Math.floor(y) * this.width + Math.floor(x));
    return [this.data[i], this.data[i + 1], this.data[i + 2]];
  }

  /** The fraction of the pixels that pass a test, from some 100,000 of them. */
  fraction(test) {
    const stride = Math.ceil(Math.sqrt((this.width * this.height) / 1e5));
    let [passed, count] = [0, 0];
    for (let y = 0; y < this.height; y += stride)
      for (let x = 0; x < this.width; x += stride, count++) if (test(this.at(x, y), x, y)) passed++;
    return passed / count;
  }

  get coloured() {
    return this.fraction(isColoured);
  }

  /** The fraction of the pixels that visibly differ. */
  change(other) {
    return this.fraction((rgb, x, y) => distance(rgb, other.at(x, y)) > 12);
  }
}

/** From a point of the domain to its pixel. The map is the leftmost block of colour; the colour bar comes after. */
export function mapIn(picture, [x0, y0, x1, y1]) {
  let [left, right, top, bottom] = [undefined, 0, picture.height, 0];
  for (let x = 0; x < picture.width && (left === undefined || x <= right + 3); x++) {
    const rows = Array.from({ length: picture.height }, (_, y) => y).filter((y) =>
      isColoured(picture.at(x, y)),
    );
    // Letters have coloured fringes.
    if (!rows.some((y, i) => rows[i + 16] === y + 16)) continue;
    [left, right] = [left ?? x, x + 1];
    [top, bottom] = [Math.min(top, rows[0]), Math.max(bottom, rows.at(-1) + 1)];
  }
  if (left === undefined) throw new Error("the picture holds no map");
  return (x, y) => [
    left + ((right - left) * (x - x0)) / (x1 - x0),
    bottom - ((bottom - top) * (y - y0)) / (y1 - y0),
  ];
}
