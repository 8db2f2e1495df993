/** A film as bytes: the length of a JSON text, that text, and then the typed arrays that it refers to. */
import { InputError } from "../errors.js";
import type { Film, Lattice } from "./film.js";

const FORMAT = 1;
const KINDS = { Float64Array, Float32Array, Int32Array } as const;

interface Stored {
  readonly "@array": keyof typeof KINDS;
  readonly offset: number;
  readonly length: number;
}

type Flat = Omit<Film, "stills"> & {
  readonly format: number;
  readonly lattices: readonly Lattice[];
  readonly stills: readonly (Omit<Film["stills"][number], "lattice"> & { readonly lattice: number })[];
};

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);
const isStored = (value: unknown): value is Stored =>
  typeof value === "object" && value !== null && "@array" in value && typeof value["@array"] === "string";

export function packFilm(film: Film): Uint8Array {
  const lattices = [...new Set(film.stills.map(({ lattice }) => lattice))];
  const stills = film.stills.map((still) => ({ ...still, lattice: lattices.indexOf(still.lattice) }));
  const blocks = new Map<number, Uint8Array>();
  let size = 0;
  const json = JSON.stringify(
    { format: FORMAT, ...film, lattices, stills } satisfies Flat,
    (_, value: unknown) => {
      if (!(value instanceof Float64Array || value instanceof Float32Array || value instanceof Int32Array))
        return value;
      const offset = size;
      blocks.set(offset, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      size += padded(value.byteLength);
      return { "@array": value[Symbol.toStringTag], offset, length: value.length } satisfies Stored;
    },
  );
  const text = new TextEncoder().encode(json);
  const start = padded(4 + text.length);
  const bytes = new Uint8Array(start + size);
  new DataView(bytes.buffer).setUint32(0, text.length, true);
  bytes.set(text, 4);
  for (const [offset, block] of blocks) bytes.set(block, start + offset);
  return bytes;
}

export function unpackFilm(packed: Uint8Array): Film {
  const { buffer } = new Uint8Array(packed);
  const length = new DataView(buffer).getUint32(0, true);
  const start = padded(4 + length);
  const { format, lattices, stills, ...rest }: Flat = JSON.parse(
    new TextDecoder().decode(new Uint8Array(buffer, 4, length)),
    (_, value: unknown) =>
      isStored(value) ? new KINDS[value["@array"]](buffer, start + value.offset, value.length) : value,
  );
  if (format > FORMAT) throw new InputError("this film was made by a later version of Caloric");
  return { ...rest, stills: stills.map((still) => ({ ...still, lattice: lattices[still.lattice] })) };
}
