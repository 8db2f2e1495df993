import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const QUIET = ["background-networking", "component-update", "sync", "quic"].map(
  (name) => `--disable-${name}`,
);

/** The Chromium on the PATH, or the one that $CHROMIUM names, with WebGL in software. */
export function launchChromium(args = []) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("Chromium was not found. Install it, or give its path in $CHROMIUM.");
  return chromium.launch({ executablePath, args: [...QUIET, "--enable-unsafe-swiftshader", ...args] });
}
