/** Where in a problem something was written: the keys that lead to it, and an offset into that value. */
export interface Place {
  readonly path: readonly (string | number)[];
  readonly offset?: number;
  /** @internal Whether the last key is meant, rather than its value. */
  readonly ofKey?: boolean;
}

/** A position in a text file, counted from 1. */
export interface Position {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface InputErrorDetails {
  /** The likely fix, as a sentence. */
  readonly hint?: string;
  readonly place?: Place;
  readonly position?: Position;
}

/** The input is at fault. The message gives the cause; the details give the place and the likely fix. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly hint?: string;
  place?: Place;
  position?: Position;

  constructor(cause: string, details: InputErrorDetails = {}) {
    super(cause);
    this.hint = details.hint;
    this.place = details.place;
    this.position = details.position;
  }
}

/** The input is sound, but the computation could not be completed. */
export class ComputationError extends Error {
  override readonly name: string = "ComputationError";
}

/** A computation has used up what it may, so a finer one is of no use. */
export class LimitError extends ComputationError {}

/** Thrown from a report of progress, to end a solve with what it has so far. */
export class Interruption extends Error {
  constructor() {
    super("the run was interrupted");
  }
}

/** A computed number as a message gives it. */
export const shown = (value: number): number => +value.toPrecision(6);

/** What to tell a user of anything that was thrown. */
export function reasonOf(error: unknown): string {
  if (error instanceof InputError || error instanceof ComputationError) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  const outOfMemory = error instanceof RangeError && /allocation|array length/i.test(message);
  return outOfMemory ? "there is not enough memory" : `internal error: ${message}`;
}
