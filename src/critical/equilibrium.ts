// One point of a branch of steady states.
import { Geometry } from "../fem/geometry.js";
import { LagrangeSpace } from "../fem/space.js";
import { excessOf } from "../linalg/anderson.js";
import { complex } from "../linalg/complex.js";
import { addScaled, dot, scale } from "../linalg/vector.js";
import { type Refiner, scaleOf } from "../solve/adaptive/refiner.js";
import type { Rung } from "../solve/adaptive/rungs.js";
import { blockOf } from "../solve/discretisation.js";
import { lagrangeSpaceOf } from "../solve/lookout.js";
import { prepare, type Snapshot, systemOf } from "../solve/prepare.js";
import { attempt, checkPoles } from "../time/newton.js";
import { Extent } from "../time/run.js";
import { StepFailure } from "../time/stepper.js";
import { noiseOf, type System, sizesOf } from "../time/system.js";
import { guessFrom } from "./stretch.js";

const MAX_ITERATIONS = 40;

export interface Equilibrium extends Snapshot {
  /** The eigenvalue of K v = λ M v that is nearest to zero. It vanishes at a fold, and counts as infinite where the problem is linear. */
  readonly rate: number;
}

/**
 * Newton's method without damping. Its corrections at least halve on the way to the nearest solution, even at a
 * fold, so one that does not shrink means that there is none, or a leap to another branch.
 */
function corrected(system: System, guess: Float64Array): Float64Array {
  let [u, magnitudes, last] = [guess, sizesOf(system, guess), [] as number[]];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    system.linearise?.(0, u);
    const step = system.force(0, u);
    system.solve(complex(0), 0, step);
    const next = addScaled(u.slice(), 1, step);
    checkPoles(system, 0, u, next);
    const [sizes, noise] = [sizesOf(system, step), noiseOf(system, { t: 0, u }, 0)];
    magnitudes = sizesOf(system, next).map((size, i) => Math.max(size, magnitudes[i]));
    const wanted = magnitudes.map((size, i) => 1e-10 * size + 100 * noise[i]);
    const length = excessOf(sizes, wanted);
    if (length <= 1) return next;
    // An unknown that the others drive may first move in the second iteration.
    if (iteration > 0 && !(length <= (iteration === 1 ? 1 : 0.75) * excessOf(last, wanted))) break;
    [u, last] = [next, sizes];
  }
  throw new StepFailure("Newton's method does not contract");
}

/** By inverse iteration with the last factor. Only near a fold need it be accurate, and there it is quick. */
function leastRate(system: System): number {
  if (!system.linearise) return Infinity;
  let v: Float64Array = new Float64Array(system.size).map((_, i) => 1 + Math.sin(i * i + 1) / 2);
  let rate = Infinity;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const w = system.mass(0, scale(v, 1 / Math.sqrt(dot(v, v))));
    system.solve(complex(0), 0, w);
    const before = rate;
    [rate, v] = [Math.sign(dot(v, w)) / Math.sqrt(dot(w, w)), w];
    if (Math.abs(rate - before) <= 1e-8 * Math.abs(rate)) break;
  }
  return rate;
}

/** Tells whether the mesh has changed. */
function refines(refiner: Refiner, space: LagrangeSpace, u: Float64Array): boolean {
  const scales = Array.from({ length: u.length / space.size }, (_, block) =>
    scaleOf(new Extent().include(blockOf(space, u, block))),
  );
  return refiner.adapt(refiner.excess(space, u, scales), false);
}

/** The steady state next to a known one, resolved as the rung demands, if there is one. */
export function equilibriumNear(known: Snapshot, { model, mesh, refiner }: Rung): Equilibrium | undefined {
  const { order } = model.space;
  // Close to the fold, a coarser mesh than that of the known state may have no solution.
  while (refiner && refiner.mesh.zones.length < known.on.setup.geometry.cellCount) {
    const space = new LagrangeSpace(new Geometry(refiner.mesh, order, model.symmetry), order);
    if (!refines(refiner, space, guessFrom(known, space))) break;
  }
  for (let state = known; ; ) {
    const on = prepare(model, refiner?.mesh ?? mesh, state === known ? undefined : state.on);
    const [system, space] = [systemOf(on), lagrangeSpaceOf(on)];
    try {
      if (model.time && !system.autonomous) return undefined;
      const u = attempt(() => corrected(system, guessFrom(state, space)));
      if (u instanceof StepFailure) return undefined;
      state = { t: 0, u, on };
      if (!refiner || !refines(refiner, space, u)) return { ...state, rate: leastRate(system) };
    } finally {
      on.discretisation.system.free();
    }
  }
}
