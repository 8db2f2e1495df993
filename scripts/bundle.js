// Replaces the compiled command by a bundle: hundreds of small modules take longer to load than most solves.
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { ALIASES, licencesOf } from "./packages.js";

rmSync("dist/cli", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/cli/main.ts", "src/cli/solver.ts", "src/cli/thread.ts"],
  external: ["bullmq", "ioredis"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  alias: ALIASES,
  minify: true,
  metafile: true,
  // Commander is a CommonJS module.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
chmodSync("dist/cli/main.js", 0o755);

writeFileSync("dist/cli/LICENSES.txt", licencesOf(metafile));
