import { byId, dialogById } from "../dom.js";
import { frameOf } from "../picture.js";
import type { Session } from "../session.js";
import type { Store } from "../state.js";
import { seek, togglePlay } from "./player.js";
import { finishSketch } from "./pointer.js";

/** The keys that the help lists, and the help itself. */
export function keysPanel(store: Store, session: Session): void {
  const help = dialogById("help");
  byId("show-help").onclick = () => help.showModal();

  const actionFor = ({
    key,
    ctrlKey,
    metaKey,
    altKey,
    target,
  }: KeyboardEvent): (() => unknown) | undefined => {
    const { sketch } = store.state;
    const within = (selector: string): boolean =>
      target instanceof Element && target.closest(selector) !== null;
    if (key === "Enter" && (ctrlKey || metaKey)) return () => session.solve();
    if (key === "Escape") {
      const menu = byId("share", "details");
      if (menu.open) return () => menu.removeAttribute("open");
      return sketch ? () => store.update({ sketch: undefined }) : () => session.cancel();
    }
    if (ctrlKey || metaKey || altKey || within("#editor, select, input:not([type=range])")) return undefined;
    if (sketch && key === "Enter") return () => finishSketch(store, session);
    if (sketch && key === "Backspace")
      return () => store.update({ sketch: { ...sketch, points: sketch.points.slice(0, -1) } });
    if (key === " " && !within("button, summary")) return () => togglePlay(store);
    if (key === "," || key === ".") return () => seek(store, frameOf(store.state) + (key === "." ? 1 : -1));
    return key === "?" ? () => help.showModal() : undefined;
  };
  addEventListener("keydown", (event) => {
    const action =
      event.defaultPrevented || document.querySelector("dialog[open]") ? undefined : actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
