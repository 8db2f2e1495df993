import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mlf } from "../src/formula/mittag-leffler.js";
import { besselj, erf, erfc, gamma } from "../src/formula/special.js";

// The tabulated values were computed in arithmetic of at least 40 digits.

function expectClose(actual, expected, tolerance, scale = Math.abs(expected)) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance * scale);
}

/** Evenly spread numbers; those of `fc.double` crowd around 0. */
const between = (low, high) => fc.noBias(fc.nat(1e6)).map((k) => low + ((high - low) * k) / 1e6);
const always = (...property) => fc.assert(fc.property(...property), { numRuns: 1000, seed: 1 });

describe("gamma", () => {
  test.each([
    [1e-9, 999999999.4227843],
    [0.1, 9.51350769866873],
    [1.7, 0.9086387328532904],
    [4.3, 8.855343360454034],
    [9.99, 354802.0170198311],
    [10.01, 371145.8022810714],
    [33.3, 7.487577596522633e35],
    [171.5, 9.4833675668248e307],
    [-0.3, -4.326851108825193],
    [-2.5, -0.9453087204829419],
    [-7.000001, 198.41229845681625],
    [-150.25, -2.2197139309494306e-263],
  ])("at %d", (x, value) => expectClose(gamma(x), value, 2e-15));

  test("is exact at small integers", () => {
    expect([1, 2, 3, 6, 19].map(gamma)).toEqual([1, 1, 2, 120, 6402373705728000]);
  });

  test("is NaN at its poles, and overflows and underflows cleanly", () => {
    for (const x of [0, -1, -40, -Infinity, NaN]) expect(gamma(x)).toBeNaN();
    for (const x of [171.7, 1e300, Infinity]) expect(gamma(x)).toBe(Infinity);
    expect(Math.abs(gamma(-500.5))).toBe(0);
  });
});

describe("erf and erfc", () => {
  test.each([
    [1e-12, 1.1283791670955126e-12, 0.9999999999988716],
    [0.3, 0.3286267594591274, 0.6713732405408726],
    [0.7499, 0.7110913357245858, 0.2889086642754142],
    [0.7501, 0.7112199219384784, 0.28878007806152156],
    [1.5, 0.9661051464753108, 0.033894853524689274],
    [3, 0.9999779095030014, 2.209049699858544e-5],
    [6.2, 1.0, 1.816675617238127e-18],
    [6.3, 1.0, 5.124221687395715e-19],
    [12.3, 1.0, 9.029925149482068e-68],
    [26.1, 1.0, 3.081217493314593e-298],
    [-0.4, -0.42839235504666845, 1.4283923550466684],
    [-2.2, -0.9981371537020182, 1.998137153702018],
  ])("at %d", (x, value, complement) => {
    expectClose(erf(x), value, 1e-15);
    expectClose(erfc(x), complement, 2e-15);
  });

  test("reach their limits", () => {
    expect([-Infinity, 0, 40, Infinity, NaN].map(erf)).toEqual([-1, 0, 1, 1, NaN]);
    expect([-Infinity, 0, 40, Infinity, NaN].map(erfc)).toEqual([2, 1, 0, 0, NaN]);
  });
});

describe("besselj", () => {
  test.each([
    [0, 0.5, 0.9384698072408129],
    [0, 7, 0.3000792705195556],
    [0, 19.9, 0.17287775639261846],
    [0, 20.1, 0.15953606793729708],
    [1, 3, 0.3390589585259365],
    [1, 1000000000.0, -5.210422641553878e-6],
    [0.3, 1e-8, 0.003603053610770211],
    [2.75, 11, 0.24391975296690602],
    [7.5, 21, -0.168864192943067],
    [30, 12, 2.552259043034417e-10],
    [30, 75.5, -0.05757447581157118],
    [100, 100, 0.09636667329586156],
    [250.5, 30, 3.254078469863534e-200],
    [1000, 1010, 0.06528181800221505],
  ])("of order %d at %d", (nu, x, value) => expectClose(besselj(nu, x), value, 2e-14));

  test("of order 1/2 is a damped sine", () => {
    always(between(0.01, 60), (x) => {
      const amplitude = Math.sqrt(2 / (Math.PI * x));
      expectClose(besselj(0.5, x), amplitude * Math.sin(x), 4e-15, amplitude);
    });
  });

  test("obeys the recurrence in the order", () => {
    always(between(1, 40), between(0.1, 60), (nu, x) => {
      const [below, above] = [besselj(nu - 1, x), besselj(nu + 1, x)];
      const scale = Math.abs(below) + Math.abs(above) + Math.abs(besselj(nu, x));
      expectClose(((2 * nu) / x) * besselj(nu, x), below + above, 1e-13, scale);
    });
  });

  test("takes negative arguments for whole orders only", () => {
    expect(besselj(2, -3)).toBe(besselj(2, 3));
    expect(besselj(3, -3)).toBe(-besselj(3, 3));
    expect(besselj(0.5, -3)).toBeNaN();
  });

  test("at the ends of its range", () => {
    expect([besselj(0, 0), besselj(0.1, 0), besselj(300, 0), besselj(1e6, 5), besselj(1, Infinity)]).toEqual([
      1, 0, 0, 0, 0,
    ]);
    for (const nu of [-1, NaN, 1e15]) expect(besselj(nu, 1)).toBeNaN();
  });
});

