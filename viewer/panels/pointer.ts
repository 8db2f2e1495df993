import { type Border, labelOf } from "../../src/film/film.js";
import { byId, fill, make } from "../dom.js";
import { dimensionOf, layerOf, MAX_PROBES, modeOf, timeLabel } from "../picture.js";
import { placeLabel, probed, readerAt } from "../series.js";
import type { Session } from "../session.js";
import type { Hit, Point } from "../stage/scene.js";
import type { Stage } from "../stage/stage.js";
import type { State, Store } from "../state.js";

/** Pixels: within which a press and a release are a click, and of the grid for probes and for corners. */
const SLOP = 5;
const PROBE_GRID = 1;
const CORNER_GRID = 5;

/** The nearest point of a round grid, no finer than so many pixels. */
function snapped({ at, pixel }: Hit, pixels: number): Point {
  const power = 10 ** Math.floor(Math.log10(pixel * pixels));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= pixel * pixels) ?? 10);
  const round = (x: number): number => Number((Math.round(x / step) * step).toPrecision(14));
  return [round(at[0]), round(at[1])];
}

/** The value at a round point near the hit, or at the hit itself where that point is outside. */
function readingAt(state: State, hit: Hit): { at: Point; value: number } | undefined {
  const { stills } = state.film;
  const layer = layerOf(state);
  for (const at of [snapped(hit, PROBE_GRID), snapped(hit, 0.01)]) {
    const value = stills[hit.frame] && readerAt(at, state.film, layer)(stills[hit.frame]);
    if (value !== undefined) return { at, value };
  }
  return undefined;
}

function describe({ names, conditions, inner }: Border): HTMLElement[] {
  const title = names
    .filter((name) => !names.includes(name.replace(/.*\./, "")) || !name.includes("."))
    .slice(0, 6);
  const lines = conditions.length > 0 ? conditions : inner ? [] : ["no condition: insulated"];
  return [
    make("strong", {}, title.join(", ").slice(0, 200) || (inner ? "interface" : "boundary without a name")),
    ...lines.map((line) => make("code", {}, line.slice(0, 200))),
  ];
}

function tooltipAt(state: State, hit: Hit): HTMLElement[] {
  const { film, sketch } = state;
  if (sketch) return [make("span", {}, `(${placeLabel(snapped(hit, CORNER_GRID))})`)];
  const reading = readingAt(state, hit);
  const border = hit.border ? describe(hit.border) : [];
  if (!reading) return border;
  const layer = layerOf(state);
  const { low, high } = film.stills[hit.frame].values[layer];
  const isLine = dimensionOf(film) === 1;
  const place = isLine ? `x = ${reading.at[0]}` : `(${placeLabel(reading.at)})`;
  return [
    make("strong", {}, `${labelOf(film.layers[layer])} = ${probed(reading.value, [low, high])}`),
    make(
      "span",
      { className: "muted" },
      `at ${place}${isLine && modeOf(state) !== "curve" ? `, ${timeLabel(film, hit.frame)}` : ""}`,
    ),
    ...border,
  ];
}

export function finishSketch(store: Store, session: Session): void {
  const { sketch } = store.state;
  if (!sketch || sketch.points.length < 3) return;
  store.update({ sketch: undefined });
  store.restyle({ mode: "map" });
  session.edit({ kind: "polygon", cut: sketch.cut, points: sketch.points.map(([x, y]) => [x, y]) });
}

/** Hovering reads the picture; a click sets a probe, or a corner of the polygon that is being drawn. */
export function pointerPanel(store: Store, session: Session, stage: Stage): void {
  const [host, tooltip] = [byId("stage"), byId("tooltip")];
  let over: PointerEvent | undefined;
  let pressed: PointerEvent | undefined;
  let request = 0;

  const hover = (): void => {
    const { state } = store;
    const hit = over && state.film.stills.length > 0 ? stage.pick(over.clientX, over.clientY) : undefined;
    const lines = hit ? tooltipAt(state, hit) : [];
    const next = hit && snapped(hit, CORNER_GRID);
    if (!state.sketch) store.update({ highlight: hit?.border });
    else if (String(next) !== String(state.sketch.next)) store.update({ sketch: { ...state.sketch, next } });
    fill(tooltip, ...lines);
    tooltip.hidden = lines.length === 0;
    if (!over || tooltip.hidden) return;
    const box = host.getBoundingClientRect();
    const beside = (at: number, size: number, room: number): number =>
      at + 14 + size < room ? at + 14 : Math.max(0, at - 14 - size);
    const x = beside(over.clientX - box.left, tooltip.offsetWidth, box.width);
    tooltip.style.translate = `${x}px ${beside(over.clientY - box.top, tooltip.offsetHeight, box.height)}px`;
  };
  const hoverSoon = (): void => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(hover);
  };

  const click = (hit: Hit): void => {
    const { sketch, probes } = store.state;
    const isNear = ([x, y]: Point): boolean => Math.hypot(x - hit.at[0], y - hit.at[1]) < 9 * hit.pixel;
    if (sketch) {
      const { points } = sketch;
      const closes = points.length > 0 && [points[0], points[points.length - 1]].some(isNear);
      if (closes) finishSketch(store, session);
      else store.update({ sketch: { ...sketch, points: [...points, snapped(hit, CORNER_GRID)] } });
    } else if (probes.some(isNear)) store.update({ probes: probes.filter((probe) => !isNear(probe)) });
    else {
      const at = readingAt(store.state, hit)?.at;
      if (at) store.update({ probes: [...probes, at].slice(-MAX_PROBES), plotted: undefined });
    }
  };

  host.addEventListener("pointermove", (event) => {
    over = event.buttons === 0 ? event : undefined;
    hoverSoon();
  });
  host.addEventListener("pointerleave", ({ pointerType }) => {
    // A finger leaves at once, so what it tapped stays on show.
    if (pointerType !== "touch") over = undefined;
    hoverSoon();
  });
  host.addEventListener("pointerdown", (event) => {
    pressed = event.isPrimary && event.button === 0 ? event : undefined;
  });
  host.addEventListener("pointerup", (event) => {
    const moved = pressed
      ? Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY)
      : SLOP;
    const hit =
      moved < SLOP && store.state.film.stills.length > 0
        ? stage.pick(event.clientX, event.clientY)
        : undefined;
    [pressed, over] = [undefined, hit && event];
    if (hit) click(hit);
    hoverSoon();
  });
  let sketchedAt = Number.NEGATIVE_INFINITY;
  host.addEventListener(
    "dblclick",
    () => performance.now() - sketchedAt > 600 && !store.state.sketch && stage.resetCamera(),
  );
  byId("finish").onclick = () => finishSketch(store, session);
  store.watch(["sketch"], ({ sketch }) => {
    if (host.classList.contains("drawing")) sketchedAt = performance.now();
    host.classList.toggle("drawing", sketch !== undefined);
  });
  store.watch(["film", "time", "look"], () => over && hoverSoon());
}
