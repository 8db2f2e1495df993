import { entryOf } from "../../src/entry.js";
import { brokeDown, type Film, isCoarse } from "../../src/film/film.js";
import { counted, formatted, grouped, withError } from "../../src/numerals.js";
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

/** A report at a still, with the digits that mean something. */
function reportText(film: Film, frame: number, name: string, value: number): string {
  const { stills, result, summary } = film;
  if (summary?.divergent.includes(name)) return `${formatted(+value.toPrecision(3))} (does not converge)`;
  if (stills[frame].rough || isCoarse(film)) return `≈ ${formatted(+value.toPrecision(3))}`;
  return withError(value, frame === stills.length - 1 ? entryOf(result?.error, name) : undefined);
}

/** What the still's mesh is, if the solver chose it. */
function meshText(film: Film, frame: number): string {
  if (!film.adapted || film.stills.length === 0) return "";
  const { lattice, rough } = film.stills[frame];
  const cells = counted(lattice.zones.length, lattice.dimension === 1 ? "cell" : "triangle");
  if (isCoarse(film)) return `A coarse answer on ${cells}, with no estimate yet.`;
  return rough ? `This frame is from a rough run on ${cells}.` : `The adapted mesh has ${cells}.`;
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
          return value === undefined
            ? { text: NONE }
            : { text: reportText(film, frame, name, value), title: String(value) };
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
  const [moment, mesh] = [0, 1].map(() => make("p", { className: "muted" }));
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
      summary?.short
        ? note("warning", `This is the best result, but ${result?.reason}.`)
        : note("failure", result?.reason && `Failed: ${result.reason}.`),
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
      mesh,
      note("muted", more > 0 ? `${grouped(more)} more reports are in the CSV file under Share.` : undefined),
    );
    host.querySelectorAll("button")[focused]?.focus();
  });
  store.watch(["film", "probes", "look", "plotted", "stopped", "time"], (state) => {
    const { film } = state;
    const frame = frameOf(state);
    const atEnd = !brokeDown(film) && frame >= film.stills.length - 1;
    const during = film.stills.length > 0 && film.end !== undefined ? `At ${timeLabel(film, frame)}` : "";
    // An event's headline stands above, at all times.
    moment.textContent = film.summary && atEnd && !film.result?.event ? film.summary.headline : during;
    moment.hidden = cells.length === 0 && film.result?.event !== undefined;
    mesh.textContent = meshText(film, frame);
    mesh.hidden = !mesh.textContent;
    for (const { cell, at } of cells) {
      const { text, title = "" } = at(frame);
      [cell.textContent, cell.title] = [text, title];
    }
  });
}
