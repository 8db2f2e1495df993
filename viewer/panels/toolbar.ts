import { labelOf } from "../../src/film/film.js";
import { byId, setOptions } from "../dom.js";
import { dimensionOf, rangeChoice, sceneOf } from "../picture.js";
import { COLOUR_MAPS, type MapName } from "../stage/colour-maps.js";
import type { Scene } from "../stage/scene.js";
import type { Store } from "../state.js";

type Overlay = "isolines" | "edges" | "axes";

/** The controls of the look. */
export function toolbarPanel(store: Store): void {
  const [layer, colours, range] = ["layer", "colours", "range"].map((id) => byId(id, "select"));
  const limits = ["low", "high"].map((id) => byId(id, "input"));
  const [modes, overlays, tools] = ["modes", "overlays", "tools"].map((id) => [
    ...byId(id).querySelectorAll("button"),
  ]);

  // A fixed range is in the units of one layer.
  layer.onchange = () =>
    store.restyle({ layer: layer.value, ...(range.value === "fixed" && { range: undefined }) });
  colours.onchange = () => store.restyle({ colours: colours.value as MapName });
  range.onchange = () => {
    const [low, high] = sceneOf(store.state)?.range ?? [0, 1];
    const span = high - low || Math.abs(high) || 1;
    const step = 10 ** (Math.floor(Math.log10(span)) - 1);
    const [from, to] = [Math.floor(low / step), Math.ceil((low + span) / step)].map((n) =>
      Number((n * step).toPrecision(14)),
    );
    store.restyle({ range: range.value === "fixed" ? [from, to] : (range.value as "run" | "frame") });
  };
  for (const input of limits) {
    input.onchange = () => {
      const [low, high] = limits.map(({ valueAsNumber }) => valueAsNumber);
      for (const limit of limits) limit.setCustomValidity("");
      if (low < high) return store.restyle({ range: [low, high] });
      input.setCustomValidity("The first number must be below the second.");
      input.reportValidity();
    };
  }
  for (const button of modes) {
    button.onclick = () => {
      store.update({ sketch: undefined });
      store.restyle({ mode: button.value as Scene["mode"] });
    };
  }
  for (const button of overlays)
    button.onclick = () => store.restyle({ [button.value]: button.ariaPressed !== "true" });
  for (const button of tools) {
    button.onclick = () => {
      const sketch = button.ariaPressed === "true" ? undefined : { cut: button.value === "cut", points: [] };
      store.update({ sketch, playing: false });
    };
  }

  store.watch(["film", "look", "sketch"], (state) => {
    const { film, sketch } = state;
    const scene = sceneOf(state);
    const toolbar = byId("toolbar");
    toolbar.inert = !scene;
    toolbar.style.visibility = scene ? "" : "hidden";
    const named = (value: string): { value: string; text: string } => ({ value, text: value });
    setOptions(colours, Object.keys(COLOUR_MAPS).map(named), scene?.colours ?? "");
    const isLine = dimensionOf(film) === 1;
    modes[0].hidden = !isLine;
    if (!scene) return;
    setOptions(layer, film.layers.map(labelOf).map(named), scene.label);
    const choice = rangeChoice(state);
    range.value = typeof choice === "string" ? choice : "fixed";
    byId("limits").hidden = typeof choice === "string";
    if (typeof choice !== "string")
      for (const i of [0, 1]) if (limits[i].validity.valid) limits[i].value = String(choice[i]);
    byId("tools").hidden = isLine;
    byId("modes").hidden =
      isLine && (film.end === undefined || (film.result !== undefined && film.stills.length < 2));
    overlays[0].hidden = colours.hidden = scene.mode === "curve";
    for (const button of modes) button.ariaPressed = String(button.value === scene.mode);
    for (const button of overlays) button.ariaPressed = String(scene[button.value as Overlay]);
    for (const button of tools) button.ariaPressed = String(sketch?.cut === (button.value === "cut"));
  });
}
