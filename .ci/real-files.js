// Runs the command on real outlines and meshes, which belong to others and so lie outside the project.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

const FOLDER = resolve("../shared/inputs");
if (!existsSync(FOLDER)) {
  console.log("Real files: SKIPPED, because ../shared/inputs is absent.");
  process.exit(0);
}

/** What the refusal of each faulty file must say. */
const CAUSES = {
  "poly/box-open.poly": /enclose nothing/,
  "gmsh/beams-3d.msh": /3D|three dimensions|tetrahedra/,
  "dxf/open-spline.dxf": /\(0, 0\).*\(200, 100\)/,
  "geojson/hourglass.geojson": /crosses itself at \(-45, -2\.5\)/,
};

function caloric(...args) {
  const { status, stdout } = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], {
    encoding: "utf8",
  });
  return { ...JSON.parse(stdout), exit: status };
}

const near = (name, actual, expected, relative) =>
  assert.ok(Math.abs(actual / expected - 1) <= relative, `${name} is ${actual}, not ${expected}`);

function checkNames(mesh, { regions = {}, edgesByTag = {}, segmentsByMarker = {}, physicalNames = [] }) {
  const nameOf = (tag, dimension) =>
    physicalNames
      .find((entry) => entry.dim === dimension && entry.tag === Number(tag))
      ?.name.replace(/^all$/, "all_") ?? `${dimension === 2 ? "region" : "boundary"}${tag}`;
  const areas = Array.isArray(regions)
    ? regions.map(({ values, area }) => [values[0], area])
    : Object.entries(regions).map(([tag, { area }]) => [tag, area]);
  for (const tag of new Set(areas.map(([own]) => own))) {
    const area = areas.reduce((sum, [own, part]) => sum + (own === tag ? part : 0), 0);
    near(nameOf(tag, 2), mesh.regions[nameOf(tag, 2)], area, 1e-9);
  }
  for (const tag of Object.keys({ ...edgesByTag, ...segmentsByMarker }).filter((own) => own !== "0"))
    assert.ok(mesh.boundaries[nameOf(tag, 1)] > 0, `${nameOf(tag, 1)} is missing`);
}

/** An insulated body keeps its heat, and gains what a uniform source and its outline supply. */
function checkHeat(file, area) {
  const length = Math.sqrt(area);
  const problem = {
    domain: { file },
    equation: `dt(u) = ${area}*lap(u) + 3`,
    initial: 1,
    boundary: { all: `flux(u) = ${length}*t` },
    time: 0.02,
    report: {
      mean: "integral(u)/integral(1)",
      area: "integral(1)",
      shore: "integral(1, all)",
      coldest: "min(u)",
    },
  };
  writeFileSync("out/real.json", JSON.stringify(problem));
  const { report, reason } = caloric("solve", "out/real.json");
  assert.equal(reason, undefined);
  near("the area of the elements", report.area, area, 1e-4);
  near("the heat supplied", report.mean - 1.06, (0.0002 * length * report.shore) / report.area, 1e-3);
  // A coarse mesh undershoots, but by less than what the outline has supplied.
  assert.ok(Math.abs(report.coldest - 1.06) < report.mean - 1.06, `the coldest point has ${report.coldest}`);
}

mkdirSync("out", { recursive: true });
const { files } = JSON.parse(readFileSync(`${FOLDER}/index.json`, "utf8"));
for (const { file, expected } of files) {
  const mesh = caloric("mesh", `${FOLDER}/${file}`);
  console.log(`${file}: ${mesh.reason ?? `${mesh.triangles} triangles`}`);
  assert.equal(mesh.exit, expected === "reject" ? 2 : 0);
  if (expected === "reject") {
    assert.match(mesh.reason, CAUSES[file]);
    continue;
  }
  const area = expected.areaCurved ?? expected.area;
  if (area === undefined) assert.equal(mesh.vertices, expected.nodes);
  else {
    near("the area", mesh.area, area, /\.(svg|dxf)$/.test(file) ? 1e-5 : 1e-9);
    assert.equal(mesh.holes, expected.holes);
  }
  checkNames(mesh, expected);
  checkHeat(`${FOLDER}/${file}`, mesh.area);
}
console.log(`Real files: all ${files.length} are read and solved, or refused with their cause.`);
