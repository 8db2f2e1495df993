import { expect, test } from "vitest";
import { readShapeFile } from "../src/problem/files.js";
import { arc, dxf } from "./support/dxf.js";
import { describeCase, faultOf } from "./support/fuzz.js";
import { TARGETS } from "./support/fuzz-targets.js";
import { refusal } from "./support/problems.js";

// `npm run fuzz` goes on from here, and catches hangs.
const [SEED, ROUNDS] = [1, 150];

test.each(TARGETS.map((target, i) => [target.name, target, i]))(
  "a damaged %s gives a result or a clear error",
  async (name, { read, samples }, first) => {
    // Some problems name files, which are not at hand.
    for (const sample of name === "problem" ? samples.slice(-2, -1) : samples) await read(sample);
    for (let index = first; index < ROUNDS * TARGETS.length; index += TARGETS.length) {
      const fault = await faultOf(SEED, index);
      expect(fault, fault && describeCase(SEED, index)).toBeUndefined();
    }
  },
);

test.each([1e-320, 1e-160])("an open arc of radius %d is refused, not halved for ever", async (radius) => {
  const files = new Map([["a.dxf", Buffer.from(dxf([arc(0, 0, radius, 0, 180)]))]]);
  await refusal("a.dxf", (name) => readShapeFile(name, files));
});
