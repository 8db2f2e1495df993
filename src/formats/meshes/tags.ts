import { type RawMesh, tagName } from "../../mesh/import/raw.js";

/** The label of a tag on a line (dimension 1) or on a cell (2). */
export type Labeller = (dimension: number, tag: number) => number;

/** `names` are by "dimension tag". The tag 0 without a name gives none, except to cells if `zeroCounts`. */
export function labeller(raw: RawMesh, zeroCounts: boolean, names?: ReadonlyMap<string, string[]>): Labeller {
  const known = [new Map<number, number>(), new Map<number, number>()];
  return (dimension, tag) => {
    let label = known[dimension - 1].get(tag);
    if (label === undefined) {
      const bare = tag === 0 && !(zeroCounts && dimension === 2);
      label = raw.labels.of(names?.get(`${dimension} ${tag}`) ?? (bare ? [] : [tagName(dimension, tag)]));
      known[dimension - 1].set(tag, label);
    }
    return label;
  };
}