describe("mlf", () => {
  test.each([
    [0.1, 1, -0.3, 0.759612531778489],
    [0.1, 1, -1, 0.4855644643110821],
    [0.1, 1, -50, 0.018378057012219194],
    [0.1, 0.1, -2, 0.01092141652486029],
    [0.1, 1, 1.2, 4884.357357763025],
    [0.25, 1, -1e6, 8.160483749089552e-7],
    [0.25, 1.25, -3, 0.2603318574798644],
    [0.25, 0.25, -1000, 2.037303468442844e-7],
    [0.3, 1, 2, 79485.90762518349],
    [0.4, 1, -1, 0.4420633596852235],
    [0.4, 2, -20, 0.0533404901805725],
    [0.5, 1, -1, 0.427583576155807],
    [0.5, 1, -30, 0.01879588886141675],
    [0.5, 1, 5, 144009798674.66104],
    [0.5, 0.5, -5, 0.010666394882413156],
    [0.5, 0.5, -1e6, 2.82094791773455e-13],
    [0.5, 1.5, -100, 0.009943583862170105],
    [0.6, 1, -1e-8, 0.9999999888082506],
    [0.6, 1, -9, 0.05191836738320669],
    [0.7, 0.7, -12, 0.0018480871323738783],
    [0.7, 2.5, -4, 0.2105306519839457],
    [0.75, 1, -10000, 2.7584387485953953e-5],
    [0.8, 1, -20, 0.011617250451432781],
    [0.8, 1.8, 3, 21.250595995234175],
    [0.9, 1, -5, 0.034431324804098426],
    [0.9, 0.9, -35, 8.534546421558327e-5],
    [0.9, 1, -1e6, 1.0511387487148294e-7],
    [0.99, 1, -10, 0.0013478638060832073],
    [0.99, 1, -60, 0.0001734126143051652],
    [0.999, 1, -20, 5.597906803527704e-5],
    [1, 1, -10, 4.5399929762484854e-5],
    [1, 2, -30, 0.03333333333333022],
    [1.01, 1, -15, -0.0007784488056012702],
    [1.25, 1, -8, -0.054774157512605136],
    [1.25, 2, -1e6, 8.160492211934167e-7],
    [1.5, 1, -2, 0.02943068560282647],
    [1.5, 1, -100, -0.00278984677333724],
    [1.5, 1.5, -60, 3.4491066810954635e-5],
    [1.5, 0.5, 5, 21.24180370553139],
    [1.75, 1, -1000, -0.0001948240208477678],
    [1.75, 2, -40, 0.028862360740874417],
    [1.9, 1, -25, 0.43534902705681805],
    [1.9, 1, -10000, -2.655890202153169e-6],
    [1.95, 2, 5, 2.1702507132950277],
    [0.6, 0, -3, -0.09508177968467107],
    [0.6, -0.4, -8, -0.007349806605712313],
    [1.3, -6.5, -20, 25411.23515922803],
    [0.8, 12, -5, 1.4695217664748621e-8],
    [0.8, 12, 9, 5.028380375805098e-7],
    [1.6, 145.5, -226, 1.3890434781930738e-251],
    [0.05, 1, -1.1, 0.46897149368359997],
    [0.05, 3, 0.9, 3.4408258286346385],
    [2, 0.5, -30, 2.3513948351603386],
  ])("with a = %d and b = %d at %d", (a, b, z, value) => expectClose(mlf(a, b, z), value, 1e-11));

  test("reduces to elementary functions", () => {
    always(between(0.01, 25), (x) => {
      expectClose(mlf(0.5, 1, -x), Math.exp(x * x) * erfc(x), 2e-13);
      expectClose(mlf(1, 2, -4 * x), -Math.expm1(-4 * x) / (4 * x), 1e-13);
      expectClose(mlf(1, 0, -x), -x * Math.exp(-x), 1e-15);
      expectClose(mlf(2, 1, x * x), Math.cosh(x), 1e-13);
      expectClose(mlf(2, 1, -16 * x * x), Math.cos(4 * x), 1e-12, 1);
    });
  });

  test("obeys E(a, b) = 1/Γ(b) + z E(a, a + b)", () => {
    always(between(0.001, 2), between(-3.9, 8), between(-1, 4), (a, b, exponent) => {
      const z = -(10 ** exponent);
      const [first, rest] = [1 / gamma(b) || 0, z * mlf(a, a + b, z)];
      expectClose(mlf(a, b, z), first + rest, 1e-11, Math.abs(first) + Math.abs(rest));
    });
  });

  test("stays finite and continuous in a for large negative arguments", () => {
    for (const a of [0.49999, 0.5, 0.50001]) expectClose(mlf(a, 1, -30), 0.0187958888614168, 3e-5);
    for (const z of [-0.7, -10, -60]) {
      for (const a of [1 - 1e-12, 1 + 1e-12]) expectClose(mlf(a, 1, z), Math.exp(z), 1e-11, 1);
    }
    expectClose(mlf(0.3, 1, -1e300), 1e-300 / gamma(0.7), 1e-14);
    for (const a of [0.5, 1, 1.5]) expect(Math.abs(mlf(a, 1, -Infinity))).toBe(0);
  });

  test("overflows to infinity, and is NaN outside its range", () => {
    for (const [a, z] of [
      [0.5, 100],
      [0.001, 3],
      [0.001, 5],
      [0.01, 2],
      [2, Infinity],
    ])
      expect(mlf(a, 1, z)).toBe(Infinity);
    for (const a of [0, -1, 2.5, NaN]) expect(mlf(a, 1, -1)).toBeNaN();
    expect(mlf(0.5, NaN, -1)).toBeNaN();
    expect(mlf(0.5, 1, NaN)).toBeNaN();
  });
});
