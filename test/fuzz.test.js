import { expect, test } from "vitest";
import { describeCase, faultOf } from "./support/fuzz.js";
import { TARGETS } from "./support/fuzz-targets.js";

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
