import { Panels } from "../linalg/panels.js";
import { type Operators, rowSumsOf } from "./weak-form.js";

/** Rows of a block shorter than this, on average, gain too little to be worth a second copy of the matrix. */
const LONG_ROW = 10;
/** The copy costs about as much as this many plain products, so only then is it made. */
const PATIENCE = 3;
/** The most entries, so that the copies never take the memory that a factor needs. */
const MOST_ENTRIES = 2e7;

/** Copies of M and K in the kernel, where that makes their products faster. They hold memory until `free`. */
export class Products {
  private readonly held: { mass?: Panels; stiffness?: Panels } = {};
  private readonly uses = { mass: 0, stiffness: 0 };

  constructor(private readonly operators: Operators) {}

  of(which: "mass" | "stiffness"): Panels | undefined {
    if (++this.uses[which] !== PATIENCE) return this.held[which];
    const { pattern, blocks = 1, [which]: sum } = this.operators;
    const entries = pattern.columns.length;
    if (!sum.constant || entries < LONG_ROW * blocks * pattern.size || entries > MOST_ENTRIES)
      return undefined;
    const sums = which === "stiffness" ? rowSumsOf(this.operators, 0) : undefined;
    this.held[which] = new Panels({ pattern, values: sum.at(0) }, blocks, sums);
    return this.held[which];
  }

  free(): void {
    this.held.mass?.free();
    this.held.stiffness?.free();
  }
}
