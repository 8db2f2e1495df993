import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { InputError, solve } from "../src/index.js";
import { ALL_FAMILIES } from "../src/time/methods.js";
import { edited } from "../viewer/text/edits.js";
import { sliderFor } from "../viewer/text/knobs.js";
import { methodsFor } from "../viewer/text/methods.js";
import { outlineOf } from "../viewer/text/outline.js";

const FOLDER = new URL("../examples/", import.meta.url);
const EXAMPLES = readdirSync(FOLDER, { recursive: true })
  .filter((name) => name.endsWith(".yaml"))
  .map((name) => [name, readFileSync(new URL(name, FOLDER), "utf8")]);

const points = [
  [0.2, 0.2],
  [0.6, 0.2],
  [0.4, 0.5],
];
const POINTS = "[[0.2, 0.2], [0.6, 0.2], [0.4, 0.5]]";
const withMethod = (text, method) => edited(text, { kind: "method", method });
const withPolygon = (text, cut = false) => edited(text, { kind: "polygon", points, cut });

describe("the outline", () => {
  test("finds the plain numbers under define", () => {
    const text = "Define:\n  a: -1e-3 # c\n  b: 2*a\n  k: { steel: 50, all: x }\n  v: [1, 2]\n  n: .inf\n";
    const { knobs, method } = outlineOf(text);
    expect(knobs.map(({ name, value, from, to }) => [name, value, text.slice(from, to)])).toEqual([
      ["a", -0.001, "-1e-3"],
      ["k (steel)", 50, "50"],
    ]);
    expect(method).toBeUndefined();
    const define = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`a${i}`, i]));
    expect(outlineOf(JSON.stringify({ define })).knobs).toHaveLength(24);
  });

  test.each([
    ["time: 2", "auto"],
    ["time: 2*pi", "auto"],
    ["time: { end: 1, method: }", "auto"],
    ['{"TIME": {"Method": "BDF(2)"}}', "BDF(2)"],
    ["time:", undefined],
    ["time: [", undefined],
    ["time: *none", undefined],
    ["", undefined],
  ])("reads the method of %j", (text, method) => {
    expect(outlineOf(text)).toEqual({ knobs: [], method });
  });
});

describe("a slider", () => {
  test.each([1, 0.1, 0.3, 0.04, 20, 50, 3.14, 999, 2000, 1.2e-7, 7850, 4.2e6, -5, -0.25])(
    "has %d on its grid and keeps its sign",
    (value) => {
      const { min, max, step } = sliderFor("k", value, "");
      const [near, far] = [min / value, max / value].sort((a, b) => a - b);
      expect([near > 0.04 && near < 0.11, far > 2.99 && far < 4.6]).toEqual([true, true]);
      const index = (value - min) / step;
      expect(index).toBeCloseTo(Math.round(index), 6);
    },
  );

  test("is symmetric about 0, within (0, 1] for an order, and whole for a count", () => {
    expect(sliderFor("k (a.*)", 0, "")).toEqual({ min: -1, max: 1, step: 0.01 });
    for (const text of ["caputo(u, α) = lap(u)", "caputo( T,α , t^2, 1)", "-fraclap(u, α)"])
      expect(sliderFor("α", 0.8, text)).toEqual({ min: 0.05, max: 1, step: 0.01 });
    expect(sliderFor("a", 0.002, "caputo(u, a)")).toEqual({ min: 0.002, max: 1, step: 0.001 });
    expect(sliderFor("a", 0.8, "caputo(u, ab, a) # caputo(u, a)").max).toBe(3);
    expect(sliderFor("n", 8, "mesh:\n  cells: [2, n]")).toEqual({ min: 1, max: 30, step: 1 });
  });
});

