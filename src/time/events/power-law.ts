/** A gap at a time. */
export interface Mark {
  readonly t: number;
  readonly gap: number;
}

/** gap = C (time - t)^exponent */
export interface PowerLaw {
  readonly time: number;
  readonly exponent: number;
}

/** The law through three marks, if they fall faster than an exponential. */
export function powerLawThrough(first: Mark, second: Mark, third: Mark): PowerLaw | undefined {
  const [far, near] = [third.t - first.t, third.t - second.t];
  const drop = Math.log(second.gap / third.gap);
  const wanted = Math.log(first.gap / second.gap) / drop;
  /** It rises with the time that is left. */
  const ratioFor = (left: number): number =>
    Math.log1p((far - near) / (left + near)) / Math.log1p(near / left);
  let [low, high] = [1e-12 * near, 1e6 * far];
  if (!(ratioFor(low) < wanted && wanted < ratioFor(high))) return undefined;
  for (let i = 0; i < 60; i++) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (ratioFor(middle) < wanted) low = middle;
    else high = middle;
  }
  return { time: third.t + low, exponent: drop / Math.log1p(near / low) };
}
