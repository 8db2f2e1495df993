type Curve = (s: number) => number;

/** A zero between two points where f has opposite signs: false position, kept safe by bisection. */
function bracketedZero(f: Curve, from: number, to: number, fFrom: number, fTo: number): number {
  let [a, b, fa, fb] = [from, to, fFrom, fTo];
  for (let i = 0; i < 240 && fa !== 0 && fb !== 0; i++) {
    const margin = 2e-16 * Math.max(Math.abs(a), Math.abs(b));
    if (b - a <= 4 * margin) break;
    const secant = a + ((b - a) * fa) / (fa - fb);
    const guess = i % 3 === 2 || Number.isNaN(secant) ? (a + b) / 2 : secant;
    const s = Math.min(b - margin, Math.max(a + margin, guess));
    const fs = f(s);
    if (fs > 0 === fa > 0) [a, fa] = [s, fs];
    else [b, fb] = [s, fs];
  }
  return Math.abs(fa) < Math.abs(fb) ? a : b;
}

/** A point of [a, b] where a function with one valley is negative, by golden section. */
function belowZero(f: Curve, from: number, to: number): number | undefined {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [a, b] = [from, to];
  let inner = a + ratio * (b - a);
  let least = f(inner);
  for (let i = 0; i < 40 && !(least < 0); i++) {
    const other = a + b - inner;
    const value = f(other);
    const [better, worse] = value < least ? [other, inner] : [inner, other];
    if (worse < better) a = worse;
    else b = worse;
    [inner, least] = [better, Math.min(least, value)];
  }
  return least < 0 ? inner : undefined;
}

/** Where f changes sign in [a, b], in order. Dips between the samples are searched too. */
export function zerosOf(f: Curve, a: number, b: number, samples: number): number[] {
  const s: number[] = [];
  const v: number[] = [];
  for (let i = 0; i <= samples; i++) {
    // Uneven spacing keeps a periodic f from looking constant.
    s.push(i === samples ? b : a + ((b - a) * (i + 0.2 * Math.sin(i * i))) / samples);
    v.push(f(s[i]));
  }
  const zeros: number[] = [];
  for (let i = 0; i <= samples; i++) {
    const [l, r] = [Math.max(i - 1, 0), Math.min(i + 1, samples)];
    const sign = v[i] > 0 ? 1 : -1;
    if (v[r] > 0 !== v[i] > 0) {
      if (!Number.isNaN(v[i] + v[r])) zeros.push(bracketedZero(f, s[i], s[r], v[i], v[r]));
      continue;
    }
    const [left, here, right] = [sign * v[l], sign * v[i], sign * v[r]];
    if (!((l === i || left > here) && right >= here && here < Math.max(left, right) - here)) continue;
    const atEnd = l === i || r === i;
    if (atEnd && sign * f(s[i] + 1e-6 * (s[l] + s[r] - 2 * s[i])) >= here) continue;
    const dip = belowZero((x) => sign * f(x), s[l], s[r]);
    if (dip === undefined) continue;
    zeros.push(bracketedZero(f, s[l], dip, v[l], f(dip)), bracketedZero(f, dip, s[r], f(dip), v[r]));
  }
  return zeros;
}

/** The zeros of all levels in (a, b), in order. Each is sought between the zeros of those before it. */
export function partition(levels: readonly Curve[], a: number, b: number, samples: number): number[] {
  let cuts = [a, b];
  for (const level of levels) {
    const finer = [a];
    for (let i = 1; i < cuts.length; i++) {
      const from = cuts[i - 1] + 1e-12 * Math.abs(cuts[i - 1]);
      const to = cuts[i] - 1e-12 * Math.abs(cuts[i]);
      const count = Math.max(3, Math.ceil((samples * (to - from)) / (b - a)));
      if (from < to) for (const zero of zerosOf(level, from, to, count)) finer.push(zero);
      finer.push(cuts[i]);
    }
    cuts = finer;
  }
  return cuts.slice(1, -1);
}
