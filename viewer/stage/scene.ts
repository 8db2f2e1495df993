import type { Border, Still } from "../../src/film/film.js";
import type { Range } from "../../src/range.js";
import type { MapName } from "./colour-maps.js";

export type Point = readonly [x: number, y: number];

/** Everything that decides the picture, but for the camera. */
export interface Scene {
  /** The run so far. A new array means that stills were added or replaced. */
  readonly stills: readonly Still[];
  /** The end of the time axis, for a 1D problem over x and t. */
  readonly end?: number;
  readonly frame: number;
  /** Which of each still's `values` is shown. */
  readonly layer: number;
  /** Names the colour bar and the axis of the values. */
  readonly label: string;
  /** Such as "t = 0.4". */
  readonly caption: string;
  /** In 1D, `surface` and `map` lie over x and t. `curve` is for 1D only. */
  readonly mode: "surface" | "map" | "curve";
  /** The values at the ends of the colour map and of the height. It may be a single value. */
  readonly range: Range;
  readonly colours: MapName;
  readonly isolines: boolean;
  readonly edges: boolean;
  readonly axes: boolean;
  readonly dark: boolean;
  /** In 1D, y is not used. A probe is a numbered dot in its colour; an event is a ringed cross, and belongs to the last still. */
  readonly markers: readonly Marker[];
  readonly highlight?: Border;
  /** A polygon that is being drawn on the map of a 2D domain, not yet closed. */
  readonly sketch?: readonly Point[];
  /** Whether the map leaves room to draw beside the domain. */
  readonly roomy?: boolean;
}

export type Marker =
  | { readonly kind: "probe"; readonly at: Point; readonly label: string; readonly colour: string }
  | { readonly kind: "event"; readonly at: Point };

/** What lies under the pointer. */
export interface Hit {
  /** In the problem's coordinates; y is 0 in 1D. On the flat map it may lie outside the domain. */
  readonly at: Point;
  /** The still that is shown there, which over x and t need not be the scene's. */
  readonly frame: number;
  /** A border within a few pixels. */
  readonly border?: Border;
  /** The length of one pixel there, in the problem's coordinates. */
  readonly pixel: number;
}
