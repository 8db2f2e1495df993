/** The examples in `--help`. Each list works in an empty folder, from top to bottom. */
const USAGE: Readonly<Record<string, readonly string[]>> = {
  caloric: ["examples plate", "solve plate.yaml --out results", "view plate.yaml"],
  examples: ["examples", "examples plate"],
  solve: [
    "examples nafems-t3",
    "solve nafems-t3.yaml --out results",
    "solve nafems-t3.yaml --set time.method=crank-nicolson --set time.steps=100 --json",
  ],
  mesh: ["examples bracket", "mesh bracket.dxf --out mesh.png", "mesh bracket.yaml --out bracket.msh"],
  study: [
    "examples 01-galerkin",
    "study 01-galerkin.yaml --levels 3 --method P1,P2",
    "study 01-galerkin.yaml --refine time --method euler --set space.order=4 --out results",
  ],
  sweep: ["examples plate", "sweep plate.yaml --vary k=0.1:0.4:4 --set tolerance=0.01 --out results"],
  worker: ["worker --queue redis://localhost --cores 4"],
  critical: ["examples beauregard-sheng", "critical beauregard-sheng.yaml --parameter R --between 1 2"],
  view: ["view", "examples plate", "view plate.yaml --port 8080 --no-open"],
};

export const usageOf = (command: string): string =>
  ["", "Examples:", ...USAGE[command].map((line) => `  caloric ${line}`)].join("\n");
