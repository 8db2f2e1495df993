/** Loads the WebAssembly kernel and manages its memory. */
import { ComputationError } from "../errors.js";
import { threads } from "../platform.js";
import { Crew, type Turns } from "./crew.js";
import { kernelBytes } from "./kernel-bytes.js";

/** A byte offset in the kernel's memory. Above 2 GB it arrives negative, so index with `>>>`. */
export type Address = number;

/** See kernel/kernel.cpp, kernel/products.cpp and kernel/heap.cpp. */
interface Exports extends Turns {
  _initialize(): void;
  stackSave(): Address;
  allocate(bytes: number): Address;
  release(block: Address): void;
  bytesInUse(): number;
  commit(): void;
  rollBack(): void;
  createFactor(complex: boolean): Address;
  factorise(factor: Address, structure: Address, values: Address): number;
  methodOf(factor: Address): number;
  solve(factor: Address, vector: Address): number;
  destroyFactor(factor: Address): void;
  minimumDegree(size: number, pattern: Address, order: Address): void;
  resizeScratch(bytes: number): Address;
  multiplyDense(rows: number, inner: number, columns: number, a: Address, b: Address, c: Address): void;
  multiplyTransposed(
    rows: number,
    inner: number,
    columns: number,
    a: Address,
    b: Address,
    c: Address,
    symmetric: boolean,
  ): void;
  createPanels(size: number, blocks: number, pattern: Address, values: Address, sums: Address): Address;
  multiplyPanels(panels: Address, factor: number, x: Address, out: Address): void;
  destroyPanels(panels: Address): void;
}

export class Kernel {
  private readonly stackTop: Address;
  private room = { address: 0, length: 0 };
  private roomView: Float64Array = new Float64Array(0);

  constructor(
    readonly exports: Exports,
    readonly memory: WebAssembly.Memory,
    readonly crew?: Crew,
  ) {
    exports._initialize();
    exports.commit();
    this.stackTop = exports.stackSave();
  }

  get bytesInUse(): number {
    return this.exports.bytesInUse() >>> 0;
  }

  /** Runs work that allocates. If it throws, all that it allocated is freed. Transactions do not nest. */
  transaction<Result>(work: (exports: Exports) => Result): Result {
    try {
      const result = work(this.exports);
      this.exports.commit();
      return result;
    } catch (error) {
      this.exports.stackRestore(this.stackTop);
      this.exports.rollBack();
      throw error;
    }
  }

  /** A view that any later allocation may detach, which leaves it empty. */
  doubles(address: Address, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address >>> 0, length);
  }

  /** A view that any later allocation may detach, which leaves it empty. */
  integers(address: Address, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address >>> 0, length);
  }

  /** At least `length` numbers that all callers share. They and the view last until the next use of the kernel. */
  scratch(length: number): Float64Array {
    if (length > this.room.length) {
      const address = this.transaction(({ resizeScratch }) => resizeScratch(16 * length));
      this.room = { address, length: 2 * length };
    }
    if (this.roomView.length < this.room.length)
      this.roomView = this.doubles(this.room.address, this.room.length);
    return this.roomView;
  }

  /** Copies arrays, one after another, into a new block. */
  storeIntegers(arrays: readonly ArrayLike<number>[]): Address {
    const length = arrays.reduce((sum, array) => sum + array.length, 0);
    const address = this.exports.allocate(4 * length);
    const block = this.integers(address, length);
    let offset = 0;
    for (const array of arrays) {
      block.set(array, offset);
      offset += array.length;
    }
    return address;
  }
}

export class OutOfMemoryError extends ComputationError {}

/** The error for work that needs at least `bytes` in all. */
export function memoryLimitError(bytes: number): ComputationError {
  return new OutOfMemoryError(
    `the direct solver ran out of memory: it needs at least ${(bytes / 2 ** 30).toFixed(1)} GB, and ` +
      "WebAssembly has a limit of 4 GB; use a coarser mesh or a lower degree",
  );
}

let loading: Promise<void> | undefined;
let loaded: Kernel | undefined;

/** In pages of 64 KB, as in kernel/build.sh. */
const MEMORY = { initial: 2 ** 14, maximum: 2 ** 16 };

/** The module with its memory not shared. That is one bit, in the limits that follow the name of the import. */
function unshared(bytes: Uint8Array): Uint8Array {
  const name = "\x06memory\x02";
  const at = String.fromCharCode(...bytes.subarray(0, 4096)).indexOf(name) + name.length;
  const copy = bytes.slice();
  copy[at] &= ~2;
  return copy;
}

async function instantiate(given?: Uint8Array): Promise<void> {
  const [bytes, hands] = await Promise.all([given ?? kernelBytes(), threads()]);
  const memory = new WebAssembly.Memory({ ...MEMORY, shared: hands !== undefined });
  const { instance, module } = await WebAssembly.instantiate(
    (hands ? bytes : unshared(bytes)) as BufferSource,
    {
      host: {
        outOfMemory(needed: number): never {
          throw memoryLimitError(needed);
        },
        threadCount: (): number => crew?.size ?? 1,
        shareOut(task: Address, context: Address, turns: number): void {
          if (crew && crew.size > 1) crew.shareOut(task, context, turns);
          else for (let turn = 0; turn < turns; turn++) exports.takeTurn(task, context, turn, 0);
        },
      },
      env: { memory, emscripten_notify_memory_growth(): void {} },
      wasi_snapshot_preview1: {
        proc_exit(): never {
          throw new ComputationError("the linear algebra kernel aborted");
        },
      },
    },
  );
  const exports = instance.exports as unknown as Exports;
  const crew: Crew | undefined = hands && new Crew(hands, module, memory, exports);
  loaded = new Kernel(exports, memory, crew);
}

/**
 * Makes the kernel ready, after which all linear algebra is synchronous. Further calls cost nothing.
 * A bundle that holds the module passes its bytes.
 */
export function loadKernel(bytes?: Uint8Array): Promise<void> {
  loading ??= instantiate(bytes).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

export function kernel(): Kernel {
  if (!loaded) throw new Error("the linear algebra kernel is not loaded: await loadKernel() first");
  return loaded;
}
