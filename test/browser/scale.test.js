import { expect, test } from "vitest";
import { linkOf, useBrowser } from "./harness.js";
import { COOLING, ROD } from "./problems.js";

const browser = useBrowser();

const LARGE = `domain:
  rectangle: [0, 0, 1, 1]
equation: dt(u) = 0.02*lap(u)
initial: sin(pi*x)*sin(pi*y)
boundary:
  all: u = 0
time: { end: 4.9, save: 0.1, step: 0.1, method: euler }
mesh:
  cells: 500
space:
  order: 1
report:
  centre: u(0.5, 0.5)
`;

/** Counts the page's calls to WebGL in `calls`, and leaves each worker's kernel in its `kernel`. */
function spy() {
  const calls = { mostTriangles: 0 };
  globalThis.calls = calls;
  const { prototype } = WebGL2RenderingContext;
  const names = ["Buffer", "Texture", "VertexArray"].flatMap((kind) => [`create${kind}`, `delete${kind}`]);
  for (const name of [...names, "bufferData", "drawElements"]) {
    const original = prototype[name];
    calls[name] = 0;
    prototype[name] = function (...args) {
      calls[name]++;
      if (name === "drawElements") calls.mostTriangles = Math.max(calls.mostTriangles, args[1] / 3);
      return original.apply(this, args);
    };
  }
  const hook = `{
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...args) => {
      const made = await instantiate(...args);
      globalThis.kernel = made.instance.exports;
      return made;
    };
  }`;
  globalThis.Blob = class extends Blob {
    constructor(parts, options) {
      super(options?.type === "text/javascript" ? [hook, ...parts] : parts, options);
    }
  };
}

/** Sends DevTools commands to the solver's worker. */
async function solverOf(session) {
  const { targetInfos } = await session.send("Target.getTargets");
  const { targetId } = targetInfos.find(({ type, title }) => type === "worker" && title === "solve");
  const { sessionId } = await session.send("Target.attachToTarget", { targetId, flatten: false });
  return {
    send: (method) =>
      new Promise((resolve) => {
        session.once("Target.receivedMessageFromTarget", ({ message }) =>
          resolve(JSON.parse(message).result),
        );
        session.send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id: 1, method }) });
      }),
  };
}

/** The bytes that objects and their typed arrays keep. */
async function heapOf(session) {
  for (let i = 0; i < 3; i++) await session.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
  return usedSize + backingStorageSize;
}

test("500,000 triangles with 50 frames are scrubbed on the same buffers", async ({ annotate }) => {
  const viewer = await browser.open(linkOf({ text: ROD }), {
    init: spy,
    viewport: { width: 900, height: 600 },
  });
  const { page } = viewer;
  const calls = () => page.evaluate(() => globalThis.calls);
  page.setDefaultTimeout(220_000);
  await viewer.finished();
  await viewer.scrub(0);
  const started = performance.now();
  await viewer.solve(LARGE);
  await annotate(`solved and shown in ${Math.round(performance.now() - started)} ms`);
  expect(await viewer.frames()).toBe(50);
  let [before, last] = [await calls(), await viewer.picture()];
  expect(before.mostTriangles).toBe(500_000);
  for (const frame of [49, 10, 30, 1]) {
    await viewer.scrub(frame);
    expect((await viewer.report()).centre).toBeCloseTo((1 + 0.004 * Math.PI ** 2) ** -frame, 4);
    const picture = await viewer.picture();
    expect(picture.change(last)).toBeGreaterThan(0.03);
    last = picture;
  }
  const after = await calls();
  expect(after.drawElements).toBeGreaterThan(before.drawElements);
  expect(after).toEqual({ ...before, drawElements: after.drawElements });
});

test("twenty solves leak neither buffers nor memory", async ({ annotate }) => {
  const look = { edges: true };
  const viewer = await browser.solved(
    COOLING,
    { look },
    { init: spy, viewport: { width: 900, height: 600 } },
  );
  const { page } = viewer;
  const session = await page.context().newCDPSession(page);
  const solver = await solverOf(session);
  const names = await Promise.all(page.workers().map((worker) => worker.evaluate(() => globalThis.name)));
  const worker = page.workers()[names.indexOf("solve")];
  const solveWith = (size) =>
    viewer.solve(
      COOLING.replace("0.25", size).replace("time: 1", "time: { end: 1, save: 0.0625, steps: 16 }"),
    );
  const measure = async () => {
    await solveWith(0.1);
    const calls = await page.evaluate(() => globalThis.calls);
    const live = ["Buffer", "Texture", "VertexArray"].map(
      (kind) => calls[`create${kind}`] - calls[`delete${kind}`],
    );
    const kernel = await worker.evaluate(() => globalThis.kernel.bytesInUse());
    return {
      made: calls.createBuffer,
      live,
      kernel,
      page: await heapOf(session),
      solver: await heapOf(solver),
    };
  };
  await solveWith(0.15);
  const before = await measure();
  for (let i = 1; i < 20; i++) await solveWith(0.1 + i / 200);
  const after = await measure();
  await annotate(JSON.stringify({ before, after }));
  expect(after.made).toBeGreaterThan(before.made + 20);
  expect.soft(after.live).toEqual(before.live);
  expect.soft(after.kernel).toBe(before.kernel);
  // Compiled code and the history of the text grow a little. Twenty films would be some 30 MB.
  expect.soft(after.page - before.page).toBeLessThan(3e6);
  expect.soft(after.solver - before.solver).toBeLessThan(3e6);
});
