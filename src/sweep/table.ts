import { entryOf } from "../entry.js";
import { writeCsv } from "../formats/csv.js";
import { withError } from "../numerals.js";
import type { Run } from "./types.js";

/** A number that the runs give, with an entry for each run. */
export interface Quantity {
  readonly name: string;
  readonly values: readonly (number | undefined)[];
  readonly errors: readonly (number | undefined)[];
}

/** A name for a column that no other has. */
function unique(name: string, taken: { has(name: string): boolean }): string {
  return taken.has(name) ? unique(`${name}_`, taken) : name;
}

/** The time of the event, the reports and the norms, as far as any run has them. */
export function quantitiesOf(runs: readonly Run[]): Quantity[] {
  type Reader = (run: Run) => number | undefined;
  const quantity = (name: string, value: Reader, error: Reader = () => undefined): Quantity => ({
    name,
    values: runs.map(value),
    errors: runs.map(error),
  });
  const reports = new Set(runs.flatMap(({ report }) => Object.keys(report)));
  return [
    quantity(
      "event time",
      ({ event }) => event?.time,
      ({ event }) => event?.error,
    ),
    ...[...reports].map((name) =>
      quantity(
        name,
        ({ report }) => entryOf(report, name),
        ({ error }) => entryOf(error, name),
      ),
    ),
    ...(["L2", "H1", "max"] as const).map((norm) => quantity(`${norm} error`, ({ norms }) => norms?.[norm])),
  ].filter(({ values }) => values.some((value) => value !== undefined));
}

/** A head and a row for each run, with numbers down to their errors. */
export function rowsOf(runs: readonly Run[]): string[][] {
  const quantities = quantitiesOf(runs);
  return [
    [...Object.keys(runs[0]?.values ?? {}), ...quantities.map(({ name }) => name), "status"],
    ...runs.map(({ values, status, reason }, i) => [
      ...Object.values(values).map((value) => String(+value.toPrecision(8))),
      ...quantities.map(({ values: { [i]: value }, errors }) =>
        value === undefined ? "" : withError(value, errors[i]),
      ),
      reason ? `${status}: ${reason}` : status,
    ]),
  ];
}

/** A row for each run, with all digits. */
export function sweepCsv(runs: readonly Run[]): string {
  type Column = readonly (string | number | undefined)[];
  const fixed = new Map<string, Column>([
    ...(["status", "reason", "time", "method", "dofs", "steps"] as const).map((key): [string, Column] => [
      key,
      runs.map((run) => run[key]),
    ]),
    ["warnings", runs.map(({ warnings }) => warnings.join(" "))],
  ]);
  const columns = new Map<string, Column>();
  const taken = { has: (name: string) => columns.has(name) || fixed.has(name) };
  for (const name of Object.keys(runs[0]?.values ?? {}))
    columns.set(
      unique(name, taken),
      runs.map(({ values }) => values[name]),
    );
  for (const { name, values, errors } of quantitiesOf(runs)) {
    const own = unique(name, taken);
    columns.set(own, values);
    if (errors.some((error) => error !== undefined)) columns.set(unique(`${own} error`, taken), errors);
  }
  return writeCsv(new Map([...columns, ...fixed]));
}
