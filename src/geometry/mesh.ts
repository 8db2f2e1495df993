import type { Curve } from "./curve.js";

/** Intervals or triangles, with the names of their regions and boundaries. */
export interface Mesh {
  readonly dimension: 1 | 2;
  /** `dimension` coordinates per vertex. Every vertex belongs to a cell. */
  readonly points: Float64Array;
  /** `dimension + 1` vertices per cell: left to right, or anticlockwise. */
  readonly cells: Int32Array;
  /** Each cell's index into `zoneNames`. */
  readonly zones: Int32Array;
  /** The region names that the cells of each zone share; there may be none. */
  readonly zoneNames: readonly (readonly string[])[];
  /** Every facet on the boundary, between two zones or on a line of the input, once. */
  readonly facets: readonly Facet[];
}

/** An edge of a triangle, or an end of an interval. */
export interface Facet {
  readonly cell: number;
  /** The local number, in `cell`, of the vertex opposite. Side i of a triangle runs from i + 1 to i + 2. */
  readonly side: number;
  /** The cell on the other side, or -1 on the boundary of the domain. */
  readonly neighbour: number;
  readonly names: readonly string[];
  /** @internal The true outline, where it is not straight: `curve.at(from)` is the side's first vertex. */
  readonly arc?: { readonly curve: Curve; readonly from: number; readonly to: number };
}
