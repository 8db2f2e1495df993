// The program of a `Solver`: it does the tasks that its parent sends, whose process id is the argument.
import { perform, type Task } from "../sweep/task.js";

const parent = Number(process.argv[2]);

/** A solve hears no events, so it has to look whether anyone still waits for it. */
function endIfOrphaned(): void {
  if (process.ppid !== parent) process.exit(1);
}

process.on("disconnect", () => process.exit());
process.on("message", async (task: Task) => {
  // Readers are given plain arrays, as from the disk.
  const files = new Map([...task.files].map(([name, bytes]) => [name, new Uint8Array(bytes)]));
  process.send?.(await perform({ ...task, files }, endIfOrphaned));
});
