import { readFileSync } from "node:fs";
import { START, type Start } from "../film/start.js";

/** The whole viewer as one page. */
export function viewerPage(start: Start = {}): string {
  // This path leads to the same file from src and from dist.
  const page = readFileSync(new URL("../../dist/viewer/index.html", import.meta.url), "utf8");
  // Without "<", no name or text can end the element.
  const data = JSON.stringify(start).replaceAll("<", "\\u003c");
  return page.replace(START, () => START.replace("{}", () => data));
}
