import { type Ending, type Film, type Heading, type Still, withStill } from "./film.js";

const EMPTY: Film = { layers: [], stills: [] };

/** Collects the takes of a solve, each of which is finer than the last. */
export class Reel {
  private take = EMPTY;
  private earlier = EMPTY;
  /** Where the last rough run ended. An event may come a little later in the run that counts. */
  private roughEnd?: Still;

  readonly onHeading = (heading: Heading): void => {
    [this.earlier, this.take] = [this.take, { ...heading, stills: [] }];
  };

  readonly onStill = (still: Still): void => {
    if (still.rough) this.roughEnd = still;
    this.take = { ...this.take, stills: withStill(this.take.stills, still) };
  };

  /** The latest take as far as it has come, and from there on the one before. */
  preview(): Film {
    const { take, earlier } = this;
    const reached = take.stills.at(-1)?.time ?? Number.NEGATIVE_INFINITY;
    return { ...take, stills: [...take.stills, ...earlier.stills.filter(({ time }) => time > reached)] };
  }

  /** The take that gave the result: the last, unless that failed and the one before counts. */
  finished<E extends Ending>(ending: E): Film & E {
    const end = ending.result.time ?? 0;
    const counts = (still: Still): boolean => !still.rough || (still.time < end && still !== this.roughEnd);
    const takes = [this.take, this.earlier].map((take) => ({ ...take, stills: take.stills.filter(counts) }));
    return { ...(takes.find(({ stills }) => stills.at(-1)?.time === end) ?? takes[0]), ...ending };
  }
}
