import { ComputationError } from "../errors.js";
import { complex } from "../linalg/complex.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import { checkFinite, Extent, endOf, leftOfBreak, peaksOf, type Run, shortestScale } from "./run.js";
import { solveSmall } from "./small.js";
import { type Input, Subspace } from "./subspace.js";

// Galerkin projection on the rational Krylov space of the inputs (Ruhe 1984; van den Eshof and Hochbruck
// 2006). A few real factorisations span the slow and the fast modes, and the small projected system is
// solved in their place. The space grows until the result stops changing.

/** The most vectors, and the most numbers that they may hold together. */
const LIMIT = { vectors: 160, numbers: 2e8 };
/** One shift σ serves the times from about 1/σ to SPAN/σ. */
const SPAN = 200;

function shiftsFor(run: Run, order: number): number[] {
  const [longest, shortest] = [endOf(run), shortestScale(run)];
  const count = Math.max(1, Math.ceil((order * Math.log(longest / shortest)) / Math.log(SPAN)));
  return Array.from(
    { length: count },
    (_, i) => (12 / (longest * (shortest / longest) ** ((i + 0.5) / count))) ** order,
  );
}

/** The part of each input that acts on the constraints becomes a lift ℓ with Mℓ = 0, and leaves the load -Kℓ. */
function lifted({ system, ...run }: Run, inputs: readonly Input[]): (Input & { lift?: Float64Array })[] {
  const t = endOf(run);
  return inputs.map(({ signal, vector: whole }) => {
    const vector = whole.slice();
    system.constrain(vector, t, run.initial, 0);
    const lift = addScaled(whole.slice(), -1, vector);
    if (maxNorm(lift) === 0) return { signal, vector };
    system.solveMass(t, lift);
    addScaled(vector, -1, system.stiffness(t, lift));
    system.constrain(vector, t, run.initial, 0);
    return { signal, vector, lift };
  });
}

/** The indices of the few largest values. */
const largest = (values: readonly number[], count: number): number[] =>
  [...values.keys()].sort((i, j) => values[j] - values[i]).slice(0, count);

const sumNorm = (y: Float64Array): number => y.reduce((sum, value) => sum + Math.abs(value), 0);

export interface KrylovOptions {
  /** Whether K is symmetric, and whether it also has no negative eigenvalue. */
  readonly symmetric: boolean;
  readonly decaying: boolean;
  /** The order of the derivative D. */
  readonly order: number;
  readonly tolerance: number;
}

/**
 * Solves M D(u - u₀) + K (u - u₀) = Σ inputs, where M is symmetric and neither M nor K depends on time.
 * Returns false, having emitted nothing, if the tolerance is out of reach.
 */
export function krylov(
  run: Run,
  inputs: readonly Input[],
  { symmetric, decaying, order, tolerance }: KrylovOptions,
): boolean {
  const { system, initial, timeline } = run;
  const end = endOf(run);
  const sources = lifted(run, inputs);
  const space = new Subspace(system, end, sources, symmetric);
  const { basis } = space;
  const shifts = shiftsFor(run, order);
  const times = [...new Set([...run.times, ...peaksOf(run)])].sort((a, b) => a - b);
  const wanted = new Set(run.times);
  const expand = (y: Float64Array, sum: Float64Array): Float64Array =>
    y.reduce((u, c, i) => addScaled(u, c, basis[i]), sum);
  const stateAt = (i: number, y: Float64Array): Float64Array => {
    const t = leftOfBreak(timeline, times[i]);
    return sources.reduce(
      (u, { lift, signal }) => (lift ? addScaled(u, signal(t), lift) : u),
      expand(y, initial.slice()),
    );
  };
  const sizeOf = (u: Float64Array): number => maxNorm(u.subarray(0, system.observed));

  let chains: Float64Array[] = sources.map(({ vector }) => vector.slice());
  let previous: Float64Array[] | undefined;
  for (let round = 0, turn = 0; ; round++) {
    // What has not converged by now has faster parts than was thought.
    if (round >= 6 && round % 3 === 0) shifts.push(SPAN * Math.max(...shifts));
    const passes = Math.max(round === 0 ? 8 : 3, (round === 0 ? 4 : 2) * shifts.length, Math.ceil(turn / 6));
    if (basis.length + passes * chains.length > Math.min(LIMIT.vectors, LIMIT.numbers / system.size))
      return false;
    for (const last = turn + passes; turn < last; turn++) {
      chains = chains.flatMap((v) => {
        system.solve(complex(shifts[turn % shifts.length]), end, v);
        const next = space.add(v);
        return next ? [next] : [];
      });
    }
    // Rounding in the fast rates must not shift the slow ones by a visible amount over the run.
    if (1e-17 * space.fastest * end ** order > Math.max(tolerance, 1e-8)) return false;
    const coordinates: Float64Array[] = [];
    const small = {
      system: space.reduced(system.autonomous),
      initial: new Float64Array(basis.length),
      timeline,
      times,
    };
    try {
      solveSmall(
        { ...small, emit: ({ u }) => coordinates.push(u) },
        order,
        Math.max(tolerance / 50, 1e-13),
        decaying,
      );
    } catch (error) {
      if (error instanceof ComputationError) return false;
      throw error;
    }
    // With no chain left, the space holds the solution exactly.
    let excess = chains.length > 0 ? Number.POSITIVE_INFINITY : 0;
    if (previous && excess) {
      const old = previous;
      const changes = coordinates.map((y, i) =>
        y.map((c, j) => (wanted.has(times[i]) ? c - (old[i][j] ?? 0) : 0)),
      );
      const changeAt = (i: number): number => sizeOf(expand(changes[i], new Float64Array(system.size)));
      const final = stateAt(times.length - 1, coordinates[times.length - 1]);
      const extent = new Extent(system.observed).include(initial).include(final);
      for (const i of largest(coordinates.map(sumNorm), 2)) extent.include(stateAt(i, coordinates[i]));
      const allowed = Math.max(extent.allowed(tolerance / 5), 1e-300);
      // A solution that has decayed keeps its leading digits.
      const atEnd = Math.min(allowed, Math.max((tolerance / 5) * sizeOf(final), extent.allowed(1e-9)));
      excess = Math.max(
        changeAt(times.length - 1) / atEnd,
        ...largest(changes.map(sumNorm), 3).map((i) => changeAt(i) / allowed),
      );
      run.progress?.(Math.min(0.95, Math.max(0, 1 - Math.log(excess) / Math.log(5 / tolerance))));
    }
    previous = coordinates;
    if (!(excess <= 1)) continue;
    times.forEach((t, i) => {
      if (!wanted.has(t)) return;
      const u = stateAt(i, coordinates[i]);
      checkFinite(u, t);
      run.emit({ t, u });
    });
    return true;
  }
}
