import { writtenEquations } from "../problem/model.js";
import { blockOf } from "./discretisation.js";
import { type Log, reporterOf } from "./log.js";

/**
 * The errors of a single run: how far each report, or without any each field, moves when the last state is shifted
 * or stretched by the error that the methods in time were allowed.
 */
export function allowedInTime({ model, last, extents }: Log, tolerance: number): Record<string, number> {
  if (!last) return {};
  const { space, system } = last.on.discretisation;
  const allowed = extents.map((extent) => extent.allowed(tolerance));
  if (model.reports.size === 0)
    return Object.fromEntries(writtenEquations(model).map(({ unknown }, block) => [unknown, allowed[block]]));
  const read = (move: (value: number, block: number) => number): number[] => {
    const u = last.u.slice();
    for (const block of allowed.keys())
      blockOf(space, u, block).set(blockOf(space, u, block).map((value) => move(value, block)));
    return reporterOf(last.on).readIfPossible({ t: last.t, u });
  };
  const [plain, ...moved] = [
    read((value) => value),
    read((value, block) => value + allowed[block]),
    read((value, block) => value - tolerance * (value - extents[block].middle)),
  ];
  system.free();
  return Object.fromEntries(
    [...model.reports.keys()].map((name, i) => [
      name,
      Math.max(...moved.map((row) => Math.abs(row[i] - plain[i]) || 0)),
    ]),
  );
}
