import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["test/manual/*.test.js"], testTimeout: 180_000 } });
