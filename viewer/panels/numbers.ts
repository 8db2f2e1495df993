import { grouped, withError } from "../../src/numerals.js";
import { byId, fill, make } from "../dom.js";
import { frameOf, layerOf, timeLabel } from "../picture.js";
import { plottedReport, probed, probeSeries, reportNames, reportSeries } from "../series.js";
import type { State, Store } from "../state.js";

const MAX_ROWS = 300;
const NONE = "–";

interface Row {
  readonly head: readonly (Node | string)[];
  /** The text at a still, and every digit of it. */
  at(frame: number): { text: string; title?: string };
}

function rowsOf(state: State, store: Store): Row[] {
  const { film, probes } = state;
  const plotted = plottedReport(state);
  const reports = reportNames(state)
    .slice(0, MAX_ROWS)
    .map((name): Row => {
      const { values } = reportSeries(state, name);
      const label = name.slice(0, 120);
      const onclick = (): void => store.update({ plotted: name });
      const button = make(
        "button",
        { onclick, title: "Plot its history", ariaPressed: String(name === plotted) },
        label,
      );
      return {
        head: [film.stills.length > 1 ? button : label],
        at(frame) {
          const value = values[frame];
          const error = frame === film.stills.length - 1 ? film.result?.error?.[name] : undefined;
          return value === undefined
            ? { text: NONE }
            : { text: withError(value, error), title: String(value) };
        },
      };
    });
  const points = probeSeries(state).map(({ name, colour, values }, i): Row => {
    const dot = make("span", { className: "dot" }, String(i + 1));
    dot.style.background = colour;
    const remove = (): void => store.update({ probes: probes.filter((_, j) => j !== i) });
    return {
      head: [
        dot,
        make(
          "button",
          { onclick: () => store.update({ plotted: undefined }), title: "Plot its history" },
          name,
        ),
        make("button", { className: "remove", onclick: remove, ariaLabel: `Remove probe ${i + 1}` }, "×"),
      ],
      at(frame) {
        const [value, { low, high }] = [values[frame], film.stills[frame].values[layerOf(state)]];
        return { text: value === undefined ? NONE : probed(value, [low, high]) };
      },
    };
  });
  const findings = (film.summary?.norms ?? []).map(
    ([name, text]): Row => ({
      head: [name],
      at: (frame) => ({ text: frame === film.stills.length - 1 ? text : NONE }),
    }),
  );
  return [...points, ...reports, ...findings];
}

/** The reports and the probes at the time that is shown. */
export function numbersPanel(store: Store): void {
  const host = byId("numbers");
  const moment = make("p", { className: "muted" });
  let cells: (Row & { cell: HTMLElement })[] = [];

  store.watch(["film", "probes", "look", "plotted", "stopped"], (state) => {
    const { result, summary } = state.film;
    const event =
      summary?.event.map(([name, text]) =>
        make("tr", {}, make("th", { scope: "row" }, name), make("td", {}, text)),
      ) ?? [];
    const note = (className: string, text?: string): HTMLElement | undefined =>
      text ? make("p", { className }, text.slice(0, 600)) : undefined;
    const more = reportNames(state).length - MAX_ROWS;
    const focused = [...host.querySelectorAll<Element>("button")].indexOf(document.activeElement ?? host);
    cells = rowsOf(state, store).map((row) => ({ ...row, cell: make("td") }));
    fill(
      host,
      note("failure", result?.reason && `Failed: ${result.reason}.`),
      note("warning", state.film.stills.length > 0 ? state.stopped : undefined),
      ...(result?.warnings.slice(0, 10) ?? []).map((warning) => note("warning", warning)),
      event.length > 0 ? note("outcome", summary?.headline) : undefined,
      event.length > 0 ? make("table", { className: "finding" }, ...event) : undefined,
      moment,
      make(
        "table",
        {},
        ...cells.map(({ head, cell }) => make("tr", {}, make("th", { scope: "row" }, ...head), cell)),
      ),
      note("muted", summary?.caveat),
      note("muted", more > 0 ? `${grouped(more)} more reports are in the CSV file under Share.` : undefined),
    );
    host.querySelectorAll("button")[focused]?.focus();
  });
  store.watch(["film", "probes", "look", "plotted", "stopped", "time"], (state) => {
    const { film } = state;
    const frame = frameOf(state);
    const atEnd = film.result?.status !== "failed" && frame >= film.stills.length - 1;
    const during = film.stills.length > 0 && film.end !== undefined ? `At ${timeLabel(film, frame)}` : "";
    // An event's headline stands above, at all times.
    moment.textContent = film.summary && atEnd && !film.result?.event ? film.summary.headline : during;
    moment.hidden = cells.length === 0 && film.result?.event !== undefined;
    for (const { cell, at } of cells) {
      const { text, title = "" } = at(frame);
      [cell.textContent, cell.title] = [text, title];
    }
  });
}
