import { InputError } from "../errors.js";
import { openBrowser } from "./browser.js";
import type { CommonOptions } from "./input.js";
import { viewerPage } from "./page.js";
import { serve } from "./server.js";
import { interruption, say } from "./terminal.js";
import { Watch } from "./watch.js";

export interface ViewOptions extends CommonOptions {
  readonly port?: string;
  readonly open?: boolean;
}

function portOf(written?: string): number {
  if (written === undefined) return 0;
  if (/^\d+$/.test(written) && Number(written) <= 65535) return Number(written);
  throw new InputError(`--port ${written}: a port is a whole number up to 65535`, {
    hint: "Leave --port out to get a free one.",
  });
}

/** Serves the viewer until Ctrl-C. */
export async function viewCommand(file: string | undefined, options: ViewOptions): Promise<void> {
  const { json, open, set = [] } = options;
  const port = portOf(options.port);
  if (file === undefined && set.length > 0) throw new InputError("--set needs a problem file to change");
  const watch =
    file === undefined ? undefined : await Watch.start(file, set, (why) => say(`caloric: ${why}`));
  try {
    const { url, close } = await serve(watch ? viewerPage({ watch: "events" }) : viewerPage(), watch, port);
    const interrupted = interruption();
    say(`The viewer is at ${url}${watch ? ` and follows ${file}` : ""}\nPress Ctrl-C to stop.`);
    if (json) process.stdout.write(`${JSON.stringify({ url })}\n`);
    if (open) openBrowser(url);
    await interrupted;
    await close();
  } finally {
    watch?.close();
  }
}
