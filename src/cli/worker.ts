import { counted } from "../numerals.js";
import { serveQueue } from "../sweep/queue/serve.js";
import { interruption, printLines, say } from "./terminal.js";
import { version } from "./version.js";

interface Options {
  readonly queue: string;
  readonly cores?: number;
  readonly json?: boolean;
}

/** Works for a queue until Ctrl-C. */
export async function workerCommand(options: Options): Promise<void> {
  const { queue, cores, stop } = await serveQueue(options.queue, version, say, options.cores);
  const interrupted = interruption();
  say(`Caloric ${version} works for ${queue} on ${counted(cores, "core")}. Press Ctrl-C to stop.`);
  if (options.json) printLines([JSON.stringify({ queue, cores, version })]);
  await interrupted;
  await stop();
  // A connection that waits for a lost Redis would keep the process.
  process.exit();
}
