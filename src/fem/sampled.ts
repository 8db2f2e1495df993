/** A field as a piecewise linear function, which is what pictures and field files are made from. */
export interface Sampled {
  readonly dimension: 1 | 2;
  /** `dimension` coordinates per point. */
  readonly points: Float64Array;
  /** `dimension + 1` points per cell. */
  readonly cells: Int32Array;
  /** Each cell's zone. */
  readonly zones: Int32Array;
  /** One value per point. */
  readonly values: Float64Array;
}
