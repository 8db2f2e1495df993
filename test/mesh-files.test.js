import { describe, expect, test } from "vitest";
import { InputError } from "../src/errors.js";
import { assemble } from "../src/index.js";
import { generateMesh } from "../src/mesh/generate.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { readShapeFile } from "../src/problem/files.js";
import { rungsOf } from "../src/solve/adaptive/rungs.js";
import { modelOf, solve } from "../src/solve/solve.js";
import {
  ELE,
  FREEFEM,
  gmsh2,
  gmsh4,
  LISTS,
  legacy,
  lines,
  MEDIT,
  msh,
  NODE,
  OFFSETS,
  pairs,
  STRIP,
  vtu,
} from "./support/mesh-samples.js";

const folderOf = (files) => new Map(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)]));

/** Reads the first of the files. */
async function read(files) {
  const warnings = [];
  const shape = await readShapeFile(Object.keys(files)[0], folderOf(files), {
    warn: (w) => warnings.push(w),
  });
  return { ...summariseMesh(shape.mesh), shape, warnings };
}

describe("formats", () => {
  const gmshFiles = [undefined, "LE", "BE"].flatMap((endian) => [
    [`2.2 ${endian ?? "text"}`, gmsh2(endian)],
    [`4.1 ${endian ?? "text"}`, gmsh4(endian)],
  ]);
  test.each(gmshFiles)("Gmsh %s gives an entity the names of all its groups", async (_, file) => {
    const { triangles, regions, boundaries } = await read({ "a.msh": file });
    expect([triangles, regions]).toEqual([2, { region3: 2, other: 2 }]);
    expect(boundaries).toEqual({ "hot side": 1, boundary6: 1 });
  });

  test.each([
    ["FreeFEM", { "a.msh": FREEFEM }],
    ["FreeFEM in UTF-16", { "a.msh": Buffer.from(`\ufeff${FREEFEM.replaceAll("\n", "\r\n")}`, "utf16le") }],
    ["Medit", { "a.mesh": MEDIT }],
    [
      "Triangle with edges",
      { "a.ele": ELE, "a.node": NODE.replaceAll(" 5", " 8"), "a.edge": "2 1\n0 0 3 5\n1 0 2 0" },
    ],
    ...[undefined, "BE"].flatMap((endian) => [
      [`VTK lists ${endian}`, { "a.vtk": legacy("UNSTRUCTURED_GRID", LISTS, endian) }],
      [`VTK offsets ${endian}`, { "a.vtk": legacy("UNSTRUCTURED_GRID", OFFSETS, endian) }],
      [`VTK strips ${endian}`, { "a.vtk": legacy("POLYDATA", STRIP, endian) }],
    ]),
    ...["ascii", "binary", "raw", "base64"].flatMap((form) =>
      [{}, { zlib: "ZLib" }, { wide: true, endian: "BE" }, { zlib: "ZLib", wide: true }].map((options) => [
        `VTU ${form} ${JSON.stringify(options)}`,
        { "a.vtu": vtu({ form, ...options }) },
      ]),
    ),
  ])("%s", async (_, files) => {
    const { regions, boundaries, warnings } = await read(files);
    expect([regions, boundaries, warnings]).toEqual([{ region3: 2 }, { boundary5: 1 }, []]);
  });

  test("VTU pieces are welded, and field data name the tags", async () => {
    const fields = [
      ["a &amp; b", 3, 2],
      ["in>let", 5, 1],
      ["wall", 8, 1, 5, 1],
    ];
    const mesh = await read({ "a.vtu": vtu({ shifts: [0, 1], fields }) });
    expect([mesh.vertices, mesh.regions, mesh.boundaries]).toEqual([
      6,
      { "a & b": 4 },
      { "in>let": 2, wall: 2 },
    ]);
    expect(mesh.warnings.join()).toMatch(/welded.*2 in all/);
  });

  test("markers of nodes name the sides, though a corner has only one", async () => {
    const nodes = pairs("0 0 1, 1 0 1, 2 0 2, 2 1 2, 2 2 2, 0 2 4, 0 1 4");
    const cells = pairs("1 2 7, 2 3 4, 2 4 7, 7 4 5, 7 5 6");
    const { boundaries } = await read({
      "a.node": lines(["7 2 0 1", ...nodes.map((row, i) => [i + 1, row])]),
      "a.ele": lines(["5 3 0", ...cells.map((row, i) => [i + 1, row])]),
    });
    expect(boundaries.boundary1).toBe(2);
    expect(boundaries.boundary2 + boundaries.boundary4).toBe(6);
  });

  test.each([
    ["a.msh", gmsh2("LE")],
    ["a.msh", gmsh4()],
    ["a.msh", gmsh4("BE")],
    ["a.msh", Buffer.from(FREEFEM.trim())],
    ["a.vtu", vtu({ form: "binary", zlib: "ZLib" })],
  ])("%s is refused wherever it is cut", async (name, bytes) => {
    for (let end = 0; end < bytes.length; end++)
      await expect(read({ [name]: bytes.subarray(0, end) })).rejects.toBeInstanceOf(InputError);
  });
});

