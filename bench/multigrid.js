/** Counts the cycles of multigrid on a small and a large mesh. Run `npm run build && node bench/multigrid.js`. */
import { loadKernel } from "../dist/linalg/kernel.js";
import { readModel } from "../dist/problem/model.js";
import { meshOf } from "../dist/solve/meshing.js";
import { structureOf } from "../dist/solve/multigrid.js";
import { prepare } from "../dist/solve/prepare.js";
import { CASES, problemOf, solveShifted } from "../test/multigrid-cases.js";

async function measure(name, n) {
  const model = await readModel(problemOf(name, n));
  const { space, system } = prepare(model, meshOf(model.domain)).discretisation;
  const { iterative } = system;
  const cycles = (re, im) => {
    const before = iterative.work.cycles;
    solveShifted(system, re, im);
    return iterative.work.cycles - before;
  };
  const { cycle } = iterative.factor(structureOf(space, system, 1 / 10).model.values);
  const kappa = system.isSymmetric(0) ? cycle.contraction(40).toFixed(2) : "";
  const row = [system.size.toLocaleString("en"), kappa, cycles(10), cycles(30, 40)];
  system.free();
  return row;
}

await loadKernel();
console.log("| Problem | Unknowns | κ | Cycles, σ = 10 | Cycles, σ = 30 + 40i |");
console.log("| --- | ---: | ---: | ---: | ---: |");
for (const name of CASES) {
  const [small, large] = [await measure(name, 32), await measure(name, 256)];
  console.log(
    `| ${name} | ${small.map((value, i) => (value ? `${value} → ${large[i]}` : "")).join(" | ")} |`,
  );
}
