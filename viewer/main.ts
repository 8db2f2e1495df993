import { Documents } from "./documents.js";
import { byId } from "./dom.js";
import { filesPanel } from "./panels/files.js";
import { galleryPanel } from "./panels/gallery.js";
import { historyPanel } from "./panels/history.js";
import { keysPanel } from "./panels/keys.js";
import { knobsPanel } from "./panels/knobs.js";
import { numbersPanel } from "./panels/numbers.js";
import { playerPanel } from "./panels/player.js";
import { pointerPanel } from "./panels/pointer.js";
import { problemPanel } from "./panels/problem.js";
import { sharePanel } from "./panels/share.js";
import { statusPanel } from "./panels/status.js";
import { studyPanel } from "./panels/study.js";
import { themePanel } from "./panels/theme.js";
import { toolbarPanel } from "./panels/toolbar.js";
import { sceneOf } from "./picture.js";
import { Session } from "./session.js";
import { NoWebGLError, Stage } from "./stage/stage.js";
import { LATEST, NO_FILM, Store } from "./state.js";

const NO_WEBGL =
  "This browser has no WebGL 2, so the field cannot be drawn. Turn on hardware acceleration, or try another browser. Solving and the numbers still work.";

function openStage(): Stage | undefined {
  try {
    return new Stage(byId("stage"));
  } catch (error) {
    if (error instanceof NoWebGLError) return undefined;
    throw error;
  }
}

const store = new Store({
  name: "",
  files: new Map(),
  film: NO_FILM,
  stale: false,
  time: LATEST,
  playing: false,
  look: {},
  dark: false,
  probes: [],
});
const stage = openStage();
const session = new Session(store);
const documents = new Documents(store, session, JSON.parse(byId("start").textContent ?? "{}"));

themePanel(store);
problemPanel(store, session);
knobsPanel(store, session);
toolbarPanel(store);
byId("toolbar").hidden = !stage;
playerPanel(store);
statusPanel(store, session, stage ? undefined : NO_WEBGL);
numbersPanel(store);
historyPanel(store);
galleryPanel(documents);
studyPanel(store, session);
sharePanel(store, documents, stage);
filesPanel(documents);
keysPanel(store, session);
if (stage) {
  store.watch(["film", "time", "look", "dark", "probes", "highlight", "sketch", "stopped"], (state) =>
    stage.show(sceneOf(state)),
  );
  pointerPanel(store, session, stage);
}
documents.openAddress();
