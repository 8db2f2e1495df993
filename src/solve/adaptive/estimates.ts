// The errors of the finest run, from the way in which the runs of a ladder differ.
import { diverging, missed } from "../shortfall.js";
import type { Difference } from "./agreement.js";

/** Differences that keep their sign and this part of their size over three rungs, in a number that grows, show no limit. */
const PERSISTENT = 0.6;
/** Two runs may agree on one number by chance, so each gets this part of the largest relative difference. */
const SHARED = 0.005;
/** They may also share an error far below the tolerance, as from the same steps. */
const UNSEEN = 3e-4;

export interface Estimate extends Pick<Difference, "of" | "name" | "allowed"> {
  /** At the end. */
  readonly error: number;
  /** The largest at any saved time, over the allowed one. */
  readonly excess: number;
  /** The values on the last rungs, if they have no limit. */
  readonly diverges?: readonly number[];
}

const excessOf = ({ largest, allowed }: Difference): number => (largest === 0 ? 0 : largest / allowed);

function divergence(history: readonly Difference[]): number[] | undefined {
  const recent = history.slice(-3);
  const steps = recent.flatMap(({ values }) => (values ? [values[1] - values[0]] : []));
  const persists =
    steps.length === 3 &&
    steps[2] * (recent[2].values?.[1] ?? 0) > 0 &&
    steps.slice(1).every((step) => step / steps[0] > PERSISTENT);
  const matters = recent.every(
    ({ final, allowed, values }) => final > Math.max(allowed, 1e-9 * Math.abs(values?.[1] ?? 0)),
  );
  return persists && matters
    ? recent.flatMap(({ values = [] }, i) => values.slice(i === 0 ? 0 : 1))
    : undefined;
}

/** How the last rung differs from the one before it. */
export interface Advance {
  readonly dimension: 1 | 2;
  readonly order: number;
  /** Whether the order rose, which gains far more than halving the cells does, above all on intervals. */
  readonly rose: boolean;
  /** Whether cells could not shrink as they should. The error may then fall only as a small power of the order. */
  readonly hindered: boolean;
}

/** If errors fall by ρ from rung to rung, the last is ρ/(1 - ρ) times the last difference. This leaves a margin. */
function factorFor(ratio: number | undefined, { dimension, order, rose, hindered }: Advance): number {
  const doubt = hindered ? 5 * order : 1;
  if (ratio === undefined) return doubt * (rose && dimension === 1 ? 0.7 : 1.25);
  if (rose && ratio < 1 / 5) return doubt / 2;
  return doubt * Math.min(3, Math.max(1, (1.5 * ratio) / Math.max(0, 1 - ratio)));
}

/** `history` holds the differences of each rung from the one before. */
export function estimatesOf(history: readonly (readonly Difference[])[], advance: Advance): Estimate[] {
  const [latest, previous] = [history[history.length - 1], history.at(-2)];
  const own = ({ of, name }: Difference): Difference[] =>
    history.flat().filter((other) => other.of === of && other.name === name);
  const diverging = latest.map((difference) => divergence(own(difference)));
  const skipped = new Set(latest.filter((_, i) => diverging[i]).map(({ name }) => name));
  const [now, before] = [latest, previous ?? []].map((all) =>
    Math.max(0, ...all.filter(({ name }) => !skipped.has(name)).map(excessOf)),
  );
  const factor = factorFor(before > 0 && Number.isFinite(before) ? now / before : undefined, advance);
  return latest.map((difference, i) => {
    const { of, name, final, allowed } = difference;
    const floor = Number.isFinite(allowed)
      ? allowed * Math.min(0.3, Math.max(UNSEEN, SHARED * factor * now))
      : 0;
    const error = Math.max(factor * final, floor);
    return { of, name, allowed, error, excess: factor * excessOf(difference), diverges: diverging[i] };
  });
}

/** Whether finer runs have nothing more to give. */
export const areSettled = (estimates: readonly Estimate[]): boolean =>
  estimates.every(({ excess, diverges }) => excess <= 1 || diverges);

/** Why the tolerance is not met, if it is not. */
export function shortfallOf(
  estimates: readonly Estimate[] | undefined,
  tolerance: number,
  obstacle?: string,
): string | undefined {
  const cause = obstacle ? `, and ${obstacle}` : "";
  if (!estimates) return `${missed(tolerance)}: there is no finer run to compare with${cause}`;
  const endless = estimates.flatMap(({ name, diverges }) => (diverges ? diverging(name, diverges) : []));
  const [worst] = estimates
    .filter(({ excess, diverges }) => excess > 1 && !diverges)
    .sort((a, b) => b.excess - a.excess);
  const how =
    worst &&
    (Number.isFinite(worst.excess)
      ? `may be off by ${+(worst.excess * tolerance).toPrecision(2)} of its size`
      : "still changes between the two finest runs");
  return (
    [...endless, ...(worst ? [`${missed(tolerance)}: ${worst.name} ${how}${cause}`] : [])].join("; ") ||
    undefined
  );
}
