import { InputError } from "../../src/errors.js";
import { isMapping } from "../../src/problem/schema.js";
import { Draft } from "./draft.js";
import { setMethod } from "./stepping.js";

export type Edit =
  /** Sets `time.method`, and drops or adds steps as the method needs. `duration` is that of the last run. */
  | { kind: "method"; method: string; duration?: number }
  /** Paints a polygon with a new name over the domain. */
  | { kind: "polygon"; points: [number, number][]; cut: boolean };

function unusedName(stem: string, text: string): string {
  const words = new Set(text.toLowerCase().split(/[^\p{L}\p{M}\d_]+/u));
  let count = 1;
  while (words.has(stem + count)) count++;
  return stem + count;
}

const isInterval = (shape: unknown): boolean =>
  isMapping(shape) && Object.keys(shape).some((key) => key.toLowerCase() === "interval");

function addPolygon(draft: Draft, polygon: [number, number][], cut: boolean): void {
  if (polygon.length < 3 || !polygon.flat().every(Number.isFinite))
    throw new InputError("a polygon needs three points or more, with finite coordinates");
  if ([draft.get("domain")].flat().some(isInterval))
    throw new InputError("a polygon cannot be added to an interval");
  const name = unusedName(cut ? "hole" : "shape", draft.text);
  draft.append(["domain"], cut ? { polygon, name, cut } : { polygon, name });
  draft.remove(["mesh", "cells"]);
}

/** The text with an edit made, and its comments and layout kept. Throws an InputError if it cannot be made. */
export function edited(text: string, edit: Edit): string {
  const draft = new Draft(text);
  if (edit.kind === "polygon") addPolygon(draft, edit.points, edit.cut);
  else if (draft.get("time") == null && draft.get("until") == null) {
    throw new InputError("the problem has no time, so it takes no method", {
      hint: "Give an end time, such as time: 1.",
    });
  } else {
    if (draft.get("time") == null) draft.set(["time"], { method: edit.method });
    else draft.expand(["time"], "end");
    setMethod(draft, edit.method, edit.duration);
  }
  return draft.text;
}
