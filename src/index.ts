// The whole public interface. All that is exported here is supported for good; `test/interface.test.js` pins it.
export { critical } from "./critical/critical.js";
export type { Critical, CriticalOptions } from "./critical/types.js";
export { ComputationError, InputError } from "./errors.js";
export type { Field } from "./fem/field.js";
export type { Sampled } from "./fem/sampled.js";
export { mlf } from "./formula/mittag-leffler.js";
export type { Mesh } from "./mesh/mesh.js";
export { type MeshSummary, summariseMesh } from "./mesh/summary.js";
export type { Problem, ShapeSpec } from "./problem/problem.js";
export { type Assembled, assemble, createMesh } from "./solve/layers.js";
export type { Frame, Result, SolveOptions } from "./solve/result.js";
export { solve } from "./solve/solve.js";
export { study } from "./study/study.js";
export type { Study, StudyOptions } from "./study/types.js";
export { sweep } from "./sweep/sweep.js";
export type { Sweep, SweepOptions } from "./sweep/types.js";
