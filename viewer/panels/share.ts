import { labelOf, valueAt } from "../../src/film/film.js";
import { writeCsv } from "../../src/formats/csv.js";
import { writeVtu } from "../../src/formats/vtu.js";
import type { Documents } from "../documents.js";
import { byId, download, toast } from "../dom.js";
import { LinkError, writeLink } from "../link.js";
import { frameOf, sceneOf } from "../picture.js";
import { runOnce } from "../runner.js";
import { probeSeries, reportNames, reportSeries } from "../series.js";
import type { Stage } from "../stage/stage.js";
import { LATEST, type State, type Store, stemOf } from "../state.js";
import type { Animation } from "../worker/protocol.js";
import { frameLength } from "./player.js";

/** Laid out as on a small screen, so that the lettering is legible in a column of print. */
const PRINT = { width: 720, height: 480, ratio: 5 };
const MOVIE = { width: 720, height: 480, frames: 80 };

const plain = (state: State): State => ({ ...state, highlight: undefined, sketch: undefined });

async function copyLink({ look, time, probes, playing }: State, documents: Documents): Promise<void> {
  const moment = playing || time === LATEST ? undefined : time;
  const hash = await writeLink({ ...documents.current, look, probes, time: moment });
  const link = location.href.replace(/#.*|$/, () => hash);
  const isLocal = location.protocol === "file:" || /^(localhost|127\.0\.0\.1)$/.test(location.hostname);
  const advice = isLocal
    ? " This page is on your computer only: others can paste the link into their own viewer."
    : "";
  try {
    await navigator.clipboard.writeText(link);
    toast(`Link copied.${advice}`);
  } catch {
    history.replaceState(history.state, "", hash);
    toast(`The link is now in the address bar.${advice}`);
  }
}

function vtuOf(state: State): string {
  const { layers, stills } = state.film;
  const { lattice, values } = stills[frameOf(state)];
  const { dimension, points, pieces, divisions } = lattice;
  const zones = new Int32Array(pieces.length / (dimension + 1)).map(
    (_, piece) => lattice.zones[Math.floor(piece / divisions ** dimension)],
  );
  const fields = layers.map((layer, i): [string, Float64Array] => [
    labelOf(layer),
    Float64Array.from(values[i].data, (_, point) => valueAt(values[i], point)),
  ]);
  return writeVtu({ dimension, points, cells: pieces, zones }, new Map(fields));
}

function csvOf(state: State): string {
  const { stills, end } = state.film;
  const series = [...reportNames(state).map((name) => reportSeries(state, name)), ...probeSeries(state)];
  const times = end === undefined ? [] : [{ name: "t", values: stills.map(({ time }) => time) }];
  return writeCsv(new Map([...times, ...series].map(({ name, values }) => [name, values])));
}

async function animationOf(state: State, stage: Stage): Promise<Animation> {
  const { width, height } = MOVIE;
  const last = state.film.stills.length - 1;
  const count = Math.min(last + 1, MOVIE.frames);
  const frames: Animation["frames"][number][] = [];
  for (let i = 0; i < count; i++) {
    toast(`Drawing frame ${i + 1} of ${count}`);
    await new Promise((resolve) => setTimeout(resolve));
    const scene = sceneOf(state, Math.round((i * last) / (count - 1)));
    const pixels =
      scene && stage.snapshot(scene, width, height, 1).getContext("2d")?.getImageData(0, 0, width, height);
    if (pixels) frames.push({ data: pixels.data, delay: i === count - 1 ? 1200 : frameLength(count) });
  }
  return { width, height, frames };
}

/** The Share menu. Without a stage there are no pictures. */
export function sharePanel(store: Store, documents: Documents, stage?: Stage): void {
  const menu = byId("share", "details");
  const actions: Record<string, (state: State, stem: string) => unknown> = {
    "copy-link": (state) =>
      copyLink(state, documents).catch((error: unknown) => {
        if (!(error instanceof LinkError)) throw error;
        toast(error.message);
      }),
    "save-png": (state, stem) => {
      const scene = sceneOf(state);
      const canvas = scene && stage?.snapshot(scene, PRINT.width, PRINT.height, PRINT.ratio);
      canvas?.toBlob((blob) =>
        blob ? download(`${stem}.png`, blob) : toast("The picture could not be made."),
      );
    },
    "save-gif": async (state, stem) => {
      if (!stage) return;
      const animation = await animationOf(state, stage);
      toast("Packing the animation");
      const outcome = await runOnce("gif", animation);
      if (outcome.kind === "done") download(`${stem}.gif`, outcome.output, "image/gif");
      toast(outcome.kind === "fault" ? outcome.fault.message : `Saved ${stem}.gif`);
    },
    "save-vtu": (state, stem) => download(`${stem}.vtu`, vtuOf(state), "application/octet-stream"),
    "save-csv": (state, stem) => download(`${stem}.csv`, csvOf(state), "text/csv"),
    "save-text": ({ name }, stem) =>
      download(
        `${stem}.${/\.json$/i.test(name) ? "json" : "yaml"}`,
        documents.current.text,
        "application/octet-stream",
      ),
  };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).onclick = () => {
      menu.open = false;
      menu.querySelector("summary")?.focus();
      action(plain(store.state), stemOf(store.state));
    };
  }
  addEventListener("pointerdown", (event) => {
    if (!event.composedPath().includes(menu)) menu.open = false;
  });
  store.watch(["film", "probes"], (state) => {
    const count = state.film.stills.length;
    byId("save-png", "button").disabled = !stage || count === 0;
    byId("save-gif", "button").disabled = !stage || count < 2;
    byId("save-vtu", "button").disabled = count === 0;
    byId("save-csv", "button").disabled =
      count === 0 || reportNames(state).length + state.probes.length === 0;
  });
}
