// Where the outcome of a run changes.
import { ComputationError, InputError, shown } from "../errors.js";
import type { Model } from "../problem/model.js";
import { Bisection } from "./bisection.js";
import type { Family } from "./family.js";
import { type Findings, ofFold, spanning } from "./findings.js";
import { type Converged, foldFrom, passesLevel } from "./fold.js";
import { type Runs, reaches, type Trial } from "./runs.js";

function sameOutcome(family: Family, [low, high]: readonly Trial[]): InputError {
  const [a, b] = [family.named(low.value), family.named(high.value)];
  if (low.outcome === "undecided" || high.outcome === "undecided") {
    return new InputError(`neither ${a} nor ${b} reaches the level by the end time`, {
      hint: "Widen the range, or leave out the end time.",
    });
  }
  return new InputError(`both ${a} and ${b} ${reaches(low) ? "reach the level" : "settle"}`, {
    hint: "Widen the range, so that one end reaches the level and the other settles.",
  });
}

/** An end may be so near the threshold that the coarsest rung takes it for the other side. */
async function bracketOf(family: Family, runs: Runs): Promise<Bisection> {
  await runs.calibrate();
  for (let rung = 0; ; rung++) {
    const pair = [await runs.at(family.ends[0], rung), await runs.at(family.ends[1], rung)] as const;
    if (reaches(pair[0]) !== reaches(pair[1])) return new Bisection(family, runs, pair, rung);
    if (rung > 0) throw sameOutcome(family, pair);
  }
}

/** The fold of the branch on which one end has settled, unless that branch meets a level before. */
async function foldBetween(family: Family, pair: readonly Trial[]): Promise<Converged | undefined> {
  const [{ last }, { value: end }] = reaches(pair[0]) ? pair.toReversed() : pair;
  if (!last || last.on.setup.model.equation.powers || (await family.isLinear())) return undefined;
  try {
    const fold = await foldFrom(family, last, end);
    return typeof fold === "number" || !fold.met || passesLevel(fold) ? undefined : fold;
  } catch (error) {
    if (error instanceof ComputationError) return undefined;
    throw error;
  }
}

/** The values on both sides of a fold, if the run before it settles and the run beyond it reaches the level. */
async function confirmed(
  { value, error, values, nodes }: Converged,
  runs: Runs,
  { ends: [least, most] }: Family,
  allowed: number,
): Promise<[number, number] | undefined> {
  const margin = Math.max(allowed, 4 * error);
  const rung = values.findIndex((own) => Math.abs(own - value) <= margin / 4);
  const bracket: [number, number] = [Math.max(least, value - margin), Math.min(most, value + margin)];
  const [before, beyond] = value > nodes[0].value ? bracket : bracket.toReversed();
  if ((await runs.at(before, rung, true)).outcome !== "settles") return undefined;
  return reaches(await runs.at(beyond, rung, true)) ? bracket : undefined;
}

function ofBisection({ pair }: Bisection, family: Family, { time }: Model): Findings {
  const by = pair.some(({ outcome }) => outcome === "undecided") ? time?.end : undefined;
  if (by !== undefined) {
    family.warnings.add(
      `The value is that for reaching the level by t = ${shown(by)}. The runs next to it have not settled by then, and may reach it later.`,
    );
  }
  const bracket = [pair[0].value, pair[1].value] as const;
  const side = reaches(pair[0]) ? "below" : "above";
  return { ...spanning(...bracket), method: "bisection", side, bracket, ...(by !== undefined && { by }) };
}

export async function threshold(family: Family, runs: Runs, model: Model): Promise<Findings> {
  const { tolerance, until, equation } = model;
  if (until.length === 0) {
    throw new InputError('"until" is missing, so there is no outcome that could change', {
      place: { path: [] },
      hint: `Add a level, such as until: ${equation.unknown} = 1 or until: ${equation.unknown} = inf.`,
    });
  }
  let bisection: Bisection | undefined;
  let fold: Converged | undefined;
  let reason: string | undefined;
  try {
    bisection = await bracketOf(family, runs);
    fold = await foldBetween(family, bisection.pair);
    const bracket = fold && (await confirmed(fold, runs, family, tolerance * family.sizeOf(fold.value)));
    if (fold && bracket) return { ...ofFold(fold, family), bracket };
    await bisection.converge(tolerance);
  } catch (error) {
    if (!(error instanceof ComputationError)) throw error;
    reason = error.message;
  }
  if (fold) {
    family.warnings.add(
      `The steady states fold at ${family.named(fold.value)}, but runs do not confirm that the outcome changes there.`,
    );
  }
  if (!bisection) return { reason, ...spanning(...family.ends), method: "bisection" };
  return { ...(reason && { reason }), ...ofBisection(bisection, family, model) };
}
