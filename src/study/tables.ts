import { entryOf } from "../entry.js";
import { writeCsv } from "../formats/csv.js";
import { NORMS } from "./levels.js";
import { ordersBetween } from "./study.js";
import type { Convergence, Study } from "./types.js";

/** A table of text, with the numbers as they are shown. */
export interface Table {
  readonly title: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export const variantsOf = (study: Study): readonly Convergence[] => study.methods ?? [study];

const small = (value?: number): string => value?.toExponential(2) ?? "";
const order = (value?: number): string => value?.toFixed(2) ?? "";

function captionOf({ errors, against }: Study): string {
  const what = against === "exact" ? "errors" : "differences from the next level";
  return errors === "max" ? `largest ${what} over time` : what;
}

function levelTables(study: Study, { method, levels, expected }: Convergence): Table[] {
  const stepped = levels.some(({ steps }) => steps > 0);
  const lead = ["h", "dofs", ...(stepped ? ["steps"] : [])];
  const leadOf = ({ size, dofs, steps }: Convergence["levels"][number]): string[] =>
    [+size.toPrecision(3), dofs, steps].slice(0, lead.length).map(String);
  const norms: Table = {
    title: `${method}: ${captionOf(study)}`,
    head: [...lead, ...NORMS.flatMap((norm) => [norm, "order"])],
    rows: [
      ...levels.map((level) => [
        ...leadOf(level),
        ...NORMS.flatMap((norm) => [small(level.norms?.[norm]), order(level.order?.[norm])]),
      ]),
      ...(expected.L2 === undefined
        ? []
        : [
            [
              ...lead.map((_, i) => (i ? "" : "expected")),
              ...NORMS.flatMap((norm) => ["", String(expected[norm])]),
            ],
          ]),
    ],
  };
  const events: Table = {
    title: `${method}: time of the event`,
    head: [...lead, "time", "difference", "order"],
    rows: levels.map((level) => [
      ...leadOf(level),
      String(+(level.event?.time ?? 0).toPrecision(12)),
      small(level.event?.difference),
      order(level.event?.order),
    ]),
  };
  const reports = Object.keys(levels[0]?.report ?? {}).map((name) => ({
    title: `${method}: ${name}`,
    head: [...lead, "value", study.against === "exact" ? "error" : "difference", "order"],
    rows: levels.map((level, i) => [
      ...leadOf(level),
      String(+level.report[name].toPrecision(12)),
      small(entryOf(level.error, name)),
      order(entryOf(ordersBetween(levels[i - 1]?.error, level.error), name)),
    ]),
  }));
  return [levels[0]?.event ? events : norms, ...reports];
}

/** The finest level's errors against t, with the local power of t. */
function historyTables(study: Study, { method, levels, expectedPower }: Convergence): Table[] {
  const history = levels.findLast((level) => level.history)?.history;
  if (!history) return [];
  const { t } = history;
  const power = (values: readonly number[], i: number): string => {
    const slope = Math.log(values[i] / values[i - 1]) / Math.log(t[i] / t[i - 1]);
    return Number.isFinite(slope) ? order(slope) : "";
  };
  const rows = t.map((time, i) => [
    String(+time.toPrecision(4)),
    ...NORMS.flatMap((norm) => [small(history[norm][i]), power(history[norm], i)]),
  ]);
  const bound = expectedPower === undefined ? [] : [["bound", "", String(expectedPower), "", "", "", ""]];
  return [
    {
      title: `${method}: ${captionOf(study)} against t`,
      head: ["t", ...NORMS.flatMap((norm) => [norm, "power"])],
      rows: [...rows, ...bound],
    },
  ];
}

export const tablesOf = (study: Study): Table[] =>
  variantsOf(study).flatMap((variant) => [...levelTables(study, variant), ...historyTables(study, variant)]);

/** One row per level, or with a history one per level and time, with all digits. */
export function studyCsv(study: Study): string {
  const rows = variantsOf(study).flatMap(({ method, levels }) =>
    levels.flatMap(({ size, dofs, steps, norms, order: orders, report, error, history, event }, i) => {
      type Cell = [string, string | number | undefined];
      const lead: Cell[] = [
        ["method", method],
        ["h", size],
        ["dofs", dofs],
        ["steps", steps],
      ];
      if (study.errors === "history") {
        return (history?.t ?? []).map(
          (t, j) => new Map([...lead, ["t", t], ...NORMS.map((norm): Cell => [norm, history?.[norm][j]])]),
        );
      }
      const reportOrders = ordersBetween(levels[i - 1]?.error, error);
      return new Map([
        ...lead,
        ...(event
          ? (["time", "difference", "order"] as const).map((key): Cell => [`event ${key}`, event[key]])
          : NORMS.flatMap((norm): Cell[] => [
              [norm, norms?.[norm]],
              [`${norm} order`, orders?.[norm]],
            ])),
        ...Object.keys(report).flatMap((name): Cell[] => [
          [`report ${name}`, report[name]],
          [`report ${name} error`, entryOf(error, name)],
          [`report ${name} order`, entryOf(reportOrders, name)],
        ]),
      ]);
    }),
  );
  return writeCsv(
    new Map([...(rows[0]?.keys() ?? [])].map((name) => [name, rows.map((row) => row.get(name))])),
  );
}
