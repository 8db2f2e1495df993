import shelves from "built:gallery";
import { type Documents, exampleAt } from "../documents.js";
import { byId, dialogById, fill, make } from "../dom.js";
import { Runner } from "../runner.js";

const SIZE = { width: 480, height: 280 };
/** Seconds after which an example goes without a picture. */
const LIMIT = 15;

/** The comment at the top of a problem, up to a blank line or a command. */
function blurbOf(text: string): string {
  const [comment] = /^(#.*\n)*/.exec(text) ?? [""];
  return comment
    .split(/^#\s*(?:caloric .*)?$/m)[0]
    .replace(/^# ?/gm, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** The examples as cards. Each is solved for its picture when it first comes into view. */
export function galleryPanel(documents: Documents): void {
  const dialog = dialogById("gallery");
  const painter = new Runner();
  const waiting = new Map<Element, string>();
  const visible = new Set<Element>();

  const paint = async (): Promise<void> => {
    const [canvas, path] = [...waiting].find(([element]) => visible.has(element)) ?? [];
    const example = path === undefined ? undefined : exampleAt(path);
    if (painter.busy || !dialog.open || !example || !(canvas instanceof HTMLCanvasElement)) return;
    const outcome = await painter.run("thumbnail", { ...example, ...SIZE }, { seconds: LIMIT });
    if (outcome.kind === "cancelled") return;
    waiting.delete(canvas);
    if (outcome.kind === "done") canvas.getContext("2d")?.drawImage(outcome.output, 0, 0);
    canvas.ariaBusy = "false";
    paint();
  };
  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) visible[isIntersecting ? "add" : "delete"](target);
    paint();
  });

  const cardOf = ({ path, text }: { path: string; text: string }): HTMLElement => {
    const canvas = make("canvas", { ...SIZE, ariaBusy: "true" });
    waiting.set(canvas, path);
    observer.observe(canvas);
    const onclick = (): void => {
      dialog.close();
      documents.openExample(path);
    };
    const [title, blurb] = [path.replace(/.*\/|\.\w+$/g, ""), blurbOf(text)];
    return make(
      "button",
      { className: "card", value: path, title: blurb, onclick },
      canvas,
      make("strong", {}, title),
      make("span", {}, blurb),
    );
  };
  byId("show-gallery").onclick = () => {
    const host = byId("shelves");
    const shelfOf = ({ title, about, examples }: (typeof shelves)[number]): HTMLElement[] => [
      make("h3", {}, title),
      make("p", { className: "muted" }, about),
      make("div", { className: "cards" }, ...examples.map(cardOf)),
    ];
    if (!host.firstChild) fill(host, ...shelves.flatMap(shelfOf));
    dialog.showModal();
  };
  dialog.onclose = () => painter.close();
}
