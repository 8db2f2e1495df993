import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { ComputationError } from "../src/errors.js";
import { DirectSolver } from "../src/linalg/direct.js";
import { kernel, loadKernel } from "../src/linalg/kernel.js";
import { patternOf } from "../src/linalg/sparse.js";
import { readBytes } from "../src/platform.js";
import { patternFor, randomValues, trial, valuesOn } from "./support/direct-matrices.js";
import { grid, randomSequence } from "./support/direct-meshes.js";

const folder = new URL("../src/linalg/kernel/", import.meta.url);

beforeAll(() => loadKernel());

test("kernel.wasm was built from the present source", () => {
  const hash = (name) =>
    createHash("sha256")
      .update(readFileSync(new URL(name, folder)))
      .digest("hex");
  const present = readdirSync(folder)
    .filter((name) => /\.(sh|cpp|h|wasm)$/.test(name))
    .map((name) => `${hash(name)}  ${name}`);
  const recorded = readFileSync(new URL("kernel.sha256", folder), "utf8").trim().split("\n");
  expect(present.sort(), "Run src/linalg/kernel/build.sh").toEqual(recorded.sort());
});

test("the kernel loads once, and says so if it is used before", async () => {
  const first = kernel();
  await loadKernel();
  expect(kernel()).toBe(first);
  vi.resetModules();
  expect((await import("../src/linalg/kernel.js")).kernel).toThrow(/loadKernel/);
});

test("readBytes reads files and fetches other addresses", async () => {
  const wasm = await readBytes(new URL("kernel.wasm", folder));
  expect([...wasm.subarray(0, 4)]).toEqual([0, 97, 115, 109]);
  expect([...(await readBytes(new URL("data:,ab")))]).toEqual([97, 98]);
  await expect(readBytes(new URL("absent", folder))).rejects.toThrow(/absent/);
});

describe("memory", () => {
  const mesh = grid(8);
  const pattern = patternFor(mesh);
  const definite = randomValues(pattern);
  const general = randomValues(pattern, { symmetric: false });
  const hollow = valuesOn(pattern, (i, j, k) => (i === j ? 0 : general[k]));
  const matrices = [[definite], [general], [definite, definite], [hollow], [hollow, hollow]];

  /** Takes all memory without touching it, in blocks of falling size, and gives them back after `work`. */
  function withFullMemory(work) {
    const blocks = [];
    for (let bytes = 2 ** 28; bytes >= 2 ** 6; bytes /= 2) {
      expect(() => {
        for (;;) blocks.push(kernel().transaction(({ allocate }) => allocate(bytes)));
      }).toThrow(/4 GB/);
    }
    try {
      work();
    } finally {
      for (const block of blocks) kernel().exports.release(block);
    }
  }

  const reserve = (bytes) => kernel().transaction(({ allocate }) => allocate(bytes));

  test("is all returned after thousands of factorisations, failed ones included", () => {
    const before = kernel().bytesInUse;
    const cycle = () => {
      const solver = new DirectSolver(pattern);
      for (const values of matrices)
        solver.factor(...values).solve(mesh.points.slice(81), mesh.points.slice(81));
      solver.factor(definite).free();
      expect(() => solver.factor(definite.map(() => 1).fill(0, 0, 4))).toThrow(/singular/);
      solver.free();
    };
    cycle();
    const extent = kernel().memory.buffer.byteLength;
    for (let round = 0; round < 400; round++) cycle();
    expect(kernel().bytesInUse).toBe(before);
    expect(kernel().memory.buffer.byteLength).toBe(extent);
  });

  test("of a factor is what it reports", () => {
    const solver = new DirectSolver(pattern, mesh);
    const before = kernel().bytesInUse;
    const { bytes } = solver.factor(definite);
    expect(bytes).toBe(kernel().bytesInUse - before);
    expect(bytes).toBeGreaterThan(4 * pattern.columns.length);
    solver.free();
  });

  test("for a factor beyond the limit is refused after the analysis", () => {
    const size = 150_000;
    const random = randomSequence();
    const edges = Int32Array.from({ length: 8 * size }, () => size * random());
    const line = { dimension: 1, points: new Float64Array(size) };
    expect(() => new DirectSolver(patternOf(size, edges, 2), line)).toThrow(/limit of 4 GB/);
  });

  test("may grow under a live factor, and serves above 2 GB", () => {
    const solver = new DirectSolver(pattern, mesh);
    const factor = solver.factor(definite);
    const [first, second] = [mesh.points.slice(81), mesh.points.slice(81)];
    factor.solve(first);
    const low = Array.from({ length: 9 }, () => reserve(2 ** 28));
    const high = reserve(2 ** 27);
    expect(high >>> 0).toBeGreaterThan(2 ** 31);
    withFullMemory(() => {
      kernel().exports.release(high);
      for (const [real, imag] of matrices) expect(trial({ pattern, real, imag }).error).toBeLessThan(1e-11);
      factor.solve(second);
    });
    expect(second).toEqual(first);
    for (const block of low) kernel().exports.release(block);
    solver.free();
  });

  test("that runs out at any point gives a clear error and leaves nothing behind", () => {
    const attempt = ([real, imag]) => {
      try {
        return trial({ pattern, real, imag }).error < 1e-11 ? "solved" : "wrong";
      } catch (error) {
        return error instanceof ComputationError && /limit of 4 GB/.test(error.message) ? "refused" : error;
      }
    };
    const outcomes = new Set();
    let plug = reserve(2 ** 19);
    withFullMemory(() => {
      for (let room = 1000; room < 2 ** 19; room *= 1.2) {
        kernel().exports.release(plug);
        plug = reserve(2 ** 19 - room);
        const before = kernel().bytesInUse;
        for (const matrix of matrices) outcomes.add(attempt(matrix));
        expect(kernel().bytesInUse).toBe(before);
      }
      expect(matrices.map(attempt)).toEqual(matrices.map(() => "solved"));
    });
    kernel().exports.release(plug);
    expect([...outcomes]).toEqual(["refused", "solved"]);
  });
});
