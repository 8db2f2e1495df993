import { InputError } from "../errors.js";
import { type Checked, checkShape } from "../problem/schema.js";
import { didYouMean } from "../spelling.js";
import { methodNamed, STEPLESS } from "../time/methods.js";

type Space = NonNullable<Checked["space"]>;

const SPACE_WORDS = new Map<string, Space>([
  ...(["galerkin", "nitsche", "mixed", "h1", "h-1", "nonsymmetric"] as const).map(
    (method): [string, Space] => [method, { method }],
  ),
  ...(["consistent", "lumped"] as const).map((mass): [string, Space] => [mass, { mass }]),
  ...(["l2", "ritz", "nodal"] as const).map((projection): [string, Space] => [projection, { projection }]),
]);

/** The problem with the changes that a variant such as `P2+nodal+bdf(2)` names. */
export function variantOf(problem: unknown, variant: string): Checked {
  let changed = checkShape(problem);
  for (const word of variant.split("+").map((part) => part.trim().toLowerCase())) {
    const space = /^p\d+$/.test(word) ? { order: Number(word.slice(1)) } : SPACE_WORDS.get(word);
    if (space) {
      changed = { ...changed, space: { ...changed.space, ...space } };
      continue;
    }
    try {
      if (!Object.hasOwn(STEPLESS, word)) methodNamed(word);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.message, { hint: didYouMean(word, SPACE_WORDS.keys()) ?? error.hint });
    }
    if (!changed.time) throw new InputError(`${word} is a time method, but the problem has no time`);
    changed = { ...changed, time: { ...changed.time, method: word } };
  }
  return changed;
}
