// Feeds every parser damaged input: npm run fuzz -- [SEED] [SECONDS]
// The cases run in a thread, so that one that hangs or eats the memory can be named and passed over.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const BUNDLE = resolve("node_modules/.cache/fuzz.mjs");
const HANG_SECONDS = 10;

async function work({ seed, progress }) {
  const { faultOf } = await import(pathToFileURL(BUNDLE));
  for (; ; Atomics.add(progress, 0, 1)) {
    const fault = await faultOf(seed, progress[0]);
    if (fault) parentPort.postMessage([progress[0], fault]);
  }
}

/** Runs cases until the time is up, or one stops the thread. */
async function shift(seed, progress, end, report) {
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { seed, progress },
    resourceLimits: { maxOldGenerationSizeMb: 1024, stackSizeMb: 1 },
  });
  worker.on("message", ([index, fault]) => report(index, fault));
  let [watch, last, idle] = [undefined, -1, 0];
  const fault = await new Promise((done) => {
    worker.on("error", (error) => done(String(error)));
    watch = setInterval(() => {
      idle = progress[0] === last ? idle + 1 : 0;
      last = progress[0];
      if (idle >= HANG_SECONDS) done(`no end after ${HANG_SECONDS} s`);
      else if (idle === 0 && Date.now() > end) done();
    }, 1000);
  });
  clearInterval(watch);
  await worker.terminate();
  if (fault) report(progress[0]++, fault);
}

async function main(seed = Date.now() % 1e6, seconds = 60) {
  if (!Number.isInteger(seed) || !(seconds > 0)) throw new Error("Usage: npm run fuzz -- [SEED] [SECONDS]");
  const { build } = await import("esbuild");
  const options = { bundle: true, format: "esm", platform: "node", packages: "external" };
  await build({ ...options, entryPoints: ["test/support/fuzz.js"], outfile: BUNDLE });
  const { describeCase } = await import(pathToFileURL(BUNDLE));
  const faults = new Set();
  const report = (index, fault) => {
    // One case for each place that throws.
    const lines = fault.split("\n");
    const key = lines[1] ?? index;
    if (!faults.has(key)) console.log(`${describeCase(seed, index)}\n${lines.slice(0, 5).join("\n")}\n`);
    faults.add(key);
  };
  const progress = new Int32Array(new SharedArrayBuffer(4));
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; ) await shift(seed, progress, end, report);
  console.log(`Seed ${seed}: ${progress[0]} cases, ${faults.size} faults.`);
  process.exitCode = Math.sign(faults.size);
}

await (isMainThread ? main(...process.argv.slice(2).map(Number)) : work(workerData));
