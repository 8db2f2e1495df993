import { byId } from "../dom.js";
import type { Store } from "../state.js";

const KEY = "caloric-theme";

/** A browser may refuse storage, as for a page from disk; the choice then lasts until the page is closed. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The system's theme, until the user chooses. */
export function themePanel(store: Store): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const follow = (): void => {
    const chosen = withStorage((storage) => storage.getItem(KEY));
    store.update({ dark: chosen ? chosen === "dark" : system.matches });
  };
  system.onchange = follow;
  follow();
  byId("theme").onclick = () => {
    const dark = !store.state.dark;
    withStorage((storage) =>
      dark === system.matches ? storage.removeItem(KEY) : storage.setItem(KEY, dark ? "dark" : "light"),
    );
    store.update({ dark });
  };
  store.watch(["dark"], ({ dark }) => {
    document.documentElement.classList.toggle("dark", dark);
    byId("theme").ariaPressed = String(dark);
  });
}
