import { InputError, type Place } from "../errors.js";
import { checkNesting } from "../nesting.js";
import { suggest } from "../spelling.js";
import { isMapping } from "./schema.js";
import { parseSource } from "./source.js";
import { tidyText } from "./tidy.js";

/** A change to a problem, as `PATH=VALUE`. */
export interface Setting {
  readonly text: string;
  readonly path: readonly string[];
}

/** Under these keys the next word is a name of the user's, which may hold dots and keeps its letter case. */
const NAMED = ["boundary", "report", "initial", "exact"];
/** Giving the first of a pair takes the second away. */
const RIVALS: Record<string, readonly string[]> = {
  "mesh.size": ["cells"],
  "mesh.cells": ["size"],
  "time.steps": ["step"],
  "time.step": ["steps", "grading"],
};

/** What is not sound YAML is taken as a formula. */
function parsedValue(text: string): unknown {
  try {
    return parseSource(text).problem;
  } catch {
    return text;
  }
}

/** Whether a name occurs anywhere in the problem. */
const mentions = (problem: unknown, name: string): boolean =>
  JSON.stringify(problem)
    .split(/[^\p{L}\p{M}\d_]+/u)
    .includes(name);

/** Changes the problem in place. */
export function applySetting(problem: unknown, text: string): Setting {
  const refuse = (cause: string, hint?: string): InputError =>
    new InputError(`--set ${text}: ${cause}`, { hint });
  const [, written, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (written === undefined) throw refuse("a setting is PATH=VALUE", "For example, --set mesh.size=0.02.");
  const [first, ...rest] = tidyText(written)
    .trim()
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".");
  const top = first.toLowerCase();
  const path = NAMED.includes(top) && rest.length > 0 ? [top, rest.join(".")] : [top, ...rest];
  if (!isMapping(problem)) return { text, path };
  if (path.some((key) => key === "" || key in Object.prototype)) throw refuse(`"${written}" is not a path`);

  const keyIn = (mapping: object, key: string, isName: boolean): string =>
    (isName ? undefined : Object.keys(mapping).find((own) => own.toLowerCase() === key.toLowerCase())) ?? key;
  const define = problem[keyIn(problem, "define", false)];
  const defined = isMapping(define) ? Object.keys(define) : [];
  if (path.length === 1 && defined.includes(first) && !(keyIn(problem, top, false) in problem)) {
    throw refuse(`unknown key "${first}"`, `To change a defined name, write define.${first}.`);
  }
  if (top === "define" && rest.length > 0 && !mentions(problem, rest[0])) {
    throw refuse(`the problem does not use the name "${rest[0]}"`, suggest(rest[0], defined));
  }

  let owner = problem;
  path.forEach((step, depth) => {
    const isIndex = /^\d+$/.test(step);
    if (Array.isArray(owner) && !(isIndex && Number(step) <= owner.length)) {
      throw refuse(
        `${path.slice(0, depth).join(".")} is a list of ${owner.length}`,
        "Number its entries from 0.",
      );
    }
    const key = keyIn(owner, step, depth > 0 && [...NAMED, "define"].includes(top));
    if (depth === path.length - 1) {
      for (const rival of RIVALS[path.join(".").toLowerCase()] ?? [])
        delete owner[keyIn(owner, rival, false)];
      owner[key] = parsedValue(value);
      checkNesting(owner[key]);
      return;
    }
    // Short forms are written out, so that the rest of the path has something to go into.
    const old = owner[key];
    const wantsList = /^\d+$/.test(path[depth + 1]);
    if (wantsList && !Array.isArray(old)) owner[key] = old == null ? [] : [old];
    else if (typeof old !== "object" || old === null) {
      owner[key] = old == null ? {} : top === "time" ? { end: old } : top === "define" ? { all: old } : {};
    }
    owner = owner[key] as Record<string, unknown>;
  });
  return { text, path };
}

/** The last setting that gave the value at a place. */
export function settingAt(settings: readonly Setting[], { path }: Place): Setting | undefined {
  const same = (own: string, i: number): boolean => own.toLowerCase() === String(path[i]).toLowerCase();
  return settings.findLast((setting) => path.length > 0 && setting.path.slice(0, path.length).every(same));
}
