/** A number, or a formula as text. Wherever a number is wanted, a formula of defined constants will do. */
export type Formula = number | string;

/** A formula, a vector `[a, b]` or a tensor `[[a, b], [b, c]]`. */
export type Definition = Formula | readonly Formula[] | readonly (readonly Formula[])[];

/** One shape: exactly one of the keys from `interval` to `file`. */
export interface ShapeSpec {
  /** `[a, b]`, with ends `left` and `right`. */
  readonly interval?: readonly Formula[];
  /** `[x0, y0, x1, y1]`, with sides `left`, `right`, `bottom` and `top`. */
  readonly rectangle?: readonly Formula[];
  /** `[x, y, radius]` */
  readonly circle?: readonly Formula[];
  /** `[x, y, a, b]` */
  readonly ellipse?: readonly Formula[];
  /** `[[x, y], ...]` */
  readonly polygon?: readonly (readonly Formula[])[];
  /** SVG path data, with y taken as written. */
  readonly path?: string;
  /** An outline (SVG, DXF, GeoJSON, points, Triangle) or a mesh (Gmsh, Triangle, FreeFEM, Medit, VTK). */
  readonly file?: string;
  /** Names the outline and the region that the shape paints. */
  readonly name?: string;
  /** Removes the shape from those before it. */
  readonly cut?: boolean;
  /** Multiplies the coordinates. */
  readonly scale?: Formula;
}

export interface TimeSpec {
  /** With `until` it may be left out. */
  readonly end?: Formula;
  /** Such as `auto` (the default), `euler` or `bdf(2)`. */
  readonly method?: string;
  /** The number of steps. Without it or `step`, the tolerance chooses them. */
  readonly steps?: Formula;
  /** The r in t = T (n/N)^r. */
  readonly grading?: Formula;
  /** The length of a step: a number, or a formula like those of `report`. */
  readonly step?: Formula;
  /** Shortens `step` so that it is the length of the longest arc of the curves (t, dt(u)). */
  readonly adapt?: "arc-length";
  /** A spacing, or a list of times. */
  readonly save?: Formula | readonly Formula[];
  /** How linear systems are solved. Default `auto`. */
  readonly solver?: "auto" | "direct" | "multigrid";
  /** With `multigrid`: this many V-cycles per step, in place of a full solve. */
  readonly cycles?: Formula;
}

export interface MeshSpec {
  /** The edge length, a formula of x and y. */
  readonly size?: Formula;
  /** Equal cells: n on an interval, `[nx, ny]` on a rectangle. */
  readonly cells?: Formula | readonly Formula[];
  /** On an interval: moves the nodes of `cells` as the solution nears the level of `until`. */
  readonly adapt?: "arc-length";
  /** `graded` shrinks the cells towards reentrant corners, as much as the order needs. */
  readonly corners?: "graded" | "uniform";
}

export interface SpaceSpec {
  /** The k of Pk. */
  readonly order?: Formula;
  /** `lumped` also takes sources and initial data at the nodes. */
  readonly mass?: "consistent" | "lumped";
  /** How the initial data enter the finite element space. */
  readonly projection?: "l2" | "ritz" | "nodal";
  /** The method in space. Default `galerkin`. */
  readonly method?: "galerkin" | "nitsche" | "mixed" | "h1" | "h-1" | "nonsymmetric";
  /** With `nitsche`: a multiple of the penalty that is known to be safe. Default 1. */
  readonly penalty?: Formula;
}

/** A problem, as in a problem file. */
export interface Problem {
  /** Where an editor finds the JSON Schema. It has no effect on the problem. */
  readonly $schema?: string;
  /** The version of the format. Default 1. */
  readonly version?: 1;
  /** Later shapes are painted over earlier ones. */
  readonly domain: ShapeSpec | readonly ShapeSpec[];
  /** x is the distance from the axis or the centre. */
  readonly symmetry?: "cylindrical" | "spherical";
  /** Named values. A mapping from region names gives a value per region. */
  readonly define?: Readonly<Record<string, Definition | Readonly<Record<string, Definition>>>>;
  /** Such as `dt(u) = div(k*grad(u)) + f`; a system has one for each unknown. */
  readonly equation: string | readonly string[];
  /** The state at t = 0: a formula, or one for each unknown. Default 0. */
  readonly initial?: Formula | Readonly<Record<string, Formula>>;
  /** From a selector to a condition such as `u = 0` or `flux(u) = 5*(20 - u)`. The rest is insulated. */
  readonly boundary?: Readonly<Record<string, string | readonly string[]>>;
  /** The end time, or how to get there. */
  readonly time?: Formula | TimeSpec;
  /** Stop when an unknown first reaches a level anywhere, such as `u = 1` or `u = inf`. */
  readonly until?: string | readonly string[];
  /** Fixes the mesh. What is left open follows from the tolerance. */
  readonly mesh?: MeshSpec;
  /** The elements and the method in space. */
  readonly space?: SpaceSpec;
  /** The wanted error, relative to the size of the solution. Default 1e-4. */
  readonly tolerance?: Formula;
  /** An exact solution, for error norms. */
  readonly exact?: Formula | Readonly<Record<string, Formula>>;
  /** Named formulas of the solution, such as `u(0.5, 0.5)` or `integral(flux(u), left)`. */
  readonly report?: Readonly<Record<string, Formula>>;
}
