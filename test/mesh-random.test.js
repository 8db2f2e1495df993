// MESH_RUNS and MESH_SEED give longer and different runs.
import fc from "fast-check";
import { test } from "vitest";
import { properties } from "./support/mesh-properties.js";

const numRuns = Number(process.env.MESH_RUNS ?? 5);
const seed = Number(process.env.MESH_SEED ?? 1);

test.each(Object.entries(properties))(
  "%s",
  (_, property) => fc.assert(property, { numRuns, seed, endOnFailure: true }),
  15_000 * numRuns,
);
