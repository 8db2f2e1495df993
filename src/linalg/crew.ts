/** The threads that share the kernel's memory, and take the turns of its loops (kernel/threads.h). */
import { ComputationError } from "../errors.js";
import type { Threads } from "../platform.js";

const MOST_THREADS = 16;
const STACK_BYTES = 1 << 17;

/** What the crew needs of the kernel. */
export interface Turns {
  takeTurn(task: number, context: number, turn: number, thread: number): void;
  stackRestore(top: number): void;
  reserve(bytes: number): number;
}

// The board: tickets are numbered for ever, and those from FIRST up to END are the turns of the present loop.
// NEXT is the next to be taken, and DONE counts those that are finished.
const [NEXT, DONE, END, FIRST, TASK, CONTEXT, FAULT] = [0, 16, 32, 33, 34, 35, 36];
/** A thread looks so often for what it waits for before it sleeps, since waking takes longer than many a turn. */
const PATIENCE = 20_000;

/** Each worker's whole program, as text so that it survives bundling. It takes tickets as `shareOut` does. */
const WORKER = `
const { module, memory, board, thread, stack } = require("node:worker_threads").workerData;
const imports = {};
for (const wanted of WebAssembly.Module.imports(module))
  (imports[wanted.module] ??= {})[wanted.name] = wanted.kind === "memory" ? memory : () => { throw new Error(); };
const { takeTurn, stackRestore } = new WebAssembly.Instance(module, imports).exports;
for (let looks = 0; ; ) {
  const ticket = Atomics.load(board, ${NEXT});
  if (ticket === Atomics.load(board, ${END})) {
    if (++looks > ${PATIENCE}) Atomics.wait(board, ${END}, ticket);
  } else if (Atomics.compareExchange(board, ${NEXT}, ticket, ticket + 1) === ticket) {
    try {
      stackRestore(stack);
      takeTurn(board[${TASK}], board[${CONTEXT}], ticket - board[${FIRST}], thread);
    } catch {
      Atomics.store(board, ${FAULT}, 1);
    }
    Atomics.add(board, ${DONE}, 1);
    Atomics.notify(board, ${DONE});
    looks = 0;
  }
}`;

export class Crew {
  /** The caller included. Workers that are late, or never start, only leave more turns to the others. */
  size = 1;
  private readonly board = new Int32Array(new SharedArrayBuffer(4 * (FAULT + 1)));

  constructor(
    private readonly threads: Threads,
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly kernel: Turns,
  ) {}

  /** Further calls do nothing. The workers keep no process alive. */
  start(): void {
    const { threads, module, memory, board } = this;
    for (; this.size < Math.min(MOST_THREADS, threads.count); this.size++) {
      const room = this.kernel.reserve(STACK_BYTES);
      if (
        !room ||
        !threads.spawn(WORKER, { module, memory, board, thread: this.size, stack: room + STACK_BYTES })
      )
        return;
    }
  }

  /** Returns when all turns are done. */
  shareOut(task: number, context: number, turns: number): void {
    const { board } = this;
    const first = board[END];
    const end = (first + turns) | 0;
    [board[FIRST], board[TASK], board[CONTEXT]] = [first, task, context];
    Atomics.store(board, END, end);
    Atomics.notify(board, END);
    for (let ticket = first; ticket !== end; ticket = Atomics.load(board, NEXT)) {
      if (Atomics.compareExchange(board, NEXT, ticket, ticket + 1) !== ticket) continue;
      try {
        this.kernel.takeTurn(task, context, (ticket - first) | 0, 0);
      } catch {
        Atomics.store(board, FAULT, 1);
      }
      Atomics.add(board, DONE, 1);
    }
    for (let looks = 0, done = Atomics.load(board, DONE); done !== end; done = Atomics.load(board, DONE))
      if (++looks > PATIENCE) Atomics.wait(board, DONE, done);
    if (Atomics.exchange(board, FAULT, 0))
      throw new ComputationError("a thread of the linear algebra kernel aborted");
  }
}