describe("cells", () => {
  test("a quadrilateral that is not convex is cut from its inner corner", async () => {
    for (const order of [
      [1, 2, 3, 4],
      [2, 3, 4, 1],
      [4, 3, 2, 1],
    ])
      expect((await read(msh(pairs("0 0, 4 0, 1 1, 0 4"), [[3, 0, ...order]]))).area).toBe(4);
  });

  // A parabola adds two thirds of its base times its height.
  const SIX = pairs("0 0, 3 0, 0 3, 1.5 -0.5, 1.5 1.5, 0 1.5");
  test.each([
    ["six nodes", msh(SIX, [[9, 0, 1, 2, 3, 4, 5, 6]]), 5.5],
    ["six nodes, clockwise", msh(SIX, [[9, 0, 1, 3, 2, 6, 5, 4]]), 5.5],
    [
      "Triangle's six nodes",
      { "a.ele": "1 6 0\n1 1 2 3 5 6 4", "a.node": lines([6, ...SIX.map((p, i) => [i + 1, p])]) },
      5.5,
    ],
    [
      "eight nodes",
      msh(pairs("0 0, 3 0, 3 3, 0 3, 1.5 0, 3.5 1.5, 1.5 3, 0 1.5"), [[16, 0, 1, 2, 3, 4, 5, 6, 7, 8]]),
      10,
    ],
    [
      "third order",
      msh(pairs("0 0, 3 0, 0 3, 1 -0.4, 2 0, 2 1, 1 2, 0 2, 0 1"), [[20, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9]]),
      4.95,
    ],
  ])("%s stay curved, also when meshed anew", async (_, files, area) => {
    const { shape, ...mesh } = await read(files);
    expect(mesh.area).toBeCloseTo(area, 9);
    expect(summariseMesh(generateMesh([shape], { size: 1 })).area).toBeCloseTo(area, 9);
  });

  test("a thin curved layer keeps its inner curves, and a folded cell is made straight", async () => {
    const layer = pairs("0 0, 3 0, 3 0.1, 0 0.1, 1.5 0.5, 3 0.05, 1.5 0.6, 0 0.05");
    const thin = await read(msh(layer, [[16, 0, 1, 2, 3, 4, 5, 6, 7, 8]]));
    expect([thin.warnings, thin.shape.mesh.facets.filter(({ arc }) => arc).length]).toEqual([[], 3]);
    const folded = await read(msh(SIX.with(3, [1.5, 1.4]), [[9, 0, 1, 2, 3, 4, 5, 6]]));
    expect([folded.area, folded.warnings]).toEqual([
      4.5,
      [expect.stringMatching(/fold over were made straight/)],
    ]);
  });

  test.each([
    [/xz plane/, "0 5 0, 2 5 0, 0 5 1", "2 0 1 2 3"],
    [/hanging nodes.*\(2, /, "0 0, 2 0, 2 1, 2 0.4, 3 0", "2 0 1 2 3, 2 0 2 5 4, 2 0 4 5 3"],
    [/no side of a cell.*boundary4/, "0 0, 2 0, 0 1, 5 5", "2 0 1 2 3, 1 4 1 4"],
  ])("warns: %s", async (warning, nodes, elements) => {
    expect((await read(msh(pairs(nodes), pairs(elements)))).warnings).toEqual([
      expect.stringMatching(warning),
    ]);
  });

  test("parts that touch in a point share no vertex", async () => {
    const mesh = await read(msh(pairs("0 0, 1 0, 0 1, -1 0, 0 -1"), pairs("2 0 1 2 3, 2 0 1 4 5")));
    expect([mesh.vertices, mesh.warnings]).toEqual([6, []]);
  });

  const faulty = (nodes, elements) => msh(pairs(nodes), pairs(elements));
  test.each([
    [/3D mesh: it has tetrahedra/, faulty("0 0, 1 0, 0 1, 0 0 1", "2 0 1 2 3, 4 0 1 2 3 4")],
    [/not flat.*\(1, 1, 0.5\)/, faulty("0 0, 1 0, 1 1 0.5, 0 1", "3 0 1 2 3 4")],
    [/\(0, 0\) \(1, 1\) \(2, 2\) is degenerate/, faulty("0 0, 1 1, 2 2", "2 0 1 2 3")],
    [/crosses itself/, faulty("0 0, 1 0, 0 1, 1 1", "3 0 1 2 3 4")],
    [/same side of the edge from \(0, 0\)/, faulty("0 0, 1 0, 0 1, 1 1", "2 0 1 2 3, 2 0 1 2 4")],
    [/three or more cells/, faulty("0 0, 1 0, 0 1, 1 1, 0 -1", "2 0 1 2 3, 2 0 1 2 4, 2 0 1 2 5")],
    [/cells overlap.*\(1, 1\)/, faulty("0 0, 9 0, 0 9, 1 1, 2 1, 1 2", "2 0 1 2 3, 2 0 4 5 6")],
    [/coordinate NaN/, faulty("0 0, 1 0, 0 NaN", "2 0 1 2 3")],
    [/node 9, which is not in/, faulty("0 0, 1 0, 0 1", "2 0 1 2 9")],
    [/no triangles/, faulty("0 0, 1 0", "1 1 1 2")],
    [/node 5, which is out of range/, { "a.msh": FREEFEM.replace("1 3 4 3", "1 3 5 3") }],
    [/too short for the count 4000000000/, { "a.msh": FREEFEM.replace("4", "4000000000") }],
    [/version 4.0/, { "a.msh": "$MeshFormat\n4 0 8\n$EndMeshFormat\n" }],
    [/vtkLZ4DataCompressor/, { "a.vtu": vtu({ form: "raw", zlib: "LZ4" }) }],
    [/neither a Gmsh nor a FreeFEM/, { "a.msh": '(0 "Fluent")' }],
    [/MFEM/, { "a.mesh": "MFEM mesh v1.0" }],
    [/not a VTU file/, { "a.vtu": "<html></html>" }],
  ])("refuses: %s", async (cause, files) => {
    await expect(read(files)).rejects.toThrow(cause);
  });
});

describe("as a domain", () => {
  // A square of side 3 round a unit hole, in two regions, with the tags 1 and 2 on the left and the right.
  const nodes = pairs("0 0, 3 0, 3 3, 0 3, 1 1, 2 1, 2 2, 1 2");
  const elements = pairs("3 1 1 2 6 5, 3 1 2 3 7 6, 3 1 3 4 8 7, 3 2 4 1 5 8, 1 1 4 1, 1 2 2 3");
  const frame = msh(nodes, elements);
  const problem = {
    domain: { file: "a.msh" },
    equation: "lap(u) = 0",
    boundary: { boundary1: "u = 0", "x = 3": "u = 1" },
    report: { probe: "u(0.5, 0.5)" },
  };
  const run = (files, changes) => solve({ ...problem, ...changes }, { directory: folderOf(files) });

  test("it is refined to the tolerance, and a node of no cell changes nothing", async () => {
    const loose = { tolerance: 1e-2 };
    const [plain, centred] = [
      await run(frame, loose),
      await run(msh([...nodes, [1.5, 1.5]], elements), loose),
    ];
    expect([plain.status, plain.covers]).toEqual(["steady", ["space"]]);
    expect(centred.dofs).toBe(plain.dofs);
    expect(centred.report.probe).toBe(plain.report.probe);
    expect(plain.report.probe).toBeGreaterThan(0.05);
  });

  test("it is assembled as it is, with quadratic elements", async () => {
    expect((await assemble(problem, { directory: folderOf(frame) })).stiffness.size).toBe(24);
  });

  test.each([{}, { size: 0.5 }])(
    "it keeps its hole and names, with a scale and a name: %j",
    async (options) => {
      const { shape } = await read(frame);
      const mesh = summariseMesh(generateMesh([{ ...shape, scale: 2, name: "frame" }], options));
      const near = (sizes) =>
        Object.fromEntries(Object.entries(sizes).map(([k, v]) => [k, expect.closeTo(v, 9)]));
      expect([mesh.holes, mesh.triangles > 8]).toEqual([1, "size" in options]);
      expect(mesh.regions).toEqual(near({ frame: 32, region1: 24, region2: 8 }));
      expect(mesh.boundaries).toEqual(near({ frame: 32, boundary1: 6, boundary2: 6 }));
    },
  );

  test("other shapes cut it, and cells are refused", async () => {
    const { shape } = await read(frame);
    const cut = { kind: "rectangle", x0: 1.5, y0: -1, x1: 4, y1: 4, cut: true };
    expect(summariseMesh(generateMesh([shape, cut])).area).toBeCloseTo(4, 9);
    await expect(run(frame, { mesh: { cells: [2, 2] } })).rejects.toThrow(/has its own cells/);
  });

  test("the rungs of a ladder start from it, and each has a higher order or more cells", async () => {
    const nonlinear = { ...problem, equation: "lap(u) = u^2", space: undefined };
    const rungs = Array.from(rungsOf(await modelOf(nonlinear, folderOf(frame))));
    const sizes = rungs.map(({ mesh, model }) => mesh.zones.length * model.space.order ** 2);
    expect(rungs[0].mesh.zones).toHaveLength(8);
    expect(sizes.filter((size, i) => i > 0 && size > sizes[i - 1])).toHaveLength(5);
  });

  test("with an order, it is used as it is", async () => {
    expect(await run(frame, { space: { order: 2 } })).toMatchObject({ dofs: 24 });
  });
});
