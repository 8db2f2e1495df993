// The viewer's gallery: every problem under examples/, on a shelf for each folder.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { filesNamed } from "../dist/problem/files.js";
import { parseSource } from "../dist/problem/source.js";

async function exampleAt(root, path) {
  const text = readFileSync(join(root, path), "utf8");
  const named = await filesNamed(parseSource(text, path).problem, dirname(join(root, path)));
  const files = [...named].map(([name, bytes]) => ({ name, base64: Buffer.from(bytes).toString("base64") }));
  return { path, text, files };
}

/** A folder's README.md gives the shelf its title and its first paragraph. */
function labelOf(folder) {
  const readme = join(folder, "README.md");
  const [, title = basename(folder), about = ""] =
    /^# (.+)\s+((?:.+\n?)*)/.exec(existsSync(readme) ? readFileSync(readme, "utf8") : "") ?? [];
  return { title, about: about.replace(/\s+/g, " ").trim() };
}

export async function galleryOf(root) {
  const paths = readdirSync(root, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /\.(ya?ml|json)$/.test(path))
    .sort();
  const shelves = [...new Set(paths.map((path) => dirname(path)))].sort().map(async (folder) => ({
    ...labelOf(join(root, folder)),
    examples: await Promise.all(
      paths.filter((path) => dirname(path) === folder).map((path) => exampleAt(root, path)),
    ),
  }));
  return Promise.all(shelves);
}
