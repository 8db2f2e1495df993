import { isCoarse } from "../../src/film/film.js";
import { byId } from "../dom.js";
import type { Session } from "../session.js";
import type { State, Store } from "../state.js";

/** Milliseconds of solving before the bar shows, so that a slider does not make it flicker. */
const DELAY = 250;

function messageOf({ sketch, progress, stale, film, fault }: State): string | undefined {
  if (sketch)
    return sketch.points.length < 3 ? "Click the corners of a polygon." : "Click more corners, or finish.";
  if (progress !== undefined) return isCoarse(film) && !stale ? "Refining" : "Solving";
  if (!stale || film.stills.length === 0) return undefined;
  return fault
    ? "This picture is of the last text that worked."
    : "The text has changed. Press Solve, or Ctrl+Enter.";
}

/** What is going on, over the picture. `excuse` says why there can be no picture at all. */
export function statusPanel(store: Store, session: Session, excuse?: string): void {
  const [bar, status, blank] = [byId("progress", "progress"), byId("status"), byId("blank")];
  byId("cancel").onclick = () =>
    store.state.sketch ? store.update({ sketch: undefined }) : session.cancel();
  let timer: ReturnType<typeof setTimeout> | undefined;

  store.watch(["progress", "sketch", "stale", "film", "fault", "stopped"], (state) => {
    const { progress, sketch, film, fault, stopped } = state;
    const message = messageOf(state);
    document.body.classList.toggle("stale", state.stale);
    document.body.ariaBusy = String(progress !== undefined);
    byId("status-text").textContent = message ?? "";
    bar.hidden = progress === undefined || sketch !== undefined;
    if (progress) bar.value = progress;
    else bar.removeAttribute("value");
    byId("cancel").hidden = progress === undefined && !sketch;
    byId("finish").hidden = (sketch?.points.length ?? 0) < 3;
    if (message === undefined || sketch) {
      clearTimeout(timer);
      [timer, status.hidden] = [undefined, message === undefined];
    } else {
      timer ??= setTimeout(() => {
        status.hidden = false;
      }, DELAY);
    }

    const idle = film.stills.length === 0 && progress === undefined;
    const why =
      stopped ?? film.result?.reason ?? (fault && "There is no picture yet: see the message by the text.");
    blank.textContent = (idle ? why : undefined) ?? excuse ?? "";
    blank.hidden = blank.textContent === "";
  });
}
