export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const scaled = (a: Complex, s: number): Complex => complex(a.re * s, a.im * s);
export const product = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const quotient = (a: Complex, b: Complex): Complex =>
  scaled(product(a, complex(b.re, -b.im)), 1 / (b.re * b.re + b.im * b.im));
export const exponential = ({ re, im }: Complex): Complex =>
  scaled(complex(Math.cos(im), Math.sin(im)), Math.exp(re));
/** The principal value of a^p. */
export const power = ({ re, im }: Complex, p: number): Complex =>
  exponential(complex(p * Math.log(Math.hypot(re, im)), p * Math.atan2(im, re)));
