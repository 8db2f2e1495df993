import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// `npm test` has just built the library, which Node then runs itself: calls between the modules that Vitest loads
// are much slower. `npx vitest` reads the source, as do the tests of the command and those that mock or reload.
const built = process.env.npm_lifecycle_event === "test";
const alias = [
  { find: /^(?:\.\.\/)+src\/(?!cli\/)/, replacement: fileURLToPath(new URL("dist/", import.meta.url)) },
];
const common = { testTimeout: 120_000, maxWorkers: "100%" };
const ofSource = ["cli", "mesh-out", "view", "mesh-fallback", "kernel"].map((name) => `test/${name}.test.js`);

export default defineConfig({
  test: {
    projects: [
      {
        resolve: { alias: built ? alias : [] },
        test: {
          ...common,
          name: "library",
          include: ["test/*.test.js"],
          exclude: ofSource,
          server: { deps: { external: [/\/dist\//] } },
        },
      },
      { test: { ...common, name: "source", include: ofSource } },
    ],
  },
});
