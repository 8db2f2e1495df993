// Replaces the compiled command by a bundle: hundreds of small modules take longer to load than most solves.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist/cli", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // These entry points are ES modules, so what is not used is left out.
  alias: {
    yaml: "./node_modules/yaml/browser/index.js",
    "ml-matrix": "./node_modules/ml-matrix/src/index.js",
  },
  minify: true,
  metafile: true,
  // Commander is a CommonJS module.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
chmodSync("dist/cli/main.js", 0o755);

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const licences = [...new Set(packages)].sort().map((folder) => {
  const files = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  const texts = files.map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  return [`== ${folder.split("node_modules/").at(-1)}`, ...texts].join("\n\n");
});
writeFileSync("dist/cli/LICENSES.txt", licences.join("\n\n"));
