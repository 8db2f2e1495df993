// Has Gmsh, meshio and FreeFEM read the meshes that the command writes, and compares counts, sizes and names.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = "out/peers";
/** Debian's, which has its meshio. */
const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

const DOMAINS = {
  curved: [
    { rectangle: [0, 0, 2, 1] },
    { circle: [0.5, 0.5, 0.3], name: "pipe", cut: true },
    { ellipse: [1.4, 0.5, 0.4, 0.3], name: "core" },
  ],
  straight: [
    { rectangle: [0, 0, 2, 1], name: "plate" },
    {
      polygon: [
        [3, 0],
        [4, 0],
        [3, 1],
      ],
      name: "Fläche 2",
    },
  ],
  unnamed: { circle: [0, 0, 1] },
  rod: [{ interval: [0, 1], name: "steel" }, { interval: [2, 4] }],
};

function run(command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8" });
  assert.equal(status, 0, `${command} ${args.join(" ")} failed: ${error ?? stdout + stderr}`);
  return { stdout, stderr };
}

function compare(found, expected, tolerance, where) {
  if (typeof expected === "number") {
    const allowed = Number.isInteger(expected) && /vertices|triangles/.test(where) ? 0 : tolerance * expected;
    return assert.ok(Math.abs(found - expected) <= allowed, `${where} is ${found}, not ${expected}`);
  }
  assert.deepEqual(Object.keys(found).sort(), Object.keys(expected).sort(), where);
  for (const key of Object.keys(expected)) compare(found[key], expected[key], tolerance, `${where}: ${key}`);
}

const byMeshio = (file) => JSON.parse(run(PYTHON, ".ci/peers.py", file).stdout);

function add(table, names, size) {
  for (const name of names) table[name] = (table[name] ?? 0) + size;
}

/** Gmsh saves the mesh in its format 2.2, in which each element stands once for each of its groups. */
function byGmsh(file, dimension) {
  const copy = `${file}.22.msh`;
  const { stdout, stderr } = run("gmsh", file, "-save", "-format", "msh22", "-o", copy);
  assert.doesNotMatch(stdout + stderr, /Warning|Error/);
  const text = readFileSync(copy, "utf8");
  const section = (name) => text.split(`$${name}\n`)[1]?.split("\n$End")[0].split("\n").slice(1) ?? [];
  const numbers = (line) => line.split(" ").map(Number);
  const names = new Map(section("PhysicalNames").map((line) => line.match(/(.*) "(.*)"/).slice(1)));
  const points = new Map(
    section("Nodes")
      .map(numbers)
      .map(([tag, ...point]) => [tag, point]),
  );
  const length = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);
  const area = (a, b, c) => ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  const kinds = {
    15: [0, () => 1],
    1: [1, length],
    8: [1, (a, b, m) => (4 * (length(a, m) + length(m, b)) - length(a, b)) / 3],
    2: [2, area],
    9: [2, (a, b, c, p, q, r) => area(a, b, c) + (4 / 3) * (area(a, p, b) + area(b, q, c) + area(c, r, a))],
  };
  const [cells, regions, boundaries] = [new Map(), {}, {}];
  for (const [, type, , group, , ...nodes] of section("Elements").map(numbers)) {
    const [own, measure] = kinds[type];
    const size = measure(...nodes.map((node) => points.get(node)));
    if (own === dimension) cells.set(nodes.slice(0, dimension + 1).join(), size);
    if (group !== 0) add(own === dimension ? regions : boundaries, [names.get(`${own} ${group}`)], size);
  }
  const vertices = new Set([...cells.keys()].flatMap((key) => key.split(","))).size;
  return {
    vertices,
    triangles: cells.size,
    area: [...cells.values()].reduce((a, b) => a + b),
    regions,
    boundaries,
  };
}

/** `table` is what the command printed: kind, label and names. */
function byFreefem(file, table) {
  const labels = [...table.matchAll(/^ +(region|boundary) +(\d+) +(.*)$/gm)];
  const sizes = labels.map(([, kind, label]) => `int${kind === "region" ? 2 : 1}d(Th, ${label})(1.)`);
  const values = ["Th.nv", "Th.nt", "Th.area", ...sizes].map((value) => `<< " " << ${value}`).join(" ");
  writeFileSync(
    `${file}.edp`,
    `mesh Th = readmesh("${file}");\ncout.precision(15);\ncout << "found" ${values} << endl;\n`,
  );
  const { stdout } = run("FreeFem++-nw", "-v", "0", "-ne", `${file}.edp`);
  const [vertices, triangles, area, ...found] = stdout
    .match(/^found (.*)/m)[1]
    .split(" ")
    .map(Number);
  const [regions, boundaries] = [{}, {}];
  for (const [i, [, kind, , names]] of labels.entries()) {
    add(kind === "region" ? regions : boundaries, names.split(", "), found[i]);
  }
  return { vertices, triangles, area, regions, boundaries };
}

mkdirSync(FOLDER, { recursive: true });
for (const [name, domain] of Object.entries(DOMAINS)) {
  const stem = `${FOLDER}/${name}`;
  writeFileSync(`${stem}.json`, JSON.stringify({ domain, mesh: { size: 0.05 } }));
  const write = (file) =>
    run(process.execPath, "dist/cli/main.js", "mesh", `${stem}.json`, "--json", "--out", file);
  const { vertices, triangles, area, regions, boundaries } = JSON.parse(write(`${stem}.msh`).stdout);
  const expected = { vertices, triangles, area, regions, boundaries };
  const curved = ["curved", "unnamed"].includes(name);
  const tolerance = curved ? 1e-5 : 1e-12;
  compare(byGmsh(`${stem}.msh`, name === "rod" ? 1 : 2), expected, tolerance, `Gmsh on ${name}.msh`);
  // In a Gmsh file, meshio keeps one group per name: the region, if it is also a boundary.
  const unshared = Object.fromEntries(Object.entries(boundaries).filter(([key]) => !(key in regions)));
  compare(byMeshio(`${stem}.msh`), { ...expected, boundaries: unshared }, tolerance, `meshio on ${name}.msh`);
  write(`${stem}.vtu`);
  compare(byMeshio(`${stem}.vtu`), expected, tolerance, `meshio on ${name}.vtu`);
  if (name === "rod") continue;
  const file = `${stem}.freefem.msh`;
  compare(byFreefem(file, write(file).stderr), expected, curved ? 5e-3 : 1e-12, `FreeFEM on ${name}`);
}
console.log(`Peers: Gmsh, meshio and FreeFEM agree on ${Object.keys(DOMAINS).length} meshes.`);
