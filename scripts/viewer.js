// Builds the viewer as one page that holds its code, the solver and the examples, so that it also opens from disk.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { START } from "../dist/film/start.js";
import { galleryOf } from "./gallery.js";
import { ALIASES, licencesOf } from "./packages.js";

/** `built` gives the default exports of the modules named built:KEY. */
async function bundle(entry, built = {}) {
  const supply = {
    name: "built",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^built:/ }, ({ path }) => ({ path: path.slice(6), namespace: "built" }));
      onLoad({ filter: /./, namespace: "built" }, ({ path }) => ({
        contents: `export default ${JSON.stringify(built[path])}`,
      }));
    },
  };
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    minify: true,
    metafile: true,
    legalComments: "none",
    target: ["chrome110", "firefox115", "safari16.4"],
    alias: ALIASES,
    loader: { ".wasm": "binary" },
    // The worker hands the kernel its bytes, and never asks where it lies.
    define: { "import.meta.url": '""' },
    plugins: [supply],
  });
  return { text: outputFiles[0].text.trim(), metafile };
}

const [worker, style, gallery] = await Promise.all([
  bundle("viewer/worker/main.ts"),
  bundle("viewer/styles/index.css"),
  galleryOf("examples"),
]);
const app = await bundle("viewer/main.ts", { worker: worker.text, gallery });
// esbuild escapes the end tag; this is the other text that a script element cannot hold.
const script = app.text.replaceAll("<!--", "\\x3c!--");
const policy = [
  "default-src 'none'",
  // Formulas are compiled from their checked trees, and the worker inherits this policy.
  `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data: blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");
const notices = ["LICENSE", "NOTICE.md"].map((file) => readFileSync(file, "utf8"));
const licences = [...notices, licencesOf(worker.metafile, app.metafile)].join("\n\n").replace(/--+>/g, "");
const parts = {
  head: `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style.text}</style>`,
  scripts: `${START}\n<script>${script}</script>\n<!--\n${licences}\n-->`,
};
const page = readFileSync("viewer/index.html", "utf8").replace(
  /<!-- (head|scripts) -->/g,
  (_, key) => parts[key],
);
mkdirSync("dist/viewer", { recursive: true });
writeFileSync("dist/viewer/index.html", page);
