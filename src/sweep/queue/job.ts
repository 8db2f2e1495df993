/** A task as the data of a job. */
import * as z from "zod";
import type { Task } from "../task.js";

/** Every version keeps `version` where it is, and answers a job of another version with a `Mismatch`. */
const schema = z.strictObject({
  version: z.string(),
  problem: z.record(z.string(), z.unknown()),
  files: z.array(z.tuple([z.string(), z.string()])),
  study: z
    .strictObject({
      refine: z.enum(["space", "time", "both"]).optional(),
      errors: z.enum(["end", "max", "history"]).optional(),
      levels: z.number().optional(),
      methods: z.array(z.string()).optional(),
    })
    .optional(),
});

export interface Mismatch {
  readonly kind: "mismatch";
  /** The worker's. */
  readonly version: string;
}

export const packed = (files: Task["files"]): [name: string, base64: string][] =>
  [...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);

/** Undefined if the data are not a job. The problem is checked when it is solved, like any other. */
export function taskOf(data: unknown): Task | undefined {
  const { data: job } = schema.safeParse(data);
  if (!job) return undefined;
  const files = new Map(job.files.map(([name, base64]) => [name, Buffer.from(base64, "base64")]));
  return { problem: job.problem, files, study: job.study };
}
