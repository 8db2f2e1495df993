import type { Table } from "../../src/study/tables.js";
import type { StudyOptions } from "../../src/study/types.js";
import { splitVariants } from "../../src/study/variant-list.js";
import { byId, dialogById, download, fill, make } from "../dom.js";
import { Runner } from "../runner.js";
import type { Session } from "../session.js";
import { type Store, stemOf } from "../state.js";
import type { News, Studied } from "../worker/protocol.js";

const FORMATS = [
  ["svg", "Save the plot"],
  ["csv", "Save as CSV"],
  ["tex", "Save as LaTeX"],
] as const;

function tableOf({ title, head, rows }: Table): HTMLElement {
  const row = (tag: "th" | "td", cells: readonly string[]): HTMLElement =>
    make("tr", {}, ...cells.slice(0, 60).map((cell) => make(tag, {}, cell)));
  const table = make(
    "table",
    {},
    make("caption", {}, title),
    row("th", head),
    ...rows.map((cells) => row("td", cells)),
  );
  return make("div", { className: "table" }, table);
}

function outputOf({ study, tables, downloads }: Studied, stem: string): HTMLElement[] {
  const src = `data:image/svg+xml,${encodeURIComponent(downloads.svg)}`;
  const buttons = FORMATS.map(([extension, label]) =>
    make("button", { onclick: () => download(`${stem}.study.${extension}`, downloads[extension]) }, label),
  );
  return [
    ...(study.reason ? [make("p", { className: "failure" }, `Failed at ${study.reason}.`)] : []),
    ...study.warnings.map((warning) => make("p", { className: "warning" }, warning)),
    make("img", { src, alt: "The errors, on logarithmic axes" }),
    ...tables.map(tableOf),
    make("div", { className: "actions" }, ...buttons),
  ];
}

/** `caloric study` for the text in the editor. */
export function studyPanel(store: Store, session: Session): void {
  const dialog = dialogById("study");
  const [output, button, bar] = [byId("study-output"), byId("run-study"), byId("study-progress", "progress")];
  const runner = new Runner();
  let studied: string | undefined;
  const invite = (): void =>
    fill(
      output,
      make(
        "p",
        { className: "muted" },
        "Each level halves the mesh size, the step or both. The errors are against exact if the problem gives it, and otherwise against the next level. With until, the time of the event is studied.",
      ),
    );

  byId("show-study").onclick = () => {
    if (studied !== session.editor.text) invite();
    dialog.showModal();
  };
  dialog.onclose = () => runner.close();
  byId("study-form", "form").onsubmit = async (event) => {
    event.preventDefault();
    if (runner.busy) return runner.cancel();
    const options = {
      refine: byId("refine", "select").value as StudyOptions["refine"],
      errors: byId("errors", "select").value as StudyOptions["errors"],
      levels: byId("levels", "input").valueAsNumber,
      methods: splitVariants(byId("variants", "input").value).filter(Boolean),
    };
    const onNews = (news: News): void => {
      if (news.kind === "progress") bar.value = news.fraction;
    };
    const title = stemOf(store.state);
    [button.textContent, bar.hidden, bar.value, studied] = ["Cancel", false, 0, undefined];
    fill(output);
    const outcome = await runner.run("study", { ...session.draft, title, options }, { onNews });
    [button.textContent, bar.hidden] = ["Run", true];
    if (outcome.kind === "done") {
      studied = session.editor.text;
      fill(output, ...outputOf(outcome.output, title));
    } else if (outcome.kind === "fault") {
      const { message, hint = "" } = outcome.fault;
      fill(output, make("p", { className: "failure" }, `The study cannot run: ${message}. ${hint}`));
    } else invite();
  };
}
