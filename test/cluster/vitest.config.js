import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/cluster/*.test.js"],
    testTimeout: 240_000,
    expect: { poll: { timeout: 60_000, interval: 10 } },
  },
});
