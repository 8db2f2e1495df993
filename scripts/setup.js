// Installs the dependencies if they are missing or older than the lock file, so that any script works on a fresh clone.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const age = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (age("node_modules/.package-lock.json") < age("package-lock.json") - 5000) {
  execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", { stdio: "inherit" });
}
