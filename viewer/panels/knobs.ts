import { formatted } from "../../src/numerals.js";
import { byId, fill, make } from "../dom.js";
import type { Session } from "../session.js";
import type { Store } from "../state.js";
import { sliderFor } from "../text/knobs.js";
import type { Knob } from "../text/outline.js";

/** A slider for each defined number. It rewrites the number in the text. */
export function knobsPanel(store: Store, session: Session): void {
  const host = byId("knobs");
  /** The knobs of `text`, kept in step with it while a slider moves. */
  let knobs: Knob[] = [];
  let text = "";
  let rows: { slider: HTMLInputElement; output: HTMLOutputElement }[] = [];

  const turn = (index: number): void => {
    const { slider, output } = rows[index];
    if (text !== session.editor.text) return;
    const { from, to } = knobs[index];
    const value = Number(slider.valueAsNumber.toPrecision(12));
    // YAML 1.2 and JSON both read this spelling as a number.
    const written = String(value);
    const shift = written.length - (to - from);
    text = text.slice(0, from) + written + text.slice(to);
    knobs = knobs.map((knob, i) => {
      if (i === index) return { ...knob, value, to: to + shift };
      return knob.from > from ? { ...knob, from: knob.from + shift, to: knob.to + shift } : knob;
    });
    output.value = formatted(value);
    session.editor.set(text);
    session.solveSoon();
  };

  store.watch(["checked"], ({ checked }) => {
    const next = checked?.knobs ?? [];
    // Sliders stay while the text cannot be read, but do nothing.
    const unreadable = checked?.fault !== undefined && next.length === 0;
    for (const { slider } of rows) slider.disabled = unreadable;
    if (unreadable) return;
    const keyOf = (list: readonly Knob[]): string =>
      JSON.stringify(list.map(({ name, value }) => [name, value]));
    const same = keyOf(next) === keyOf(knobs);
    [knobs, text] = [[...next], session.editor.text];
    if (same) return;
    rows = knobs.map(({ name, value }, i) => {
      const { min, max, step } = sliderFor(name, value, text);
      const range = { min: String(min), max: String(max), step: String(step), value: String(value) };
      const slider = make("input", { type: "range", id: `knob-${i}`, ...range, oninput: () => turn(i) });
      return { slider, output: make("output", { ariaLive: "off" }, formatted(value)) };
    });
    const labelFor = (i: number): HTMLElement =>
      make("label", { htmlFor: `knob-${i}` }, knobs[i].name.slice(0, 80));
    fill(host, ...rows.flatMap(({ slider, output }, i) => [labelFor(i), slider, output]));
  });
}
