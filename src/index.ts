export { critical } from "./critical/critical.js";
export type { Critical, CriticalOptions } from "./critical/types.js";
export { ComputationError, InputError, type Place, type Position } from "./errors.js";
export type { Field } from "./fem/field.js";
export type { Sampled } from "./fem/sampled.js";
export { mlf } from "./formula/mittag-leffler.js";
export type { Facet, Mesh } from "./mesh/mesh.js";
export { type MeshSummary, summariseMesh } from "./mesh/summary.js";
export type {
  Definition,
  Formula,
  MeshSpec,
  Problem,
  ShapeSpec,
  SpaceSpec,
  TimeSpec,
} from "./problem/problem.js";
export { type Assembled, assemble, createMesh, type Matrix } from "./solve/layers.js";
export type { Norms } from "./solve/norms.js";
export type { Event, Frame, Result, SolveOptions } from "./solve/result.js";
export { solve } from "./solve/solve.js";
export { study } from "./study/study.js";
export type { Convergence, Level, Orders, Study, StudyOptions } from "./study/types.js";
export { sweep } from "./sweep/sweep.js";
export type { Run, Sweep, SweepOptions } from "./sweep/types.js";
