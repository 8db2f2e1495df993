import { OutOfMemoryError } from "../linalg/kernel.js";
import type { Solver } from "../linalg/solver.js";

/** The most factors kept, and the memory beyond which only the fewest are. */
const CACHE = { most: 24, fewest: 5, bytes: 2e8 };

/** Factors by key. The least recently used make room, and all of them do for one that would not fit otherwise. */
export class FactorCache {
  private readonly held = new Map<string, Solver>();
  /** The keys whose factors had to go for lack of memory. */
  private readonly crowdedOut = new Set<string>();

  /**
   * `shrink` is called if the factor does not fit alone, or if factors that take turns do not fit together. It
   * tells whether `make` needs less from now on.
   */
  constructor(private readonly shrink: () => boolean) {}

  get(key: string, make: () => Solver): Solver {
    const solver = this.held.get(key) ?? this.made(key, make);
    this.held.delete(key);
    this.held.set(key, solver);
    return solver;
  }

  /** Frees the factors, or those with some keys. */
  drop(which: (key: string) => boolean = () => true): void {
    for (const [key, solver] of this.held) {
      if (!which(key)) continue;
      solver.free();
      this.held.delete(key);
    }
  }

  private made(key: string, make: () => Solver): Solver {
    const { held, crowdedOut } = this;
    let bytes = 0;
    for (const solver of held.values()) bytes += solver.bytes;
    for (const [oldKey, old] of held) {
      if (held.size < (bytes > 1e9 ? 2 : bytes > CACHE.bytes ? CACHE.fewest : CACHE.most)) break;
      bytes -= old.bytes;
      old.free();
      held.delete(oldKey);
    }
    for (;;) {
      try {
        return make();
      } catch (error) {
        if (!(error instanceof OutOfMemoryError)) throw error;
        const others = [...held.keys()];
        this.drop();
        const shrunk = (others.length === 0 || crowdedOut.has(key)) && this.shrink();
        if (others.length === 0 && !shrunk) throw error;
        for (const other of others) crowdedOut.add(other);
      }
    }
  }
}
