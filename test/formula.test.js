import fc from "fast-check";
import { expect, test } from "vitest";
import { add, partial, times } from "../src/formula/algebra.js";
import { compileUnchecked } from "../src/formula/compile.js";
import { print } from "../src/formula/expression.js";
import { BUILTINS } from "../src/formula/functions.js";
import { parseFormula } from "../src/formula/parse.js";
import { separate } from "../src/formula/structure.js";
import { expectNear } from "./support/problems.js";

const parsed = (text) => parseFormula(text, []);
const at = (e, x, t = 0) => compileUnchecked(e, ["x", "t"])(Float64Array.of(x, t));

test.each([
  ["-x^2", -9],
  ["2^x^2", 512],
  ["2^-x", 1 / 8],
  ["1 - x - 1", -3],
  ["18/x/2", 3],
  ["2*-x", -6],
  ["1.5e1 + .5 + 1E-1", 15.6],
  ["0 < x < 1", 0],
  ["1 < x <= 3", 1],
  ["x > 1 and not x > 5 or 0", 1],
  ["1 + (x = 3) + (x != 3)", 2],
  ["if(x < 0, sqrt(-x), 7)", 7],
  ["mod(-x, 2) + floor(-0.5) + sign(-x)", -1],
  ["atan2(1, -1)", (3 * Math.PI) / 4],
  ["log10(1000) + log(1)", 3],
])("%s at x = 3 is %d", (text, value) => expectNear(at(parsed(text), 3), value, 1e-14));

test("a condition on NaN is NaN, not false", () => {
  expect(at(parsed("if(sqrt(-x) > 1, 1, 2)"), 3)).toBeNaN();
});

const slopes = [...BUILTINS].flatMap(([name, { arity, slopes = [] }]) =>
  slopes.flatMap((slope, i) => (slope ? [[name, i, arity]] : [])),
);
test.each(slopes)("the derivative of %s by argument %d matches a difference quotient", (name, i, arity) => {
  const args = [name === "acosh" ? 1.7 : 0.7, 1.3, -0.9].slice(0, arity);
  const e = { kind: "call", name, args: args.map((value, j) => parsed(j === i ? "x" : value)) };
  expectNear(at(partial(e, "x"), args[i]), (at(e, args[i] + 1e-6) - at(e, args[i] - 1e-6)) / 2e-6, 1e-7);
});

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom("x", "t", "2", "0.5", "0", "1"),
    fc
      .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "<", "and"), tie("formula"))
      .map((parts) => `(${parts.join(" ")})`),
    fc.tuple(tie("formula"), tie("formula")).map(([a, b]) => `(${a}/(2 + sin(${b})))`),
    fc.tuple(tie("formula"), tie("formula"), tie("formula")).map((args) => `if(${args})`),
    tie("formula").map((a) => `(-${a}^2)`),
  ),
}));

test("printing and separating a formula keep its value", () => {
  fc.assert(
    fc.property(formula, (text) => {
      const e = parsed(text);
      const value = at(e, 0.37, 1.21);
      const products = add(...separate(e).map(({ time, rest }) => times(time, rest)));
      for (const other of [parsed(print(e)), products])
        expectNear(at(other, 0.37, 1.21), value, 1e-10 * (1 + Math.abs(value)));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("any text is parsed or refused as bad input", () => {
  const piece = fc.constantFrom(
    ..."x 1 . e ( ) [ ] , + - * / ^ < = not and sin \" ' ` $ { \\ π".split(" "),
    " ",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      try {
        parsed(pieces.join(""));
      } catch (error) {
        expect(error.name).toBe("InputError");
      }
    }),
    { seed: 2, numRuns: 3000 },
  );
});
