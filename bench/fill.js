/** Compares nested dissection with Eigen's AMD. Run `npm run build && node bench/fill.js`. */
import { eliminationTree } from "../dist/linalg/elimination.js";
import { loadKernel } from "../dist/linalg/kernel.js";
import { fillReducingOrder, minimumDegreeOrder } from "../dist/linalg/ordering.js";
import { patternOf } from "../dist/linalg/sparse.js";
import { awkwardDomains, grid, interval, unstructured, withDegree } from "../test/support/direct-meshes.js";

const cases = {
  "Square grid, P1": () => grid(500),
  "Unstructured square, P1": () => unstructured(500),
  "Small unstructured square, P1": () => unstructured(50),
  "Square grid, P2": () => withDegree(grid(250), 2),
  "Unstructured square, P2": () => withDegree(unstructured(250), 2),
  "Unstructured square, P4": () => withDegree(unstructured(100), 4),
  "Unstructured square, P10": () => withDegree(unstructured(30), 10),
  ...Object.fromEntries(
    Object.entries(awkwardDomains).map(([name, make]) => [
      `${name[0].toUpperCase()}${name.slice(1)}, P1`,
      () => make(400),
    ]),
  ),
  "Interval, P4": () => interval(10_000, 4),
};

/** The entries of L, and the sum of its squared column counts, to which the work is proportional. */
function cost(pattern, order) {
  const { counts } = eliminationTree(pattern, order);
  return { entries: counts.reduce((sum, c) => sum + c, 0), work: counts.reduce((sum, c) => sum + c * c, 0) };
}

await loadKernel();
console.log("| Mesh | Unknowns | Entries of L per unknown | Entries ÷ AMD's | Operations ÷ AMD's |");
console.log("|---|--:|--:|--:|--:|");
for (const [name, make] of Object.entries(cases)) {
  const mesh = make();
  const pattern = patternOf(mesh.size, mesh.groups, mesh.width);
  const ours = cost(pattern, fillReducingOrder(pattern, mesh));
  const amd = cost(pattern, minimumDegreeOrder(pattern));
  const figures = [
    mesh.size.toLocaleString("en"),
    (ours.entries / mesh.size).toFixed(1),
    (ours.entries / amd.entries).toFixed(2),
    (ours.work / amd.work).toFixed(2),
  ];
  console.log(`| ${name} | ${figures.join(" | ")} |`);
}
