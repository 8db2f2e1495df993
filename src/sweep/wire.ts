/** Outcomes as text, for journals and queues. */
import * as z from "zod";
import { isMapping } from "../problem/schema.js";
import type { Outcome } from "./task.js";

const NOT_FINITE: readonly unknown[] = ["NaN", "Infinity", "-Infinity"];

/** JSON in which a number that is not finite is `{ "#": "Infinity" }`. */
export const encode = (data: unknown): string =>
  JSON.stringify(data, (_, value) =>
    typeof value === "number" && !Number.isFinite(value) ? { "#": String(value) } : value,
  );

/** Undefined for a text that is damaged. */
export function decode(text: string): unknown {
  try {
    return JSON.parse(text, (_, value) =>
      isMapping(value) && NOT_FINITE.includes(value["#"]) ? Number(value["#"]) : value,
    );
  } catch {
    return undefined;
  }
}

const common = { status: z.string(), warnings: z.array(z.string()) };
const numbers = z.record(
  z.string(),
  z.custom((value) => typeof value === "number"),
);
const outcome = z.union([
  z.object({ kind: z.literal("solved"), result: z.object({ ...common, report: numbers }) }),
  z.object({ kind: z.literal("studied"), study: z.object({ ...common, levels: z.array(z.unknown()) }) }),
  z.object({ kind: z.enum(["refused", "failed", "lost"]), reason: z.string() }),
]);

export const isOutcome = (data: unknown): data is Outcome => outcome.safeParse(data).success;
