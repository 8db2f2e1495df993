// Holds results against the true values.

export const TOLERANCES = [1e-3, 1e-5, 1e-7];

/** Whether the true values are known ten times better than the tolerance asks. */
export const isKnownTo = (entry, tolerance) => 10 * entry.accuracy <= tolerance;

function compare(name, { value, size }, computed, estimate, accuracy, tolerance) {
  const error = Number.isFinite(computed) ? Math.abs(computed - value) : Number.POSITIVE_INFINITY;
  const doubt = accuracy * size;
  return {
    name,
    error,
    estimate,
    /** The true error over the allowed one. */
    share: error / (tolerance * size),
    covered: estimate >= error - doubt,
    /** The estimate over the true error, where that stands out from the doubt about the true value. */
    ratio: estimate !== undefined && error > doubt ? estimate / error : undefined,
  };
}

/** Solves a case at a tolerance. A run claims the tolerance unless it fails or throws. */
export async function judge(solve, entry, tolerance) {
  const start = performance.now();
  const result = await solve({ ...entry.problem, tolerance }).catch((error) => ({
    status: "failed",
    reason: `${error.name}: ${error.message}`,
  }));
  const seconds = (performance.now() - start) / 1000;
  const { status, reason, dofs, report, error, event } = result;
  const numbers = Object.entries(entry.truth).map(([name, truth]) =>
    compare(name, truth, report?.[name], error?.[name], entry.accuracy, tolerance),
  );
  if (entry.event) {
    const truth = { value: entry.event, size: entry.event };
    numbers.push(compare("event", truth, event?.time, event?.error, entry.accuracy, tolerance));
  }
  return {
    status,
    reason,
    dofs,
    seconds,
    numbers,
    claims: status !== "failed",
    within: numbers.every(({ share }) => share <= 1),
    covered: numbers.every(({ covered }) => covered),
  };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The four figures by which a set of runs is judged, each in words and with whether it meets its target. */
export function figuresOf(runs) {
  const claiming = runs.filter(({ claims }) => claims);
  const within = claiming.filter((run) => run.within);
  const covered = runs.filter((run) => run.covered);
  const ratios = runs.flatMap(({ numbers }) => numbers.flatMap(({ ratio }) => ratio ?? []));
  const middle = median(ratios);
  const part = (some) =>
    `${some.length} of ${runs.length} runs, ${((100 * some.length) / runs.length).toFixed(1)}%`;
  return [
    {
      met: within.length === claiming.length,
      text: `the error is within the tolerance in ${within.length} of the ${claiming.length} runs that claim so (target all)`,
    },
    {
      met: 100 * claiming.length >= 95 * runs.length,
      text: `the tolerance is claimed in ${part(claiming)} (target 95%)`,
    },
    {
      met: 100 * covered.length >= 90 * runs.length,
      text: `the estimates cover the errors in ${part(covered)} (target 90%)`,
    },
    {
      met: middle < 30,
      text: `the median of estimate over error is ${middle.toPrecision(3)}, among ${ratios.length} numbers (target under 30)`,
    },
  ];
}
