import { byId } from "../dom.js";
import { frameOf, timeLabel } from "../picture.js";
import { LATEST, type Store } from "../state.js";

/** Milliseconds for which each of so many stills stands, so that a run takes about four seconds. */
export const frameLength = (count: number): number => Math.min(500, Math.max(30, 4000 / count));

/** The last frame of a finished run stays the last one when the problem is solved again. */
export function seek(store: Store, frame: number, playing = false): void {
  const { film, progress } = store.state;
  const last = film.stills.length - 1;
  if (last < 0) return;
  const atEnd = frame >= last && !(playing && progress !== undefined);
  const time = atEnd ? LATEST : film.stills[Math.max(0, Math.min(last, frame))].time;
  store.update({ time, playing: playing && !atEnd });
}

export function togglePlay(store: Store): void {
  const { playing, film } = store.state;
  const frame = frameOf(store.state);
  if (playing) seek(store, frame);
  else seek(store, frame === film.stills.length - 1 ? 0 : frame, true);
}

export function playerPanel(store: Store): void {
  const [play, scrubber] = [byId("play", "button"), byId("scrubber", "input")];
  play.onclick = () => togglePlay(store);
  scrubber.oninput = () => seek(store, scrubber.valueAsNumber);

  let request = 0;
  let shownAt = 0;
  const tick = (now: number): void => {
    const { film, progress } = store.state;
    request = requestAnimationFrame(tick);
    const count = progress === undefined ? film.stills.length : Math.max(film.stills.length, 40);
    // Where drawing is slow, frames are skipped.
    const due = Math.floor((now - shownAt) / frameLength(count));
    if (due < 1) return;
    shownAt = now;
    if (film.stills.length > 0) seek(store, frameOf(store.state) + Math.min(due, 4), true);
    else if (progress === undefined) store.update({ playing: false, time: LATEST });
  };
  store.watch(["playing"], ({ playing }) => {
    play.ariaLabel = playing ? "Pause" : "Play";
    cancelAnimationFrame(request);
    shownAt = performance.now();
    if (playing) request = requestAnimationFrame(tick);
  });
  store.watch(["film", "time"], (state) => {
    const { film } = state;
    byId("player").hidden = film.stills.length === 0 ? false : film.end === undefined;
    play.disabled = scrubber.disabled = film.stills.length < 2;
    scrubber.max = String(Math.max(0, film.stills.length - 1));
    scrubber.value = String(frameOf(state));
    scrubber.ariaValueText = byId("time").textContent =
      film.stills.length > 0 ? timeLabel(film, frameOf(state)) : "";
  });
}
