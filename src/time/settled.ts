import { complex } from "../linalg/complex.js";
import { addScaled, combine } from "../linalg/vector.js";
import { leftOfBreak, type Run, shortestScale } from "./run.js";

/**
 * For methods that control u alone, when u' = M⁻¹f is wanted too, which magnifies any error in the fast modes.
 * The slope is taken from two more times just before each wanted one, and one solve then puts the fast modes in
 * balance with it.
 */
export function withSettledRates(run: Run): Run {
  const { system, timeline } = run;
  const gaps = run.times.map((t, i) => t - (run.times[i - 1] ?? 0));
  const scale = Math.min(
    shortestScale(run),
    ...timeline.marks.slice(0, 1),
    gaps.reduce((a, b) => Math.min(a, b)),
  );
  const spacing = (t: number): number => Math.max(1e-4 * scale, 1e-9 * t);
  if (run.times.some((t) => spacing(t) > scale / 10)) return run;
  const recent: Float64Array[] = [];
  return {
    ...run,
    times: run.times.flatMap((t) => [t - 2 * spacing(t), t - spacing(t), t]),
    emit({ t, u }) {
      if (recent.push(u) < 3) return;
      const slope = combine(
        [1 / 2, -2, 3 / 2].map((weight) => weight / spacing(t)),
        recent.splice(0),
      );
      const at = leftOfBreak(timeline, t);
      const change = addScaled(system.force(at, u), -1, system.mass(at, slope));
      system.solve(complex(10 / scale), at, change);
      run.emit({ t, u: addScaled(change, 1, u) });
    },
  };
}
