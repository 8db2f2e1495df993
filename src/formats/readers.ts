// The formats that a domain may come in. Each reader is loaded only when it is needed.
import type { Shape } from "../geometry/shape.js";

/** A file, as a reader gets it. */
export interface Source {
  /** Its path, for messages. */
  readonly file: string;
  readonly bytes: Uint8Array;
  /** The file beside it with another extension, such as `node`. It throws if there is none. */
  companion(extension: string): Promise<Source>;
  /** Whether the problem gives the shape a `scale`, and so has seen to its units. */
  readonly scaled?: boolean;
  /** Takes a sentence about something that was left out or mended. */
  warn(warning: string): void;
}

/** It throws an `InputError` with the file, the line if there is one, and the cause. */
export type Reader = (source: Source) => Shape | Promise<Shape>;

const json = async () => (await import("./geojson.js")).readJsonFile;
const points = async () => (await import("./points.js")).readPointsFile;

/** By extension, in lower case. */
export const READERS: Readonly<Record<string, () => Promise<Reader>>> = {
  // Only to refuse it by name.
  dwg: () => READERS.dxf(),
  dxf: async () => (await import("./dxf/reader.js")).readDxfFile,
  poly: async () => (await import("./poly.js")).readPolyFile,
  msh: async () => (await import("./meshes/files.js")).readMshFile,
  mesh: async () => (await import("./meshes/files.js")).readMeditFile,
  node: async () => (await import("./meshes/files.js")).readTriangleFiles,
  ele: async () => (await import("./meshes/files.js")).readTriangleFiles,
  vtk: async () => (await import("./meshes/files.js")).readVtkFile,
  vtu: async () => (await import("./meshes/files.js")).readVtkFile,
  svg: async () => (await import("./svg/read.js")).readSvgFile,
  geojson: json,
  json,
  csv: points,
  tsv: points,
  txt: points,
  dat: points,
  xy: points,
};

export const extensionOf = (name: string): string => /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? "";
