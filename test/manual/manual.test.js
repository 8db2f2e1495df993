// Follows each page of the manual in an empty folder. A block that starts with a file's name in a comment is saved, commands
// and programs are run, and a block of text must be part of what the one before it printed.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { checkShape } from "../../src/problem/schema.js";
import { MAIN, workspace } from "../support/cli.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));

/** Those that serve for ever or need a cluster have their own tests. */
const isRunnable = (line) =>
  /^(npx )?caloric (?!view|worker)/.test(line) && !/--(queue|shard|merge)/.test(line);

test.each(PAGES)("the snippets of %s work", (page) => {
  const { path } = workspace();
  for (const folder of ["examples", "meshes", "bench"]) symlinkSync(join(ROOT, folder), path(folder));
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/caloric"));
  const run = (command) => {
    const script = `caloric() { "${process.execPath}" "${MAIN}" "$@"; }; ${command}`;
    const env = { ...process.env, XDG_CACHE_HOME: path("cache") };
    const { status, stdout, stderr } = spawnSync("sh", ["-c", script], {
      cwd: path("."),
      encoding: "utf8",
      env,
    });
    expect(status, `${command}\n${stderr}`).toBe(0);
    return stdout;
  };
  let printed = "";
  for (const { language, code } of blocksOf(page)) {
    const name = /^(?:#|<!--) ([\w-]+\.\w+)/.exec(code)?.[1];
    if (name) writeFileSync(path(name), code);
    if (language === "yaml") checkShape({ domain: { interval: [0, 1] }, ...parse(code) });
    if (language === "text") for (const line of code.trimEnd().split("\n")) expect(printed).toContain(line);
    if (language === "sh") {
      const lines = code.replaceAll("\\\n", " ").split("\n").filter(isRunnable);
      printed = lines.map((line) => run(line.replace(/^npx /, ""))).join("");
    }
    if (language === "js" && code.includes('from "caloric"')) {
      writeFileSync(path("snippet.mjs"), code);
      printed = run(`"${process.execPath}" snippet.mjs`);
    }
  }
});

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link leads to a file and a heading, and the README leads to every page", () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
});
