/** The library behind a message port. A worker does one job at a time. */
import wasm from "../../src/linalg/kernel/kernel.wasm";
import { loadKernel } from "../../src/linalg/kernel.js";
import { faultOf, jobsWith } from "./jobs.js";
import type { Jobs, Reply } from "./protocol.js";

const post = (reply: Reply, transfer: Transferable[] = []): void => postMessage(reply, { transfer });
const jobs = jobsWith(post);

addEventListener("message", async ({ data }: MessageEvent<{ job: keyof Jobs; input: never }>) => {
  try {
    await loadKernel(wasm);
    post({ kind: "done", output: await jobs[data.job](data.input) });
  } catch (error) {
    post({ kind: "fault", fault: faultOf(error) });
  }
});
