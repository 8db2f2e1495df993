import { InputError, type Place } from "../errors.js";
import { constantValue } from "../formula/compile.js";
import { type Expression, print } from "../formula/expression.js";
import { parseEquation } from "../formula/parse.js";
import { suggest } from "../spelling.js";
import type { Setting } from "./calculus.js";
import { Resolver } from "./scope.js";

/** The run stops when the unknown first reaches the value anywhere. The value may be infinite. */
export interface Level {
  readonly unknown: string;
  readonly value: number;
  readonly place: Place;
}

function levelOf(text: string, path: Place["path"], { scope, unknowns }: Setting): Level {
  const place = { path };
  const example = `${unknowns[0]} = 1`;
  const hint = `Write ${example} or ${unknowns[0]} = inf. The run stops when that is first reached anywhere.`;
  if (/[<>≤≥]/.test(text)) throw new InputError("until takes a level, not an inequality", { place, hint });
  const sides = parseEquation(text.replace("∞", "inf"), path, example);
  const [subject, level] = unknowns.includes(print(sides[1])) ? sides.toReversed() : sides;
  if (subject.kind !== "name") throw new InputError(`${print(subject)} is not an unknown`, { place, hint });
  if (!unknowns.includes(subject.name)) {
    throw new InputError(`"${subject.name}" is not an unknown of the equation`, {
      place: subject.at,
      hint: suggest(subject.name, unknowns),
    });
  }
  const numberOf = (e: Expression): number => {
    if (e.kind === "name" && /^inf(inity)?$/i.test(e.name) && !scope.definitions.has(e.name))
      return Number.POSITIVE_INFINITY;
    if (e.kind === "call" && e.name === "neg") return -numberOf(e.args[0]);
    return constantValue(new Resolver(scope, [], "a level is a constant").scalar(e), place);
  };
  return { unknown: subject.name, value: numberOf(level) + 0, place };
}

export function readLevels(texts: readonly string[], setting: Setting): Level[] {
  if (texts.length > 0 && setting.steady) {
    throw new InputError("until needs an equation with a derivative in time", {
      place: { path: ["until"], ofKey: true },
    });
  }
  return texts.map((text, i) => levelOf(text, ["until", i], setting));
}
