import { writeFileSync } from "node:fs";

/** Steady heat in a rod: u(1/2) = q / 8k. */
export const ROD = {
  domain: { interval: [0, 1] },
  define: { k: 1, q: 8, n: 4 },
  equation: "-div(k*grad(u)) = q",
  boundary: { all: "u = 0" },
  mesh: { cells: "n" },
  report: { middle: "u(0.5)" },
};

/** Takes as long as its n steps do. */
export const SLOW = {
  domain: { interval: [0, 1] },
  define: { k: 1, n: 100 },
  equation: "dt(u) = k*lap(u)",
  initial: "sin(pi*x)",
  boundary: { all: "u = 0" },
  mesh: { cells: 200 },
  time: { end: 0.1, method: "euler", steps: "n" },
  report: { middle: "u(0.5)" },
};

/** A square whose vertices are in a companion file. */
export const SQUARE = {
  "square.node": "4 2 0 0\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n",
  "square.poly": "0 2 0 0\n4 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n0\n",
  "square.json": JSON.stringify({
    ...ROD,
    domain: { file: "square.poly" },
    mesh: { size: 0.3 },
    report: { heat: "integral(u)" },
  }),
};

/** An environment in which solvers run some code before each task, and the command runs `main`. */
export function hooked({ path }, code, main = "") {
  writeFileSync(
    path("hook.cjs"),
    `const { emit } = process;
    if (!process.send) { ${main} }
    else process.emit = (name, ...args) => {
      const problem = args[0]?.problem;
      if (name === "message") { ${code} }
      return emit.call(process, name, ...args);
    };`,
  );
  return { NODE_OPTIONS: `--require ${JSON.stringify(path("hook.cjs"))}` };
}
