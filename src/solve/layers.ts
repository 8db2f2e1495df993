import { InputError } from "../errors.js";
import { print } from "../formula/expression.js";
import { loadKernel } from "../linalg/kernel.js";
import type { Mesh } from "../mesh/mesh.js";
import { isLinear, readDomain, readModel } from "../problem/model.js";
import type { Problem } from "../problem/problem.js";
import { meshOf } from "./meshing.js";
import { prepare } from "./prepare.js";
import type { SolveOptions } from "./result.js";
import { checkUnknowns } from "./size.js";

type Options = Pick<SolveOptions, "directory">;

/** The mesh of a problem, which needs no equation for this. */
export async function createMesh(
  problem: Partial<Problem> & Pick<Problem, "domain">,
  options: Options = {},
): Promise<Mesh> {
  return meshOf(await readDomain(problem, options.directory));
}

/** Compressed sparse rows: row i has `values[k]` in `columns[k]`, for k from `rowStart[i]` up to `rowStart[i + 1]`. */
export interface Matrix {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** M u' + K u = F for the free unknowns, and u = `fixedValues` for those in `fixed`. */
export interface Assembled {
  readonly mesh: Mesh;
  /** Where each unknown lives: `mesh.dimension` coordinates for each. */
  readonly nodes: Float64Array;
  /** The matrices and the load have all their rows and columns, those of fixed unknowns too. */
  readonly mass: Matrix;
  readonly stiffness: Matrix;
  readonly load: Float64Array;
  readonly fixed: Int32Array;
  readonly fixedValues: Float64Array;
  /** Absent in a steady problem. */
  readonly initial?: Float64Array;
}

/** The matrices and vectors of a problem, at `options.time` (default 0). */
export async function assemble(
  problem: Problem,
  options: Options & { readonly time?: number } = {},
): Promise<Assembled> {
  const [model] = await Promise.all([readModel(problem, options.directory), loadKernel()]);
  const { powers, reaction, nonlocal, unknown, place } = model.equation;
  if (powers) {
    throw new InputError("fraclap has no sparse matrix to assemble", {
      place,
      hint: `Assemble the problem with lap(${unknown}), and take the power of that operator.`,
    });
  }
  if (reaction) {
    throw new InputError(`the source ${print(reaction)} is not part of the matrices`, {
      place,
      hint: "Assemble the problem without it.",
    });
  }
  if (!isLinear(model) || model.equations.length > 1 || nonlocal)
    throw new InputError("only one linear equation of second order can be assembled", { place });
  const mesh = meshOf(model.domain, 0, (cells) => checkUnknowns(model, cells));
  const { system, space, initial } = prepare(model, mesh).discretisation;
  const { pattern, mass, stiffness, load } = system.operators;
  const { time: t = 0 } = options;
  try {
    return {
      mesh,
      nodes: space.nodes,
      mass: { ...pattern, values: mass.at(t) },
      stiffness: { ...pattern, values: stiffness.at(t) },
      load: load.at(t),
      fixed: system.fixed.dofs,
      fixedValues: system.fixed.values.at(t),
      ...(model.time && { initial: initial() }),
    };
  } finally {
    system.free();
  }
}
