import { type Ending, type Film, type Heading, type Still, withStill } from "./film.js";

const EMPTY: Film = { layers: [], stills: [] };

/** Collects the takes of a solve, each of which is finer than the last. */
export class Reel {
  private take = EMPTY;
  private earlier = EMPTY;

  readonly onHeading = (heading: Heading): void => {
    [this.earlier, this.take] = [this.take, { ...heading, stills: [] }];
  };

  readonly onStill = (still: Still): void => {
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
    const gave = ({ stills }: Film): boolean => stills.at(-1)?.time === (ending.result.time ?? 0);
    return { ...([this.take, this.earlier].find(gave) ?? this.take), ...ending };
  }
}
