import { spawn } from "node:child_process";

const OPENERS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Asks the desktop to open an address. Where there is no browser, nothing happens. */
export function openBrowser(url: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ["xdg-open"];
  // Detached, so that Ctrl-C here does not close the browser.
  spawn(program, [...args, url], { stdio: "ignore", detached: true, windowsHide: true })
    .on("error", () => {})
    .unref();
}
