/** A run as the viewer shows it. It is plain data, so it can pass between threads and be packed into a page. */
import type { Result } from "../solve/result.js";
import type { Summary } from "../solve/summary.js";

/** A part of the outline, or of a line inside the domain, whose facets share names and conditions. */
export interface Border {
  readonly names: readonly string[];
  /** The conditions that hold there, as written. */
  readonly conditions: readonly string[];
  readonly inner: boolean;
  /** Pairs of points. An end of an interval is its point twice. */
  readonly segments: Int32Array;
}

/** A mesh with every cell cut into small straight pieces. Cells of different zones share no points. */
export interface Lattice {
  readonly dimension: 1 | 2;
  /** `dimension` coordinates per point. */
  readonly points: Float64Array;
  /** The parts into which each edge is cut. */
  readonly divisions: number;
  /** A divisor of `divisions` that is at least the order, so that the nodes of this degree determine the solution. */
  readonly degree: number;
  /** The points of each cell, as the nodes of the Lagrange element of order `divisions`. */
  readonly nodes: Int32Array;
  /** The zone of each cell. */
  readonly zones: Int32Array;
  /** `dimension + 1` points per piece, anticlockwise or left to right; `divisions ** dimension` pieces per cell. */
  readonly pieces: Int32Array;
  /** Pairs of points along the edges of the mesh. In 1D, each vertex twice. */
  readonly edges: Int32Array;
  readonly borders: readonly Border[];
}

/** A function on a lattice. At point i it is `base + scale * data[i]`, with `data` of size 1 at most. */
export interface Values {
  readonly base: number;
  readonly scale: number;
  readonly data: Float32Array;
  readonly low: number;
  readonly high: number;
}

/** Something that can be shown. */
export interface Layer {
  /** `gradient` stands in for `flux` where the equation has no flux with a clear meaning. */
  readonly kind: "solution" | "flux" | "gradient" | "error";
  readonly unknown: string;
  /** For the solution of a problem with time: the least and greatest of the initial data. */
  readonly initial?: readonly [number, number];
  /** Whether the still at t = 0 holds those data, and not their projection. */
  readonly given?: boolean;
}

/** The state at one time. Stills on the same mesh share one lattice. */
export interface Still {
  readonly time: number;
  readonly lattice: Lattice;
  /** For each layer of the film. */
  readonly values: readonly Values[];
  /** Empty where the reports have no value. */
  readonly report: Readonly<Record<string, number>>;
  /** Whether it is of a run that was made only for the picture. */
  readonly rough?: boolean;
}

/** What is known before the first still. */
export interface Heading {
  readonly layers: readonly Layer[];
  /** When the run is expected to end, or 0 if that is not known; absent in a steady problem. */
  readonly end?: number;
  /** With `until`: the first unknown that has a level. */
  readonly watched?: string;
  /** Whether the solver chooses the mesh, by ever finer runs. */
  readonly adapted?: boolean;
}

/** What is known once the run has ended. */
export interface Ending {
  readonly result: Omit<Result, "fields">;
  readonly summary: Summary;
}

export interface Film extends Heading, Partial<Ending> {
  /** In order of time. */
  readonly stills: readonly Still[];
}

/** Whether the film is of a run that finer ones were to follow. */
export const isCoarse = ({ adapted, result }: Film): boolean => adapted === true && !result;

/** Whether the computation failed. A result that only misses its tolerance has not. */
export const brokeDown = ({ result, summary }: Film): boolean =>
  result?.status === "failed" && !summary?.short;

export const labelOf = ({ kind, unknown }: Layer): string =>
  ({ solution: unknown, flux: `|flux(${unknown})|`, gradient: `|∇${unknown}|`, error: `${unknown} − exact` })[
    kind
  ];

/** The layer to show first. */
export const mainLayerOf = ({ layers, watched }: Heading): number =>
  Math.max(
    0,
    layers.findIndex(({ unknown }) => unknown === watched),
  );

export const valueAt = ({ base, scale, data }: Values, point: number): number => base + scale * data[point];

/** The stills with one more, in order of time. */
export const withStill = (stills: readonly Still[], still: Still): Still[] =>
  [...stills.filter(({ time }) => time !== still.time), still].sort((a, b) => a.time - b.time);
