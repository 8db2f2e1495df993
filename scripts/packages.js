import { readdirSync, readFileSync } from "node:fs";

/** The licences of the packages that went into esbuild's bundles. */
export function licencesOf(...metafiles) {
  const packages = metafiles
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const licences = [...new Set(packages)].sort().map((folder) => {
    const files = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
    if (files.length === 0) throw new Error(`${folder} has no licence file to ship with it`);
    const texts = files.map((name) => readFileSync(`${folder}/${name}`, "utf8"));
    return [`== ${folder.split("node_modules/").at(-1)}`, ...texts].join("\n\n");
  });
  return licences.join("\n\n");
}

/** These entry points are ES modules, so what is not used is left out. */
export const ALIASES = {
  yaml: "./node_modules/yaml/browser/index.js",
  "ml-matrix": "./node_modules/ml-matrix/src/index.js",
};
