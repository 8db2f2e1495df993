// Whole processes beside their peers. Exits with 1 if values differ or a target is missed.
// Name parts to run only those: node bench/run.js heat scale
import { cpus } from "node:os";

const PARTS = [
  "heat",
  "scale",
  "bandwidth",
  "subdiffusion",
  "food-chain",
  "start-up",
  "tolerance",
  "meshing",
  "sweep",
];

const named = process.argv.slice(2);
const unknown = named.find((name) => !PARTS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". The parts are: ${PARTS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const part of named.length > 0 ? named : PARTS) await import(`./${part}.js`);