describe("an edit keeps the layout", () => {
  test.each([
    ["time: 2 # s\nreport: {}", "pade(1, 2)", "time:\n  end: 2 # s\n  method: pade(1, 2)\nreport: {}"],
    [
      "---\nmesh:\n    size: 1\nTime: 2",
      "dg(1)",
      "---\nmesh:\n    size: 1\nTime:\n    end: 2\n    method: dg(1)",
    ],
    ["time:\n  2\n", "euler", "time:\n  end: 2\n  method: euler\n"],
    ["time:\r\n end: 2\r\n", "euler", "time:\r\n end: 2\r\n method: euler\r\n"],
    ["time: { end: 2 } # s", "pade(1, 2)", 'time: { end: 2, method: "pade(1, 2)" } # s'],
    ["time: {\n  end: 2 # s\n}", "euler", "time: {\n  end: 2, # s\n  method: euler\n}"],
    ["time:\n  Method: 'euler'  # m\n  end: 1", "dg(1)", "time:\n  Method: 'dg(1)'  # m\n  end: 1"],
    ["time:\n  method:\n  end: 1", "dg(1)", "time:\n  method: dg(1)\n  end: 1"],
    ["time:\n  method: # m\n  end: 1", "dg(1)", "time:\n  method: dg(1) # m\n  end: 1"],
    ['{"time": 2}', "euler", '{"time": { "end": 2, "method": "euler" }}'],
    ["time: {steps: 4, end: 1, method: l1, grading: 2}", "krylov", "time: {end: 1, method: krylov}"],
    ["time:\n  method: l1\n  end: 1\n  Steps: 4", "contour", "time:\n  method: contour\n  end: 1"],
    ["time:\n  step: 1 # s\n  end: 1\n", "krylov", "time:\n  # s\n  end: 1\n  method: krylov\n"],
    [
      '{\n\t"time": {\n\t\t"steps": 4,\n\t\t"end": 1\n\t}\n}',
      "krylov",
      '{\n\t"time": {\n\t\t"end": 1,\n\t\t"method": "krylov"\n\t}\n}',
    ],
  ])("of %j for %s", (text, method, expected) => {
    expect(withMethod(text, method)).toBe(expected);
  });

  test.each([
    [
      "domain:\n  # a\n  circle: [0, 0, 1] # b\n  name: shape1\n# c\ntime: 1",
      "domain:\n  # a\n  - circle: [0, 0, 1] # b\n    name: shape1\n  - polygon: @\n    name: shape2\n# c\ntime: 1",
    ],
    ["Domain:\n-   file: a", "Domain:\n-   file: a\n-   polygon: @\n    name: shape1"],
    ["domain:\n - { file: a }\n", "domain:\n - { file: a }\n - { polygon: @, name: shape1 }\n"],
    ["domain: { file: a } # b", "domain: [{ file: a }, { polygon: @, name: shape1 }] # b"],
    ["domain: []\nmesh:\n  cells: 4\ntime: 1", "domain: [{ polygon: @, name: shape1 }]\ntime: 1"],
    ['{"domain": {"file": "a"}}', '{"domain": [{"file": "a"}, { "polygon": @, "name": "shape1" }]}'],
    ["time: 1\n", "time: 1\ndomain: [{ polygon: @, name: shape1 }]\n"],
    ["# new", "# new\ndomain:\n  - polygon: @\n    name: shape1\n"],
  ])("of %j for a polygon", (text, expected) => {
    expect(withPolygon(text)).toBe(expected.replace("@", POINTS));
  });

  test("or at least the comments and the meaning, where values are shared", () => {
    const text =
      "# a\ndefine:\n  T: &t { end: 1, steps: 2 } # b\n  D: &d { file: a }\ntime: *t\ndomain: *d # c\n";
    const result = withPolygon(withMethod(text, "krylov"));
    expect(parse(result)).toEqual({
      define: { T: { end: 1, steps: 2 }, D: { file: "a" } },
      time: { end: 1, method: "krylov" },
      domain: [{ file: "a" }, { polygon: points, name: "shape1" }],
    });
    expect(result.match(/# \w/g)).toEqual(["# a", "# b", "# c"]);
    expect(parse(withMethod("time: &t { end: 1 }\nreport: *t", "euler")).report).toEqual({ end: 1 });
  });
});

describe("an edit changes only what it should", () => {
  const layoutsOf = (text) => {
    const problem = parse(text);
    return [
      text,
      `---\n${text.trimEnd()}`.replaceAll("\n", "\r\n"),
      stringify(problem, { indent: 4, indentSeq: false, lineWidth: 0, blockQuote: false }).replace(
        /\n/g,
        " # note\n",
      ),
      stringify(problem, { collectionStyle: "flow", lineWidth: 30, defaultStringType: "QUOTE_SINGLE" }),
      JSON.stringify(problem),
      JSON.stringify(problem, null, "\t"),
    ];
  };
  const expectSame = (before, after, expected) => {
    expect(before.startsWith('{"') || before.includes("\t") ? JSON.parse(after) : parse(after)).toEqual(
      expected,
    );
    expect(after.split("#").length).toBe(before.split("#").length);
    const kept = new Set(after.split(/\r?\n/));
    const equation = before.split(/\r?\n/).filter((line) => /equation"?:/.test(line) && !/domain/.test(line));
    for (const line of equation) expect(kept).toContain(line);
  };

  test.each(EXAMPLES)("in %s, in any layout", (_, example) => {
    const problem = parse(example);
    for (const text of layoutsOf(example)) {
      if (problem.time) {
        const long = typeof problem.time === "object" ? problem.time : { end: problem.time };
        const { steps, step, grading, cycles, ...rest } = long;
        expectSame(text, withMethod(text, "krylov"), { ...problem, time: { ...rest, method: "krylov" } });
      } else if (!problem.until) expect(() => withMethod(text, "euler")).toThrow(/has no time/);
      if (text.includes("interval") && [problem.domain].flat()[0].interval) {
        expect(() => withPolygon(text)).toThrow(/interval/);
        continue;
      }
      const { cells, ...mesh } = problem.mesh ?? {};
      const name = expect.stringMatching(/^hole\d$/);
      expectSame(text, withPolygon(text, true), {
        ...problem,
        domain: [problem.domain, { polygon: points, name, cut: true }].flat(),
        mesh: Object.keys(mesh).length > 0 ? mesh : undefined,
      });
    }
  });

  test.each(["time: [", "- 1", "words", "time: &a [*a]"])("and refuses %j", (text) => {
    expect(() => withMethod(text, "euler")).toThrow(InputError);
    expect(() => withPolygon(text)).toThrow(InputError);
  });
});

describe("the result solves", () => {
  const bar = (derivative, time, source = "0") =>
    `domain: { interval: [0, 1] }\nequation: ${derivative} = lap(u) + ${source}\ninitial: sin(pi*x)\n` +
    `boundary: { all: u = 0 }\nmesh: { cells: 8 }\ntolerance: 1e-2\ntime: ${time}\nreport: { middle: u(0.5) }`;

  test("with a menu that has every family but the splitting", () => {
    const names = [false, true]
      .flatMap((fractional) => methodsFor(fractional))
      .map(({ name }) => name.replace(/\(.*/, ""));
    expect([...names, "splitting"]).toEqual(expect.arrayContaining(ALL_FAMILIES.map(({ name }) => name)));
  });

  const TIMES = [
    "0.1",
    "{ end: 0.1, steps: 20, grading: 2 }",
    "{ end: 0.1, step: 0.003 }",
    "{ end: 0.1, step: 0.002 + t/20 }",
    "{ end: 0.1, method: contour, steps: 24 }",
    "{ end: 0.1, method: euler, steps: 20, cycles: 2 }",
  ];
  describe.each([
    ["dt(u)", false, 0.3727],
    ["caputo(u, 0.5)", true, 0.1726],
  ])("for %s", (derivative, fractional, exact) => {
    test.each(methodsFor(fractional).map(({ name }) => name))(
      "by %s, whatever the steps were",
      async (name) => {
        for (const time of TIMES) {
          const text = withMethod(bar(derivative, time), name);
          expect(outlineOf(text).method).toBe(name);
          const { report } = await solve(parse(text));
          expect(Math.abs(report.middle - exact), time).toBeLessThan(0.02);
        }
      },
    );
  });

  test("with steps added where cq cannot choose them", async () => {
    const text = withMethod(bar("caputo(u, 0.5)", "0.1", "(t < 0.03)"), "cq(2)");
    expect((await solve(parse(text))).steps).toBe(100);
  });

  test("with a hole in what had equal cells", async () => {
    const text = "domain:\n  rectangle: [0, 0, 1, 1]\nmesh: { cells: 4 }\nequation: lap(u) = 0\n";
    const rest = "boundary: { all: u = 1 }\nreport: { area: integral(u) }";
    expect((await solve(parse(withPolygon(text + rest, true)))).report.area).toBeCloseTo(0.94, 9);
  });
});
