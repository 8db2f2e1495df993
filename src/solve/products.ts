import { OutOfMemoryError } from "../linalg/kernel.js";
import { Panels } from "../linalg/panels.js";
import { type Operators, rowSumsOf } from "./weak-form.js";

/** With fewer entries, a product gains less than the way into the kernel costs. */
const FEWEST_ENTRIES = 2000;
/** The copy costs about as much as this many plain products, so only then is it made. */
const PATIENCE = 3;
/** The most entries, so that the copies never take the memory that a factor needs. */
const MOST_ENTRIES = 3e7;

/** Copies of M and K in the kernel, where that makes their products faster. They hold memory until `free`. */
export class Products {
  private readonly held: { mass?: Panels; stiffness?: Panels } = {};
  private readonly uses = { mass: 0, stiffness: 0 };

  constructor(private readonly operators: Operators) {}

  of(which: "mass" | "stiffness"): Panels | undefined {
    if (++this.uses[which] !== PATIENCE) return this.held[which];
    const { pattern, blocks = 1, [which]: sum } = this.operators;
    const entries = pattern.columns.length;
    if (!sum.constant || entries < FEWEST_ENTRIES || entries > MOST_ENTRIES) return undefined;
    const sums = which === "stiffness" ? rowSumsOf(this.operators, 0) : undefined;
    try {
      this.held[which] = new Panels({ pattern, values: sum.at(0) }, blocks, sums);
    } catch (error) {
      if (!(error instanceof OutOfMemoryError)) throw error;
    }
    return this.held[which];
  }

  free(): void {
    this.held.mass?.free();
    this.held.stiffness?.free();
  }
}
