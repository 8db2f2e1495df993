import { byId, fill, make, setOptions } from "../dom.js";
import type { Session } from "../session.js";
import type { Store } from "../state.js";

/** The name, the fault, Solve and the method menu. */
export function problemPanel(store: Store, session: Session): void {
  const [box, method] = [byId("fault", "button"), byId("method", "select")];
  byId("solve").onclick = () => {
    // On a phone the picture lies far above the button.
    if (!store.state.fault) byId("picture").scrollIntoView({ block: "nearest" });
    session.solve();
  };
  let chosen = "";
  method.onchange = async () => {
    const { text } = session.editor;
    await session.edit({ kind: "method", method: method.value, duration: store.state.film.result?.time });
    if (text === session.editor.text) method.value = chosen;
  };
  box.onclick = () => {
    const { line, column } = store.state.fault ?? {};
    if (line) session.editor.reveal(line, column);
  };

  store.watch(["name"], ({ name }) => {
    byId("name").textContent = name;
    document.title = name ? `${name} · Caloric` : "Caloric";
  });
  store.watch(["fault"], ({ fault }) => {
    box.hidden = !fault;
    if (!fault) return;
    const { message, hint, line } = fault;
    const cause = line
      ? `Line ${line}: ${message}`
      : message.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
    fill(
      box,
      make("span", { className: "failure", role: "alert" }, cause.slice(0, 600)),
      hint && make("span", {}, hint.slice(0, 600)),
    );
  });
  store.watch(["checked"], ({ checked }) => {
    // A fault in passing leaves the menu as it was.
    if (checked?.fault && checked.methods.length === 0) return;
    const { methods = [], method: written = "auto" } = checked ?? {};
    const plain = (name: string): string => name.toLowerCase().replaceAll(" ", "");
    const listed = methods.find(({ name }) => plain(name) === plain(written));
    const all = listed ? methods : [...methods, { name: written.slice(0, 80), summary: "" }];
    byId("method-label").hidden = methods.length === 0;
    const options = all.map(({ name, summary }) => ({ value: name, text: name, title: summary }));
    chosen = (listed ?? all[all.length - 1]).name;
    setOptions(method, options, chosen);
  });
}
