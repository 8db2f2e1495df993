import { byId } from "../dom.js";
import type { Store } from "../state.js";
import { ifAllowed } from "../storage.js";

const KEY = "caloric-theme";

/** The system's theme, until the user chooses. */
export function themePanel(store: Store): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const follow = (): void => {
    const chosen = ifAllowed(() => localStorage.getItem(KEY));
    store.update({ dark: chosen ? chosen === "dark" : system.matches });
  };
  system.onchange = follow;
  follow();
  byId("theme").onclick = () => {
    const dark = !store.state.dark;
    ifAllowed(() =>
      dark === system.matches
        ? localStorage.removeItem(KEY)
        : localStorage.setItem(KEY, dark ? "dark" : "light"),
    );
    store.update({ dark });
  };
  store.watch(["dark"], ({ dark }) => {
    document.documentElement.classList.toggle("dark", dark);
    byId("theme").ariaPressed = String(dark);
  });
}
