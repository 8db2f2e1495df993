// Where a steady problem loses its solution.
import { ComputationError, InputError } from "../errors.js";
import type { Model } from "../problem/model.js";
import { rungOf } from "../solve/adaptive/rungs.js";
import { runCourse } from "../solve/course.js";
import { Log } from "../solve/log.js";
import { prepare } from "../solve/prepare.js";
import type { Anchor } from "./branch.js";
import type { Family } from "./family.js";
import { type Findings, ofFold, spanning } from "./findings.js";
import { foldFrom } from "./fold.js";

function solutionAt(family: Family, value: number): Promise<Anchor | undefined> {
  return family.at(value, (model) => {
    const rung = rungOf({ ...model, reports: new Map(), quantities: new Map() }, 0);
    if (!rung) return undefined;
    const log = new Log(rung.model);
    runCourse(prepare(rung.model, rung.mesh), log, { ...rung, tolerance: model.tolerance, depth: 0 });
    family.tell(`${family.named(value)}: ${log.last ? "has a" : "has no"} steady state`);
    return log.last && { ...log.last, value };
  });
}

export async function steadyLimit(family: Family, model: Model): Promise<Findings> {
  const linear = await family.isLinear();
  if (linear || model.equation.powers) {
    throw new InputError(
      linear ? "a linear steady problem has no fold" : "folds are not followed with fraclap",
      { place: { path: ["equation"] }, hint: "Write the equation with a derivative in time, and add until." },
    );
  }
  const [low, high] = family.ends;
  let whole = false;
  for (const [from, to] of [
    [low, high],
    [high, low],
  ]) {
    const start = await solutionAt(family, from);
    if (!start) continue;
    try {
      const found = await foldFrom(family, start, to);
      if (typeof found !== "number") return ofFold(found, family);
      whole = found === to;
      if (whole) continue;
      const reason = `the steady states cannot be followed beyond ${family.named(found)}, where there is no fold; the branch may fork or end there`;
      return { reason, ...spanning(found, to), method: "fold" };
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
      return { reason: error.message, ...spanning(low, high), method: "fold" };
    }
  }
  const ends = `${family.named(low)} and ${family.named(high)}`;
  throw whole
    ? new InputError(`both ${ends} have a steady state, with no fold between them`, {
        hint: "Widen the range.",
      })
    : new InputError(`for both ${ends} no steady state is found`, {
        hint: 'Widen the range, or give a guess under "initial".',
      });
}
